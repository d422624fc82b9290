// Gathers the pages of a search, whichever database sends them.

import { BravaisError, checkArgument } from "../../core/errors.ts";
import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import type { Structure } from "../../structure/structure.ts";
import type { JsonObject } from "./json.ts";
import { printable, type Connection } from "./request.ts";

/** What every search of a database accepts. Progress is counted in entries. */
export interface SearchOptions extends TaskOptions {
  /** The most entries to take; 100 by default. */
  readonly limit?: number | undefined;
  /** The entries to ask for in one request. */
  readonly pageSize?: number | undefined;
  /** Further fields to ask for, by the database's own names. They come back as `attributes`. */
  readonly fields?: readonly string[] | undefined;
}

/** One structure from a database. */
export interface DatabaseEntry {
  readonly id: string;
  readonly structure: Structure;
  /** The `fields` that were asked for, as the server sent them and in its units. */
  readonly attributes: Readonly<Record<string, unknown>>;
}

export interface SearchResult {
  readonly entries: readonly DatabaseEntry[];
  /** How many entries match in all, if the server says. */
  readonly total: number | undefined;
  /** Whether more entries match than were fetched. */
  readonly truncated: boolean;
  /** The server's own, and ours on entries that were left out or simplified. */
  readonly warnings: readonly string[];
}

export interface Page {
  readonly records: readonly { readonly id: string; readonly fields: JsonObject }[];
  readonly total: number | undefined;
  readonly hasMore: boolean;
  readonly warnings: readonly string[];
  readonly next: (() => Promise<Page>) | undefined;
}

/** Throws `missing-data` or `unsupported` for a valid entry that makes no structure. */
export type Converter = (fields: JsonObject, warn: (warning: string) => void) => Structure;

export const DEFAULT_LIMIT = 100;

export function checkSearch(
  { send }: Connection,
  { limit, pageSize, fields = [] }: SearchOptions,
): void {
  checkArgument(typeof send === "function", "the first argument must be a fetch function");
  checkCount("limit", limit);
  checkCount("pageSize", pageSize);
  checkArgument(Array.isArray(fields), "fields must be a list of names");
}

export function checkCount(name: string, value: number | undefined): void {
  const isValid = value === undefined || (Number.isInteger(value) && value > 0);
  checkArgument(isValid, `${name} must be a positive whole number`);
}

/** Every page must bring a new entry, so `limit` bounds the requests even if the pages loop. */
export async function gather(
  connection: Connection,
  first: Page,
  convert: Converter,
  options: SearchOptions,
): Promise<SearchResult> {
  const { limit = DEFAULT_LIMIT, fields: wanted = [] } = options;
  const entries: DatabaseEntry[] = [];
  const seen = new Set<string>();
  const warnings = new Set<string>();
  const warn = (warning: string) => warnings.add(printable(warning, connection));

  const take = (id: string, fields: JsonObject) => {
    try {
      const structure = convert(fields, (warning) => warn(`${id}: ${warning}`)).with({ title: id });
      const attributes = Object.entries(fields).filter(([name]) => wanted.includes(name));
      entries.push({ id, structure, attributes: Object.fromEntries(attributes) });
    } catch (error) {
      if (!(error instanceof BravaisError)) throw error;
      if (error.code !== "missing-data" && error.code !== "unsupported") {
        throw new BravaisError("malformed", printable(`entry ${id}: ${error.message}`, connection));
      }
      warn(`${id} was left out: ${error.message}`);
    }
  };

  const { total } = first;
  for (let page = first; ; page = await page.next()) {
    page.warnings.forEach(warn);
    const before = seen.size;
    for (const { id, fields } of page.records) {
      if (seen.has(id) || seen.size === limit) continue;
      seen.add(id);
      take(id, fields);
    }
    checkpoint(options, seen.size, total && Math.min(total, limit));
    if (page.next && seen.size > before && seen.size < limit) continue;

    const isShort = seen.size < (total ?? 0) || page.records.some(({ id }) => !seen.has(id));
    const truncated = page.hasMore || isShort;
    if (truncated) {
      const cause =
        seen.size === limit ? "raise limit for more" : "the server's pages lead no further";
      warn(`only ${seen.size} of ${total ?? "the"} entries were fetched; ${cause}`);
    }
    return { entries, total, truncated, warnings: [...warnings] };
  }
}
