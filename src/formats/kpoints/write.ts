import { checkArgument, checkChoice } from "../../core/errors.ts";
import { vectorAt, vectorFrom, type Vector3 } from "../../core/vector.ts";
import { checkVector } from "../../electronic/band-path.ts";
import { checkDivisions, meshOrigin } from "../../electronic/kpoint-mesh.ts";
import type { KPointPath } from "../../electronic/kpoint-path.ts";
import { asciiLabel } from "../../electronic/path-labels.ts";
import type { Kpoints, KpointsLines, KpointsList, KpointsMesh } from "./kpoints.ts";

export interface WriteKpointsOptions {
  /** The first line. By default that of a file that was read, or else a description. */
  readonly title?: string | undefined;
  /** Lists every point of a `KPointPath`, even where a mesh or line mode would do. */
  readonly explicit?: boolean | undefined;
}

const MODES = ["gamma", "monkhorst-pack", "automatic", "basis", "line", "explicit"];

/**
 * Writes a KPOINTS or KPOINTS_OPT file. A `KPointPath` is written as a mesh or in line mode if that
 * gives the same points, and otherwise as a list.
 * @example writeKpoints({ mode: "gamma", mesh: [8, 8, 8], shift: [0, 0, 0] })
 */
export function writeKpoints(
  source: Kpoints | KPointPath,
  options: WriteKpointsOptions = {},
): string {
  checkChoice("the mode", source.mode, MODES);
  const kpoints = "lattice" in source ? describe(source, options) : source;
  const title = options.title ?? ("title" in source ? String(source.title) : "");
  const heading = title.replace(/\p{Cc}+/gu, " ").trim() || `k-points (${kpoints.mode})`;
  return `${[heading, ...bodyOf(kpoints)].join("\n")}\n`;
}

function describe(path: KPointPath, { explicit }: WriteKpointsOptions): Kpoints {
  const { points, weights, labels } = path;
  const short = explicit ? undefined : (asLines(path) ?? asMesh(path));
  return short ?? { mode: "explicit", coordinates: "fractional", points, weights, labels };
}

/** Coordinates that went through a file's eight decimals agree to this. */
const ROUNDING = 1e-7;

function asLines({
  points,
  count,
  pointsPerSegment,
  labels,
}: KPointPath): KpointsLines | undefined {
  if (pointsPerSegment === undefined || count % pointsPerSegment !== 0) return undefined;
  const steps = pointsPerSegment - 1;
  const isEven = points.every((value, i) => {
    const step = Math.floor(i / 3) % pointsPerSegment;
    const [from, to] = [points[i - 3 * step], points[i + 3 * (steps - step)]];
    return Math.abs(from + ((to - from) * step) / steps - value) < ROUNDING;
  });
  if (!isEven) return undefined;
  const ends = Array.from(
    { length: (2 * count) / pointsPerSegment },
    (_, n) => Math.floor(n / 2) * pointsPerSegment + (n % 2) * steps,
  );
  const names = new Map(labels.map(({ index, label }) => [index, label]));
  return {
    mode: "line",
    coordinates: "fractional",
    pointsPerSegment,
    points: Float64Array.from(ends.flatMap((k) => vectorAt(points, k))),
    labels: ends.map((k, index) => ({ index, label: names.get(k) ?? "" })),
  };
}

/** A run does not record its mesh's shift, but the points show it. */
function asMesh(path: KPointPath): KpointsMesh | undefined {
  const { points, mesh } = path;
  if (mesh === undefined || path.count === 0) return undefined;
  const mode = path.mode === "monkhorst-pack" ? path.mode : "gamma";
  const origin = meshOrigin(mode, mesh);
  const offsets = points.map((value, i) => value * mesh[i % 3] - origin[i % 3]);
  const isWhole = (steps: number, axis: number) =>
    Math.abs(steps - Math.round(steps)) < ROUNDING * mesh[axis];
  if (!offsets.every((steps, i) => isWhole(steps - offsets[i % 3], i % 3))) return undefined;
  const shift = vectorFrom((axis) => {
    const steps = Number(offsets[axis].toFixed(6));
    return steps - Math.floor(steps);
  });
  return { mode, mesh, shift };
}

function bodyOf(kpoints: Kpoints): string[] {
  const system =
    "coordinates" in kpoints && kpoints.coordinates === "cartesian" ? "Cartesian" : "Reciprocal";
  switch (kpoints.mode) {
    case "gamma":
    case "monkhorst-pack": {
      const { mode, mesh, shift } = kpoints;
      checkDivisions(mesh);
      checkVector("the shift", shift);
      return ["0", mode === "gamma" ? "Gamma" : "Monkhorst-Pack", mesh.join(" "), shift.join(" ")];
    }
    case "automatic":
      checkArgument(kpoints.length > 0 && kpoints.length < Infinity, "length must be positive");
      return ["0", "Auto", String(kpoints.length)];
    case "basis":
      return ["0", system, ...[...kpoints.basis, kpoints.shift].map(formatPoint)];
    case "line": {
      const { points, pointsPerSegment } = kpoints;
      checkArgument(points.length % 6 === 0, "line mode needs two points for each segment");
      checkArgument(
        Number.isInteger(pointsPerSegment) && pointsPerSegment > 0,
        "pointsPerSegment must be a positive whole number",
      );
      const rows = pointRows(kpoints, (_, label) => (label ? ` ! ${label}` : ""));
      const pairs = rows.flatMap((row, n) => (n > 0 && n % 2 === 0 ? ["", row] : [row]));
      return [String(pointsPerSegment), "Line-mode", system, ...pairs];
    }
    case "explicit": {
      const { weights } = kpoints;
      checkArgument(
        3 * weights.length === kpoints.points.length && weights.every(Number.isFinite),
        "each k-point needs a finite weight",
      );
      const rows = pointRows(kpoints, (k, label) => `  ${weights[k]} ${label}`.trimEnd());
      return [String(weights.length), system, ...rows, ...tetrahedronRows(kpoints)];
    }
  }
}

function pointRows(
  { points, labels }: KpointsLines | KpointsList,
  ending: (index: number, label: string) => string,
): string[] {
  checkArgument(points.length > 0, "a KPOINTS file needs at least one point");
  const names = new Map(labels.map(({ index, label }) => [index, label]));
  return Array.from({ length: points.length / 3 }, (_, k) => {
    const label = asciiLabel(names.get(k) ?? "").replace(/\s+/g, "_");
    return formatPoint(vectorAt(points, k)) + ending(k, label);
  });
}

function tetrahedronRows({ tetrahedra }: KpointsList): string[] {
  if (tetrahedra === undefined) return [];
  const { volume, weights, corners } = tetrahedra;
  const rows = Array.from(weights, (weight, n) =>
    [weight, ...corners.slice(4 * n, 4 * n + 4).map((k) => k + 1)].join(" "),
  );
  return ["Tetrahedra", `${weights.length} ${volume}`, ...rows];
}

function formatPoint(point: Vector3): string {
  checkVector("a k-point", point);
  return point.map((value) => ` ${value.toFixed(14).padStart(17)}`).join("");
}
