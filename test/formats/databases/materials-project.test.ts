import { inspect } from "node:util";
import { expect, test } from "vitest";
import { searchMaterialsProject } from "bravais";
import { mockServer } from "../../support/server.ts";

const KEY = "made-up-key-0123456789abcdefghij";

const site = (abc, shares, properties = {}) => ({
  abc,
  species: Object.entries(shares).map(([element, occu]) => ({ element, occu })),
  properties,
});
const lattice = {
  matrix: [
    [0, 2, 2],
    [2, 0, 2],
    [2, 2, 0],
  ],
};
const sites = [
  site([0, 0, 0], { Ni: 1 }, { magmom: 2, tag: null }),
  site([0.5, 0.5, 0.5], { O: 1 }, { magmom: 0 }),
];
const material = (n, structure = { lattice, sites }) => ({
  material_id: `mp-${n}`,
  structure,
  band_gap: n,
});

/** Holds `count` materials, and gives at most three at a time. */
const database =
  (count) =>
  ({ searchParams }) => {
    const [skip, limit] = ["_skip", "_limit"].map((name) => Number(searchParams.get(name)));
    const all = Array.from({ length: count }, (_, n) => material(n));
    return {
      body: { data: all.slice(skip, skip + Math.min(limit, 3)), meta: { total_doc: count } },
    };
  };

async function search(answer, query = {}, key = KEY) {
  const { origin, requests } = await mockServer(answer);
  const outcome = await searchMaterialsProject(fetch, key, {
    formula: "NiO",
    baseUrl: origin,
    ...query,
  }).catch((error) => ({ error }));
  return { ...outcome, requests };
}

test("the request is the documented one, and the answer becomes structures", async () => {
  const query = { formula: ["NiO", "Si*"], minSites: 2, maxSites: 8, fields: ["band_gap"] };
  const { entries, requests, ...rest } = await search(database(2), query, `${KEY}\n`);
  expect(rest).toEqual({ total: 2, truncated: false, warnings: [] });
  expect(requests).toMatchObject([
    { url: { pathname: "/materials/summary/" }, headers: { "x-api-key": KEY } },
  ]);
  expect(requests[0].query).toEqual({
    formula: "NiO,Si*",
    nsites_min: "2",
    nsites_max: "8",
    _fields: "material_id,structure,band_gap",
    _skip: "0",
    _limit: "100",
  });
  const { id, structure, attributes } = entries[1];
  expect([id, structure.title, structure.formula, structure.lattice.volume]).toEqual([
    "mp-1",
    "mp-1",
    "NiO",
    16,
  ]);
  expect([...structure.cartesian]).toEqual([0, 0, 0, 2, 2, 2]);
  expect([attributes, structure.properties, structure.occupancies]).toEqual([
    { band_gap: 1 },
    { magmom: [2, 0] },
    undefined,
  ]);
});

test("shared sites, open directions and absent structures", async () => {
  const alloy = {
    lattice: { ...lattice, pbc: [true, true, false] },
    sites: [site([0, 0, 0], { Fe: 0.25, Ni: 0.5 })],
  };
  const body = { data: [material(1, alloy), material(2, null)], meta: { total_doc: 2 } };
  const { entries, warnings, requests } = await search(() => ({ body }), {
    formula: undefined,
    ids: ["mp-1", "mp-2", "mp-3"],
  });
  expect(requests[0].query.material_ids).toBe("mp-1,mp-2,mp-3");
  expect(entries).toMatchObject([
    {
      structure: {
        species: ["Ni"],
        occupancies: [{ Fe: 0.25, Ni: 0.5 }],
        periodic: [true, true, false],
      },
    },
  ]);
  expect(warnings).toEqual(["only 2 of the 3 ids match", "mp-2 was left out: it has no structure"]);
});

test.each([
  [7, {}, 7, ["0", "3", "6"]],
  [7, { limit: 4 }, 4, ["0", "3"]],
  [4, { limit: 4, pageSize: 2 }, 4, ["0", "2"]],
  [0, {}, 0, ["0"]],
])("%i materials with %j give %i", async (count, query, taken, skips) => {
  const { entries, truncated, warnings, requests } = await search(database(count), query);
  expect(entries.map(({ id }) => id)).toEqual(Array.from({ length: taken }, (_, n) => `mp-${n}`));
  expect(requests.map(({ query }) => query._skip)).toEqual(skips);
  expect([truncated, warnings.length > 0]).toEqual([taken < count, taken < count]);
});

