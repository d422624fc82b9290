import fc from "fast-check";
import { expect, test } from "vitest";
import { searchOptimade } from "bravais";
import { cells, expectClose, multiply, rotations, rowsOf, triple } from "../../support/helpers.ts";
import { mockServer } from "../../support/server.ts";

const kind = (name, shares = { [name]: 1 }) => ({
  name,
  chemical_symbols: Object.keys(shares),
  concentration: Object.values(shares),
});
const SALT = {
  lattice_vectors: [
    [4, 0, 0],
    [0, 4, 0],
    [0, 0, 4],
  ],
  dimension_types: [1, 1, 1],
  cartesian_site_positions: [
    [0, 0, 0],
    [2, 2, 2],
  ],
  species_at_sites: ["cation", "Cl"],
  species: [kind("Cl"), kind("cation", { Cs: 1 })],
  assemblies: null,
  structure_features: [],
};
const entry = (id, changes = {}) => ({
  id,
  type: "structures",
  attributes: { ...SALT, ...changes },
});

/** One entry through a fetch that touches no network. */
const convert = (changes) =>
  searchOptimade(
    async () => Response.json({ data: [entry("s", changes)] }),
    "https://example.invalid",
  );
const structureOf = async (changes) => (await convert(changes)).entries[0].structure;

/** Five pages of one entry, linked as `link` says. */
const pages = (link) => (url) => {
  const page = Number(url.searchParams.get("page_number") ?? 1);
  const meta = {
    data_returned: 5,
    more_data_available: page < 5,
    warnings: [{ type: "warning", detail: "slow" }],
  };
  return {
    body: {
      data: [entry(`s${page}`)],
      meta,
      links: { next: link(`/v1/structures?page_number=${page + 1}`, url) },
    },
  };
};

test.each([
  ["", "/v1/structures"],
  ["/optimade/", "/optimade/v1/structures"],
  ["/db/v1/", "/db/v1/structures"],
  ["/v1.1.0", "/v1.1.0/structures"],
  ["/v1/structures", "/v1/structures"],
])("the base %j is asked at %s", async (base, pathname) => {
  const { origin, requests } = await mockServer(() => ({
    body: { data: [entry("s", { nsites: 2 })] },
  }));
  const filter = 'elements HAS "Cl" AND id!="a&b+#"';
  const { entries } = await searchOptimade(fetch, origin + base, {
    filter,
    pageSize: 5,
    fields: ["nsites"],
  });
  expect(requests).toMatchObject([{ url: { pathname }, query: { filter, page_limit: "5" } }]);
  expect(requests[0].query.response_fields.split(",").sort()).toEqual(
    [...Object.keys(SALT), "nsites"].sort(),
  );
  expect(entries).toMatchObject([
    {
      id: "s",
      attributes: { nsites: 2 },
      structure: { species: ["Cs", "Cl"], occupancies: undefined },
    },
  ]);
  expect([...entries[0].structure.fractional]).toEqual([0, 0, 0, 0.5, 0.5, 0.5]);
});

test.each([
  ["a string", (path, url) => url.origin + path],
  ["an object", (path, url) => ({ href: url.origin + path })],
  ["a relative link", (path) => path],
])("pages are followed through %s, with the fields and the filter", async (_, link) => {
  const { origin, requests } = await mockServer(pages(link));
  const done = [];
  const result = await searchOptimade(fetch, origin, {
    filter: "nsites=2",
    onProgress: (step) => done.push(step.done),
  });
  expect(result).toMatchObject({ total: 5, truncated: false, warnings: ["slow"] });
  expect(result.entries.map(({ id }) => id)).toEqual(["s1", "s2", "s3", "s4", "s5"]);
  expect(done).toEqual([1, 2, 3, 4, 5]);
  expect(requests[4].query).toEqual({ ...requests[0].query, page_number: "5" });
});

test("a link to another origin lends only its query", async () => {
  const other = await mockServer(() => ({ status: 500 }));
  const { origin } = await mockServer(pages((path) => other.origin + path));
  expect((await searchOptimade(fetch, origin)).entries).toHaveLength(5);
  expect(other.requests).toEqual([]);
});

test.each([
  ["the limit", (path) => path, 2, 2, /only 2 of 5.*raise limit/],
  ["a loop", () => "?page_number=2", 9, 3, /only 2 of 5.*no further/],
  ["a missing link", () => null, 9, 1, /only 1 of 5.*no further/],
])("%s ends the search, which says so", async (_, link, limit, asked, warning) => {
  const { origin, requests } = await mockServer(pages(link));
  const { truncated, warnings } = await searchOptimade(fetch, origin, { limit });
  expect([truncated, requests.length]).toEqual([true, asked]);
  expect(warnings.at(-1)).toMatch(warning);
});

test("a server of version 1.3 is asked whether the sites fill the cell", async () => {
  const { origin } = await mockServer(({ search }) => {
    const span = search.includes("site_coordinate_span") ? "asymmetric_unit" : undefined;
    return {
      body: { data: [entry("s", { site_coordinate_span: span })], meta: { api_version: "1.3.0" } },
    };
  });
  expect(await searchOptimade(fetch, origin)).toMatchObject({
    entries: [],
    warnings: [expect.stringMatching(/whole cell/)],
  });
});

