// What a run was asked to do: its tags, atoms and k-points.

import { elementOfLabel } from "../../core/elements.ts";
import { vectorAt } from "../../core/vector.ts";
import { KPointPath, type KPointMode } from "../../electronic/kpoint-path.ts";
import { inferPointsPerSegment } from "../../electronic/path-breaks.ts";
import type { Lattice } from "../../structure/lattice.ts";
import type { Scanner } from "../text/scanner.ts";
import { childOf, type Selection, type XmlElement } from "../xml/element.ts";
import type { TagValue } from "../xml/value.ts";
import type { AtomType, Tags } from "./vasprun.ts";

/** The named leaves under an element, through any separators. Of a name that recurs, the first. */
export function tagsOf(
  element: XmlElement | undefined,
  tags = new Map<string, TagValue>(),
): Map<string, TagValue> {
  for (const child of element?.children ?? []) {
    const { name, value } = child;
    if (value === undefined) tagsOf(child, tags);
    else if (name !== undefined && !tags.has(name)) tags.set(name, value);
  }
  return tags;
}

export function numberTag(tags: Tags, name: string): number | undefined {
  const value = tags[name];
  return typeof value === "number" && !Number.isNaN(value) ? value : undefined;
}

export interface Atoms {
  readonly atomTypes: readonly AtomType[];
  /** Frozen, so that every structure of the run shares them. */
  readonly species: readonly string[];
  readonly types: readonly number[];
}

export function atomsOf(scanner: Scanner, atominfo: XmlElement): Atoms {
  const rows = (name: string) => {
    const table = childOf(atominfo, "array", name)?.table;
    const fields = table?.fields.map((field) => field.name) ?? [];
    return (table?.cells ?? []).map((row) => new Map(row.map((cell, i) => [fields[i], cell])));
  };
  const atomRows = rows("atoms");
  if (atomRows.length === 0) throw scanner.error("<atominfo> lists no atoms");
  const types = atomRows.map((row) => Number(row.get("atomtype")) - 1);
  const listed = rows("atomtypes");
  // A trimmed file has only the atoms' rows, which still tell each type's element.
  const firsts = [...new Set(types)].map((_, type) => atomRows[types.indexOf(type)]);
  const isNumbered = firsts.every((_, type) => types.includes(type));
  const atomTypes = (listed.length === 0 && isNumbered ? firsts : listed).map((row, type) => {
    const potential = String(row.get("pseudopotential") ?? "").replace(/\s+/g, " ");
    return {
      symbol: repairSymbol(String(row.get("element")), potential),
      count: types.filter((other) => other === type).length,
      mass: Number(row.get("mass")),
      valence: Number(row.get("valence")),
      potential,
    };
  });
  const species = atomRows.map((row, atom) =>
    types[atom] in atomTypes
      ? atomTypes[types[atom]].symbol
      : repairSymbol(String(row.get("element")), ""),
  );
  return { atomTypes, species: Object.freeze(species), types: Object.freeze(types) };
}

/** VASP prints `X` for Xe and `r` for Zr. The potential's name, `PAW_PBE Zr_sv 04Jan2005`, is right. */
function repairSymbol(printed: string, potential: string): string {
  return elementOfLabel(potential.split(" ").at(1) ?? "") ?? elementOfLabel(printed) ?? printed;
}

/** The tetrahedra are many, and of no use here. */
export const KPOINTS: Selection = {
  select: ({ attributes }) => (attributes.get("name") === "tetrahedronlist" ? undefined : {}),
};

export function kpointCount(kpoints: XmlElement | undefined): number {
  return childOf(kpoints, "varray", "kpointlist")?.table?.values.shape[0] ?? 0;
}

/** @param mayBeLines - For KPOINTS_OPT, of which the file does not say how they were made. */
export function kpointsOf(
  scanner: Scanner,
  kpoints: XmlElement | undefined,
  lattice: Lattice,
  mayBeLines = false,
): KPointPath {
  const list = (name: string) => childOf(kpoints, "varray", name)?.table?.values.data;
  const points = list("kpointlist") ?? new Float64Array(0);
  const weights = list("weights");
  const count = kpointCount(kpoints);
  if (points.length !== 3 * count || (weights && weights.length !== count)) {
    throw scanner.error("the k-points do not have three coordinates and one weight each");
  }
  const generation = childOf(kpoints, "generation");
  const divisions = tagsOf(generation).get("divisions");
  const declared =
    typeof divisions === "number" && Number.isInteger(divisions) && divisions > 0
      ? divisions
      : undefined;
  const pointsPerSegment = generation || !mayBeLines ? declared : inferPointsPerSegment(points);
  const isMesh = Array.isArray(divisions) && divisions.length === 3;
  return new KPointPath({
    lattice,
    points,
    weights,
    mode: pointsPerSegment === undefined ? modeOf(generation) : "line",
    pointsPerSegment,
    mesh: isMesh ? vectorAt(divisions as number[], 0) : undefined,
  });
}

function modeOf(generation: XmlElement | undefined): KPointMode {
  if (generation === undefined) return "explicit";
  const method = generation.attributes.get("param") ?? "";
  if (/^g/i.test(method)) return "gamma";
  if (/^m/i.test(method)) return "monkhorst-pack";
  return /^l/i.test(method) ? "explicit" : "automatic";
}
