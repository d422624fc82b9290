// Version 1 of the OPTIMADE API: C. W. Andersen and others, Sci. Data 8, 217 (2021).

import { checkArgument } from "../../core/errors.ts";
import { asText, isMissing, itemsOf, malformed, membersOf, type JsonObject } from "./json.ts";
import { STRUCTURE_FIELDS, fromOptimade } from "./optimade-structure.ts";
import { describe, endpointOf, getJson, resolve, withQuery, type Fetch } from "./request.ts";
import { checkSearch, gather, type Page, type SearchOptions, type SearchResult } from "./search.ts";

export interface OptimadeQuery extends SearchOptions {
  /** In OPTIMADE's filter language, such as `elements HAS ALL "Si","O" AND nsites<=12`. */
  readonly filter?: string | undefined;
}

/**
 * Structures from any OPTIMADE server.
 * @param fetch - What makes the requests, such as the runtime's own `fetch`.
 * @param baseUrl - With or without its version; `/v1` is added if it has none.
 * @example await searchOptimade(fetch, baseUrl, { filter: 'chemical_formula_reduced="O2Si"' })
 */
export async function searchOptimade(
  fetch: Fetch,
  baseUrl: string | URL,
  query: OptimadeQuery = {},
): Promise<SearchResult> {
  const { filter, pageSize, fields = [], signal } = query;
  const connection = { send: fetch, signal };
  checkSearch(connection, query);
  checkArgument(filter === undefined || typeof filter === "string", "filter must be a string");
  const endpoint = endpointOf(baseUrl, (path) => {
    const base = path.replace(/(\/v[\d.]+)\/structures$/, "$1");
    return /\/v\d+(\.\d+){0,2}$/.test(base) ? `${base}/structures` : `${base}/v1/structures`;
  });
  const names = new Set([...STRUCTURE_FIELDS, ...fields]);

  // Some servers leave the fields or the filter out of their links to the next page.
  const get = (url: URL) => {
    const wanted = Object.entries({ filter: filter?.trim(), response_fields: [...names].join() });
    const lacking = wanted.filter(([name, value]) => value && !url.searchParams.has(name));
    return getJson(connection, withQuery(url, Object.fromEntries(lacking)));
  };
  const pageOf = (body: JsonObject, url: URL): Page => {
    const { data_returned, more_data_available, warnings } = membersOf(body.meta);
    const next = more_data_available === false ? undefined : nextOf(body, url);
    return {
      records: itemsOf(body.data).map(recordOf),
      total: typeof data_returned === "number" ? data_returned : undefined,
      hasMore: more_data_available === true || next !== undefined,
      warnings: itemsOf(warnings).map(describe).filter(Boolean),
      next: next && (async () => pageOf(await get(next), next)),
    };
  };

  const url = withQuery(endpoint, { page_limit: pageSize });
  let body = await get(url);
  // From 1.3 the sites need not fill the cell. An older server refuses the field that tells.
  if (Number(/^v?1\.(\d+)/.exec(String(membersOf(body.meta).api_version))?.[1]) >= 3) {
    names.add("site_coordinate_span");
    body = await get(url);
  }
  return gather(connection, pageOf(body, url), fromOptimade, query);
}

function recordOf(entry: unknown): Page["records"][number] {
  const { id, attributes } = membersOf(entry);
  const text = typeof id === "number" ? String(id) : asText(id, "an entry's id");
  return { id: text, fields: membersOf(attributes) };
}

/**
 * A server behind a proxy often links to its inner address. Only the query of a link to another
 * origin is used, which also keeps whatever the caller's fetch adds from going elsewhere.
 */
function nextOf({ links }: JsonObject, current: URL): URL | undefined {
  const { next } = membersOf(links);
  if (isMissing(next) || next === "") return undefined;
  const link = resolve(asText(membersOf(next).href ?? next, "links.next"), current);
  if (link === undefined) throw malformed("links.next", "a URL");
  return link.origin === current.origin ? link : new URL(link.search, current);
}