test.each([
  [
    { status: 400, body: { errors: [{ detail: "bad filter" }, { title: "Oops" }] } },
    "refused",
    /400: bad filter; Oops/,
  ],
  [{ status: 553, body: { errors: [{ detail: "only v2" }] } }, "refused", /only v2/],
  [{ status: 404 }, "refused", /base URL/],
  [{ body: { errors: [{ detail: "no" }] } }, "refused", /answered: no/],
  [{ body: "<html>" }, "malformed", /JSON/],
  [{ body: { data: [], links: { next: 7 } } }, "malformed", /links.next/],
])("a bad answer is an error (%#)", async (reply, code, message) => {
  const { origin } = await mockServer(() => reply);
  await expect(searchOptimade(fetch, origin)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test("there is no default fetch", async () => {
  const { origin, requests } = await mockServer(() => ({}));
  await expect(searchOptimade(undefined, origin)).rejects.toMatchObject({
    code: "invalid-argument",
  });
  expect(requests).toEqual([]);
});

test("concentrations become occupancies, and vacancies what they lack of 1", async () => {
  const species = [kind("cation", { K: 0.2, vacancy: 0.5, Cs: 0.3 }), kind("Cl")];
  expect(await structureOf({ species })).toMatchObject({
    species: ["Cs", "Cl"],
    occupancies: [{ K: 0.2, Cs: 0.3 }, { Cl: 1 }],
  });
  expect(
    (await structureOf({ species: [kind("cation", { vacancy: 1 }), kind("Cl")] })).species,
  ).toEqual(["Cl"]);
});

test("an assembly of alternatives on one site equals a mixed species", async () => {
  const { entries, warnings } = await convert({
    cartesian_site_positions: [
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
      [1, 1, 1],
    ],
    species_at_sites: ["Si", "Ge", "vac", "Si"],
    species: [kind("Si"), kind("Ge"), kind("vac", { vacancy: 1 })],
    assemblies: [{ sites_in_groups: [[0], [1], [2]], group_probabilities: [0.3, 0.5, 0.2] }],
    structure_features: ["assemblies", "implicit_atoms"],
  });
  expect(entries[0].structure).toMatchObject({
    species: ["Ge", "Si"],
    occupancies: [{ Si: 0.3, Ge: 0.5 }, { Si: 1 }],
  });
  expect(warnings).toEqual([
    expect.stringMatching(/assemblies/),
    expect.stringMatching(/without positions/),
  ]);
});

test("null vectors of open directions are filled in at right angles, and no atom moves", async () => {
  await fc.assert(
    fc.asyncProperty(cells, rotations, triple(fc.boolean()), async (cell, rotation, periodic) => {
      const vectors = multiply(cell, rotation);
      const structure = await structureOf({
        dimension_types: periodic.map(Number),
        lattice_vectors: vectors.map((row, axis) => (periodic[axis] ? row : [null, null, null])),
      });
      const { matrix, anglesDegrees } = structure.lattice;
      expect(structure.periodic).toEqual(periodic);
      expectClose(rowsOf(structure.cartesian), SALT.cartesian_site_positions, 1e-12);
      periodic.forEach((repeats, axis) => {
        if (repeats) expectClose(matrix[axis], vectors[axis], 0);
        else
          expectClose(
            anglesDegrees.filter((_, n) => n !== axis),
            [90, 90],
            1e-10,
          );
      });
    }),
  );
});

test.each([
  { cartesian_site_positions: null },
  {
    cartesian_site_positions: [
      [0, 0, 0],
      [null, null, null],
    ],
  },
  { lattice_vectors: null },
  { lattice_vectors: null, dimension_types: null },
  { species: null },
  { structure_features: ["assemblies"] },
])("an entry with %j is valid but no structure, and is left out", async (changes) => {
  expect(await convert(changes)).toMatchObject({
    entries: [],
    warnings: [expect.stringMatching(/^s was left out/)],
  });
});

test.each([
  { species_at_sites: ["Cl"] },
  { species_at_sites: ["Cl", "__proto__"] },
  { species: [kind("Cl"), kind("cation", { Cs: -1 })] },
  { dimension_types: [1, 1, 2] },
  {
    lattice_vectors: [
      [4, 0, 0],
      [0, 4, 0],
      [0, null, 4],
    ],
  },
  {
    lattice_vectors: [
      [4, 0, 0],
      [8, 0, 0],
      [null, null, null],
    ],
    dimension_types: [1, 1, 0],
  },
  { assemblies: [{ sites_in_groups: [[0], [0]], group_probabilities: [0.5, 0.5] }] },
  { assemblies: [{ sites_in_groups: [[2]], group_probabilities: [1] }] },
])("an entry with %j is malformed", async (changes) => {
  await expect(convert(changes)).rejects.toMatchObject({
    code: "malformed",
    message: expect.stringMatching(/^entry s: /),
  });
});
