import { vectorAt } from "../../core/vector.ts";
import { KPointPath, type KPointMode } from "../../electronic/kpoint-path.ts";
import type { Lattice } from "../../structure/lattice.ts";
import type { Context } from "./context.ts";

/** What ends the name of each group of results on one set of k-points. */
export type KPointSet = "" | "_kpoints_opt";

/** By the first letter. `b` is a mesh from generating vectors. */
const MODES = new Map<string, KPointMode>([
  ["l", "line"],
  ["g", "gamma"],
  ["m", "monkhorst-pack"],
  ["a", "automatic"],
  ["b", "automatic"],
]);

export function kpointsOf(
  context: Context,
  set: KPointSet,
  lattice: Lattice,
): KPointPath | undefined {
  const { file } = context;
  const [input, results] = [
    `input/${set.slice(1) || "kpoints"}`,
    `results/electron_eigenvalues${set}`,
  ];
  const points = file.array(`${results}/kpoint_coords`, [undefined, 3]);
  if (points === undefined) return undefined;
  const [count] = points.shape;
  const letter = file.text(`${input}/mode`)?.charAt(0).toLowerCase();
  const declared = file.number(`${input}/number_kpoints`) ?? 0;
  const fillsSegments = Number.isInteger(declared) && declared > 0 && count % declared === 0;
  // Without a mode: a list declares all its points and a mesh none, so any other count is a line's.
  const isLine = fillsSegments && (letter ? letter === "l" : declared < count);
  const mode = isLine ? "line" : (MODES.get(letter ?? "") ?? "explicit");
  const divisions = ["x", "y", "z"].map((axis) => file.number(`${input}/nkp${axis}`) ?? 0);
  const isMesh = mode !== "line" && mode !== "explicit" && divisions.every((n) => n > 0);
  const pointsPerSegment = isLine ? declared : undefined;
  return new KPointPath({
    lattice,
    points: points.data,
    weights: file.array(`${results}/kpoints_symmetry_weight`, [count])?.data,
    mode,
    pointsPerSegment,
    mesh: isMesh ? vectorAt(divisions, 0) : undefined,
    labels: labelsOf(context, input, count, pointsPerSegment),
  });
}

/** A label's position counts from 1: the points of a list, or in line mode the ends of segments. */
function labelsOf({ file, warnings }: Context, input: string, count: number, perSegment?: number) {
  const texts = file.texts(`${input}/labels_kpoints`) ?? [];
  const places = perSegment ? (2 * count) / perSegment : count;
  const stored = file.numbers(`${input}/positions_labels_kpoints`);
  const positions = stored
    ? [...stored]
    : texts.length === places
      ? texts.map((_, n) => n + 1)
      : [];
  const labels = texts
    .map((label, n) => ({ label, place: (positions.at(n) ?? 0) - 1 }))
    .filter(({ label }) => label !== "");
  if (!labels.every(({ place }) => Number.isInteger(place) && place >= 0 && place < places)) {
    warnings.add(`the labels in ${input} do not fit the k-points and were left out`);
    return undefined;
  }
  return labels.map(({ label, place }) => ({
    index: perSegment ? perSegment * Math.ceil(place / 2) - (place % 2) : place,
    label,
  }));
}
