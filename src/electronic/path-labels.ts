import { checkArgument } from "../core/errors.ts";
import { vectorAt, type Vector3 } from "../core/vector.ts";

/** The name of one k-point of a path. */
export interface KPointLabel {
  readonly index: number;
  readonly label: string;
}

/** A mark on the k axis of a band plot. */
export interface PathTick {
  /** The length of the path up to the mark, in 1/Å. */
  readonly distance: number;
  /** `K|U` at a jump, and empty if the point has no name. */
  readonly label: string;
}

const GREEK = { gamma: "Γ", delta: "Δ", lambda: "Λ", sigma: "Σ" };

/**
 * Spells `\Gamma`, `$\Gamma$`, `GAMMA` and the like with their Greek letter. `G` means Γ only at a
 * zone centre: some conventions have a point G elsewhere.
 */
export function spellLabel(label: string, point: Vector3): string {
  const bare = label.replaceAll("$", "").trim();
  if (/^(g|gm|gam)$/i.test(bare) && point.every(Number.isInteger)) return "Γ";
  return bare.replace(
    /^\\*(gamma|delta|lambda|sigma)(?![a-z])/i,
    (_, name: string) => GREEK[name.toLowerCase() as keyof typeof GREEK],
  );
}

/** The reverse, for files: `Γ` becomes `\Gamma`. */
export function asciiLabel(label: string): string {
  const name = Object.entries(GREEK).find(([, letter]) => label.startsWith(letter))?.[0];
  return name ? `\\${name[0].toUpperCase()}${name.slice(1)}${label.slice(1)}` : label;
}

/** In order of index, one for each named point. Of two for one point the later counts. */
export function tidyLabels(labels: readonly KPointLabel[], points: Float64Array): KPointLabel[] {
  checkIndices(
    labels.map(({ index }) => index),
    points.length / 3,
  );
  return [...new Map(labels.map(({ index, label }) => [index, label]))]
    .map(([index, label]) => ({ index, label: spellLabel(label, vectorAt(points, index)) }))
    .filter(({ label }) => label !== "")
    .sort((one, other) => one.index - other.index);
}

/** Refuses indices that name no k-point. */
export function checkIndices(indices: readonly number[], count: number): void {
  const wrong = indices.findIndex((k) => !(Number.isInteger(k) && k >= 0 && k < count));
  checkArgument(
    wrong < 0,
    `there is no k-point ${indices[wrong]}; indices run from 0 to ${count - 1}`,
  );
}

/** Marks nearer than this, in 1/Å, are one. */
export const SAME_DISTANCE = 1e-5;

/** One tick for each distance at which some of `ends` lie. */
export function mergeTicks(
  ends: readonly number[],
  distances: Float64Array,
  labels: readonly KPointLabel[],
): PathTick[] {
  const names = new Map(labels.map(({ index, label }) => [index, label]));
  const ticks: { distance: number; names: Set<string> }[] = [];
  for (const k of ends) {
    const isNew = distances[k] - (ticks.at(-1)?.distance ?? -Infinity) > SAME_DISTANCE;
    if (isNew) ticks.push({ distance: distances[k], names: new Set() });
    const name = names.get(k);
    if (name !== undefined) ticks[ticks.length - 1].names.add(name);
  }
  return ticks.map((tick) => ({ distance: tick.distance, label: [...tick.names].join("|") }));
}
