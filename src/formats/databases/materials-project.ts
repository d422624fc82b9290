import { BravaisError, checkArgument } from "../../core/errors.ts";
import { Structure, type AtomProperties } from "../../structure/structure.ts";
import {
  asList,
  asShare,
  asText,
  asVector,
  isMissing,
  itemsOf,
  malformed,
  membersOf,
  type JsonObject,
} from "./json.ts";
import { endpointOf, getJson, withQuery, type Fetch } from "./request.ts";
import {
  DEFAULT_LIMIT,
  checkCount,
  checkSearch,
  gather,
  type Page,
  type SearchOptions,
  type SearchResult,
} from "./search.ts";
import { addShare, speciesOf, type Shares } from "./sites.ts";

/** Give `formula`, `ids` or both. */
export interface MaterialsProjectQuery extends SearchOptions {
  /** Such as `Fe2O3`, the anonymous `ABO3` or `Si*`; a list matches any of them. */
  readonly formula?: string | readonly string[] | undefined;
  /** Such as `mp-149`. */
  readonly ids?: string | readonly string[] | undefined;
  /** The fewest sites in the cell. */
  readonly minSites?: number | undefined;
  /** The most sites in the cell. */
  readonly maxSites?: number | undefined;
  /** For a mirror or a proxy; `https://api.materialsproject.org` by default. */
  readonly baseUrl?: string | URL | undefined;
}

const BASE_URL = "https://api.materialsproject.org";

/** The most that the server gives in one answer. */
const MAX_PAGE_SIZE = 1000;

/**
 * Structures from the Materials Project. The key goes to the base URL's origin alone.
 * @param fetch - What makes the requests, such as the runtime's own `fetch`.
 * @example await searchMaterialsProject(fetch, apiKey, { formula: "TiO2", maxSites: 6 })
 */
export async function searchMaterialsProject(
  fetch: Fetch,
  apiKey: string,
  query: MaterialsProjectQuery = {},
): Promise<SearchResult> {
  const { minSites, maxSites, baseUrl = BASE_URL, fields = [], signal } = query;
  const { limit = DEFAULT_LIMIT, pageSize = MAX_PAGE_SIZE } = query;
  checkArgument(
    typeof apiKey === "string" && /^[!-~]+$/.test(apiKey.trim()),
    "the second argument must be an API key, in ASCII and without blanks",
  );
  const connection = { send: fetch, signal, apiKey: apiKey.trim() };
  checkSearch(connection, query);
  checkCount("minSites", minSites);
  checkCount("maxSites", maxSites);
  checkArgument((minSites ?? 1) <= (maxSites ?? Infinity), "minSites must not exceed maxSites");
  const [formulas, ids] = [namesOf("formula", query.formula), namesOf("ids", query.ids)];
  checkArgument(formulas !== undefined || ids !== undefined, "give a formula or ids to search for");

  const url = withQuery(
    endpointOf(baseUrl, (base) => `${base}/materials/summary/`),
    {
      formula: formulas?.join(),
      material_ids: ids?.join(),
      nsites_min: minSites,
      nsites_max: maxSites,
      _fields: [...new Set(["material_id", "structure", ...fields])].join(),
    },
  );
  const pageAt = async (skip: number): Promise<Page> => {
    const size = Math.min(pageSize, MAX_PAGE_SIZE, limit - skip);
    const { data, meta } = await getJson(connection, withQuery(url, { _skip: skip, _limit: size }));
    const records = itemsOf(data)
      .map(membersOf)
      .map((fields) => ({ id: asText(fields.material_id, "an entry's material_id"), fields }));
    const { total_doc } = membersOf(meta);
    const total = typeof total_doc === "number" ? total_doc : undefined;
    const end = skip + records.length;
    const hasMore = total === undefined ? records.length >= size : end < total;
    const next = hasMore && end < limit ? () => pageAt(end) : undefined;
    return { records, total, hasMore, warnings: [], next };
  };
  const first = await pageAt(0);
  // The server can spell an id otherwise than it was asked for, so they are only counted.
  const { total = Infinity } = first;
  const warnings =
    ids && total < ids.length ? [`only ${total} of the ${ids.length} ids match`] : [];
  return gather(connection, { ...first, warnings }, fromPymatgen, query);
}

/** An empty filter would match the whole database. */
function namesOf(
  what: string,
  value: string | readonly string[] | undefined,
): string[] | undefined {
  if (value === undefined) return undefined;
  const names = [value].flat();
  checkArgument(
    names.length > 0 && names.every((name) => typeof name === "string" && name.trim() !== ""),
    `${what} must be a name or a list of names`,
  );
  return [...new Set(names.map((name) => name.trim()))];
}

/** From the JSON of pymatgen's `Structure`. */
function fromPymatgen({ structure }: JsonObject): Structure {
  if (isMissing(structure)) throw new BravaisError("missing-data", "it has no structure");
  const { matrix, pbc } = membersOf(membersOf(structure).lattice);
  const sites = asList(membersOf(structure).sites, "sites").map(membersOf);
  const repeats = (axis: number) => itemsOf(pbc).at(axis) !== false;
  return new Structure({
    lattice: asList(matrix, "the lattice", 3).map((row) => asVector(row, "a lattice vector")),
    ...speciesOf(sites.map(sharesOf)),
    fractional: sites.map(({ abc }) => asVector(abc, "a site's abc")),
    periodic: [repeats(0), repeats(1), repeats(2)],
    properties: propertiesOf(sites.map(({ properties }) => membersOf(properties))),
  });
}

function sharesOf({ species }: JsonObject): Shares {
  const shares: Shares = new Map();
  for (const { element, occu = 1 } of asList(species, "a site's species").map(membersOf)) {
    addShare(shares, asText(element, "an element"), asShare(occu, "an occupancy"));
  }
  if (shares.size === 0) throw malformed("a site", "occupied");
  return shares;
}

/** Those, such as `magmom`, of which every site has a number or a list of numbers. */
function propertiesOf(sites: readonly JsonObject[]): AtomProperties {
  const isNumeric = (value: unknown): value is number | number[] =>
    [value].flat().every((item) => typeof item === "number");
  return Object.fromEntries(
    Object.keys(sites[0]).flatMap((name) => {
      const values = sites.map((site) => site[name]);
      return values.every(isNumeric) ? [[name, values]] : [];
    }),
  );
}
