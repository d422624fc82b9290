// From the attributes of an OPTIMADE entry to a structure.

import { isElementSymbol } from "../../core/elements.ts";
import { BravaisError } from "../../core/errors.ts";
import { matrixFrom } from "../../core/matrix.ts";
import { norm, type Vector3 } from "../../core/vector.ts";
import { completeCell } from "../../structure/open-cell.ts";
import { Structure } from "../../structure/structure.ts";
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
import { addShare, speciesOf, type Shares } from "./sites.ts";

/** A server need not send these unless it is asked. */
export const STRUCTURE_FIELDS = [
  "lattice_vectors",
  "dimension_types",
  "cartesian_site_positions",
  "species_at_sites",
  "species",
  "assemblies",
  "structure_features",
];

interface Site {
  readonly position: Vector3;
  readonly shares: Shares;
}

export function fromOptimade(fields: JsonObject, warn: (warning: string) => void): Structure {
  for (const name of ["cartesian_site_positions", "species_at_sites"]) {
    if (isMissing(fields[name])) throw new BravaisError("missing-data", `it has no ${name}`);
  }
  const positions = asList(fields.cartesian_site_positions, "cartesian_site_positions").map(
    (row) => {
      if (!itemsOf(row).includes(null)) return asVector(row, "a position");
      throw new BravaisError("missing-data", "some of its positions are unknown");
    },
  );
  const sharesOf = speciesTable(fields.species);
  const listed = asList(fields.species_at_sites, "species_at_sites", positions.length).map(
    (name, n) => ({ position: positions[n], shares: sharesOf(asText(name, "a site's species")) }),
  );

  const features = itemsOf(fields.structure_features);
  const assemblies = [fields.assemblies ?? []].flat().map(membersOf);
  if (assemblies.length > 0) {
    warn("its assemblies became occupancies, which do not tell which sites go together");
  } else if (features.includes("assemblies")) {
    throw new BravaisError("missing-data", "it has assemblies, which the server did not send");
  }
  if (features.includes("implicit_atoms") || features.includes("site_attachments")) {
    warn("it has further atoms without positions, which are not in the structure");
  }
  const sites = applyAssemblies(listed, assemblies).filter(({ shares }) => shares.size > 0);
  const cartesian = sites.map(({ position }) => position);
  return new Structure({
    ...speciesOf(sites.map(({ shares }) => shares)),
    ...cellOf(fields, cartesian),
    cartesian,
  });
}

/** The shares of a species by its name. Without a table, the names are the elements. */
function speciesTable(species: unknown): (name: string) => Shares {
  const entries = asList(species ?? [], "species").map(membersOf);
  const table = new Map(entries.map((entry) => [entry.name, entry]));
  return (name) => {
    const entry = table.get(name);
    if (entry === undefined) {
      if (table.size > 0) throw malformed(`the species "${name}"`, "described");
      if (isElementSymbol(name)) return new Map([[name, 1]]);
      throw new BravaisError("missing-data", "its species are not described");
    }
    const symbols = asList(entry.chemical_symbols, "chemical_symbols");
    const concentration = asList(entry.concentration, "concentration", symbols.length);
    const shares: Shares = new Map();
    symbols.forEach((symbol, n) => {
      if (symbol === "vacancy") return;
      addShare(shares, asText(symbol, "a symbol"), asShare(concentration[n], "a concentration"));
    });
    return shares;
  };
}

/** Weights each group's sites by its probability. Alternatives at one position become one site. */
function applyAssemblies(listed: readonly Site[], assemblies: readonly JsonObject[]): Site[] {
  const sites = [...listed];
  for (const assembly of assemblies) {
    const groups = asList(assembly.sites_in_groups, "sites_in_groups");
    const probabilities = asList(
      assembly.group_probabilities,
      "group_probabilities",
      groups.length,
    );
    const byPosition = new Map<string, Shares>();
    groups.forEach((group, n) => {
      const probability = asShare(probabilities[n], "a group's probability");
      for (const index of asList(group, "a group of sites")) {
        if (typeof index !== "number" || !(index in listed) || sites[index] !== listed[index]) {
          throw malformed("a member of an assembly", "a site of its own");
        }
        const { position, shares } = listed[index];
        sites[index] = { position, shares: new Map() };
        const merged = byPosition.get(position.join()) ?? sites[index].shares;
        byPosition.set(position.join(), merged);
        for (const [symbol, share] of shares) addShare(merged, symbol, probability * share);
      }
    });
  }
  return sites;
}

function cellOf(fields: JsonObject, positions: readonly Vector3[]) {
  const rows = asList(fields.lattice_vectors ?? [null, null, null], "lattice_vectors", 3);
  const vectors = rows.map((row) => {
    if (row === null || asList(row, "a lattice vector", 3).every(isMissing)) return undefined;
    const vector = asVector(row, "a lattice vector");
    return norm(vector) > 0 ? vector : undefined;
  });
  if (isMissing(fields.dimension_types) && isMissing(fields.lattice_vectors)) {
    throw new BravaisError("missing-data", "it has no lattice_vectors");
  }
  const types = fields.dimension_types ?? vectors.map((vector) => (vector ? 1 : 0));
  const [a, b, c] = asList(types, "dimension_types", 3).map((type, axis) => {
    if (type !== 0 && type !== 1) throw malformed("a dimension type", "0 or 1");
    if (type === 0 || vectors[axis]) return type === 1;
    throw new BravaisError("missing-data", "it has no lattice vector along a periodic direction");
  });
  const span = fields.site_coordinate_span ?? "unit_cell";
  if ((a || b || c) && span !== "unit_cell" && span !== "molecular_unit_cell") {
    throw new BravaisError("unsupported", "its sites are not those of one whole cell");
  }
  const given = matrixFrom((axis) => vectors[axis] ?? [0, 0, 0]);
  return {
    lattice: completeCell(given, Float64Array.from(positions.flat())),
    periodic: [a, b, c] as const,
  };
}