test("a server that ignores _skip is asked only twice", async () => {
  const { entries, truncated, requests } = await search(() => ({
    body: { data: [material(1)], meta: { total_doc: 50 } },
  }));
  expect([entries.length, truncated, requests.length]).toEqual([1, true, 2]);
});

test.each([
  [
    { status: 401, body: { message: `Invalid key ${KEY}` } },
    "refused",
    /401: Invalid key \[API key\]. Check the API key/,
  ],
  [{ status: 403, body: "<html>" }, "refused", /answered 403. Check/],
  [{ status: 400, body: { detail: "x".repeat(290) + KEY } }, "refused", /400: x+/],
  [
    { status: 422, body: { detail: [{ loc: ["query", "_limit"], msg: "too large" }] } },
    "refused",
    /_limit: too large/,
  ],
  [{ status: 429, headers: { "retry-after": "30" } }, "unavailable", /again in 30 s/],
  [{ status: 429 }, "unavailable", /too many requests/],
  [{ status: 502 }, "unavailable", /502/],
  [{ status: 307, headers: { location: "/again" } }, "unavailable", /circle/],
  [{ body: `{"data": [${KEY}` }, "malformed", /JSON/],
  [{ body: { data: 1 } }, "malformed", /list of data/],
  [{ body: { data: [null] } }, "malformed", /material_id/],
  [
    { body: { data: [material(KEY, { lattice, sites: [site([0, "0", 0], { O: 1 })] })] } },
    "malformed",
    /abc/,
  ],
  [
    { body: { data: [material(1, { lattice, sites: [site([0, 0, 0], {})] })] } },
    "malformed",
    /mp-1.*occupied/,
  ],
  [
    { body: { data: [material(1, { sites, lattice: { matrix: Array(3).fill([1, 1, 1]) } })] } },
    "malformed",
    /volume/,
  ],
])("a bad answer is an error without the key (%#)", async (reply, code, message) => {
  const { error } = await search(() => reply);
  expect(error).toMatchObject({
    name: "BravaisError",
    code,
    message: expect.stringMatching(message),
  });
  expect(inspect(error)).not.toContain(KEY.slice(0, 8));
});

test("a failure of fetch itself does not show the key either", async () => {
  const failing = (_, { headers }) =>
    Promise.reject(new Error("no route", { cause: new Error(JSON.stringify(headers)) }));
  const error = await searchMaterialsProject(failing, KEY, { ids: "mp-1" }).catch((error) => error);
  expect(error).toMatchObject({ code: "unavailable", message: expect.stringMatching(/no route/) });
  expect(inspect(error)).not.toContain(KEY);
});

test("the key follows a redirect within the origin, and no other", async () => {
  const moved = (location) => (url) =>
    url.pathname === "/new"
      ? database(1)(new URL(`${url}?_limit=1`))
      : { status: 307, headers: { location } };
  expect((await search(moved("/new"))).entries).toHaveLength(1);
  const other = await mockServer(database(1));
  expect((await search(moved(`${other.origin}/new`))).error.code).toBe("refused");
  expect(other.requests).toEqual([]);
});

test("an abort ends a request that hangs, with its reason", async () => {
  const controller = new AbortController();
  const { error } = await search(() => controller.abort("enough"), { signal: controller.signal });
  expect(error).toBe("enough");
});

test.each([
  [{ formula: undefined }],
  [{ formula: " " }],
  [{ ids: [] }],
  [{ limit: Infinity }],
  [{ pageSize: 0 }],
  [{ minSites: 3, maxSites: 2 }],
  [{ fields: "band_gap" }],
  [{ baseUrl: "nowhere" }],
  [{}, ""],
  [{}, "two\nlines"],
])("%j is refused before any request (%#)", async (query, key = KEY) => {
  expect(await search(database(1), query, key)).toMatchObject({
    error: { code: "invalid-argument" },
    requests: [],
  });
});
