// Names for the points of a zone that a path can visit.

import { brillouinZone, type Lattice, type Matrix3, type Vector3 } from "../../../index.ts";
import type { StandardPath } from "../../../symmetry.ts";

export interface NamedPoint {
  readonly point: Vector3;
  /** Its label in KPOINTS, unless the user gives another. */
  readonly label: string;
  readonly isStandard: boolean;
}

/** In fractional coordinates. */
const SAME_POINT = 1e-4;

const isAt = (a: readonly number[], b: readonly number[]) =>
  a.every((x, axis) => Math.abs(x - b[axis]) < SAME_POINT);

/** A rotation of fractional positions acts on k by its transpose, and time reversal adds −k. */
function isImage(point: Vector3, of: Vector3, rotation: Matrix3): boolean {
  const image = of.map((_, j) => of.reduce((sum, k, i) => sum + k * rotation[i][j], 0));
  return (
    isAt(point, image) ||
    isAt(
      point,
      image.map((k) => -k),
    )
  );
}

/**
 * The standard points under their own names; their images by symmetry as X.2, X.3, … with the same
 * label; and the zone's other corners and middles of edges and faces as k1, k2, ….
 */
export function namedPoints(
  lattice: Lattice,
  { points, spaceGroup }: StandardPath,
): Map<string, NamedPoint> {
  const standard = Object.entries(points);
  const named = new Map<string, NamedPoint>(
    standard.map(([label, point]) => [label, { point, label, isStandard: true }]),
  );
  const counts = new Map<string | undefined, number>();
  for (const { fractional: point } of brillouinZone(lattice).specialPoints) {
    if (standard.some(([, other]) => isAt(point, other))) continue;
    const twin = standard.find(([, other]) =>
      spaceGroup.operations.some(({ rotation }) => isImage(point, other, rotation)),
    )?.[0];
    const count = (counts.get(twin) ?? 0) + 1;
    counts.set(twin, count);
    const name = twin === undefined ? `k${count}` : `${twin}.${count + 1}`;
    named.set(name, { point, label: twin ?? name, isStandard: false });
  }
  return named;
}

/** A name, or three coordinates such as 1/3,0,-0.25. */
export function pointOf(word: string, named: ReadonlyMap<string, NamedPoint>): NamedPoint {
  const known = named.get(/^(G|gamma)$/i.test(word) ? "Γ" : word);
  if (known) return known;
  const coordinates = word.split(",").map((text) => {
    const parts = /^([-+]?[\d.]+)(?:\/(\d+))?$/.exec(text);
    return Number(parts?.[1]) / Number(parts?.at(2) ?? 1);
  });
  const [k1, k2, k3] = coordinates;
  if (coordinates.length === 3 && coordinates.every(Number.isFinite))
    return { point: [k1, k2, k3], label: "", isStandard: false };
  const names = [...named].filter(([, { isStandard }]) => isStandard).map(([name]) => name);
  throw new Error(
    `this zone has no point ${word}. Use ${names.join(", ")} with spaces between them, or coordinates such as 1/4,0,0.5`,
  );
}
