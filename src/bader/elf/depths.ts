// Levels and positions of the features, from the sweep itself: cleaning the tree shifts its levels.

import { addScaled, subtract, vectorFrom, type Vector3 } from "../../core/vector.ts";
import { wrapCoordinate } from "../../structure/lattice.ts";
import { gridCoordinates } from "../landscape.ts";
import { isFinitePart, type Branch, type Sweep } from "./sweep.ts";
import { unpackCell } from "./watershed.ts";

/** Two groups of features, each named by one member, connect at this level. */
export interface ElfJoin {
  readonly level: number;
  readonly features: readonly [number, number];
}

export interface FeatureLevels {
  readonly elfMax: number;
  readonly depth: number;
  readonly depthToInfinite: number;
  readonly fractional: Vector3;
}

/** A feature's position is the centre of this share of its depth, from the top. */
const CAP = 0.2;

/** In fractional coordinates; so that rounding does not send a site on a face to the opposite one. */
const ON_FACE = 1e-6;

/**
 * @param features - The hills of each.
 * @param isTranslation - Whether a fractional vector maps the crystal onto itself.
 */
export function measureFeatures(
  sweep: Sweep,
  features: readonly (readonly number[])[],
  isTranslation: (vector: Vector3) => boolean,
): { levels: FeatureLevels[]; joins: ElfJoin[] } {
  const { branches } = sweep;
  const summits = features.map((hills) =>
    hills.map((hill) => branches[hill]).reduce((a, b) => (b.level > a.level ? b : a)),
  );
  const member = new Int32Array(branches.length).fill(-1);
  features.forEach((hills, feature) => {
    for (const hill of hills) member[hill] = feature;
  });
  const joins = findJoins(branches, member);

  const isAlone = holdsOneKind(branches, member, (a, b) => a === b);
  const homes = widest(branches, (branch) => isAlone[branch.index] && isFinitePart(branch));
  const depthOf = (summit: Branch, around: readonly Branch[]) =>
    summit.level - (around[summit.index].parent?.level ?? 0);
  const depths = summits.map((summit) => depthOf(summit, homes));
  const positions = capCentres(sweep, summits, homes, depths);

  // In a supercell a feature's periodic images are features too, and still must not count.
  const areCopies = (a: number, b: number) =>
    a === b ||
    (Math.abs(summits[a].level - summits[b].level) < SAME_PEAK &&
      isTranslation(subtract(positions[a], positions[b])));
  const isPure = holdsOneKind(branches, member, areCopies);
  const islands = widest(branches, (branch) => isPure[branch.index] || isFinitePart(branch));
  const levels = summits.map((summit, feature) => ({
    elfMax: summit.level,
    depth: depths[feature],
    depthToInfinite: depthOf(summit, islands),
    fractional: positions[feature],
  }));
  return { levels, joins };
}

/** Copies of a feature differ by less than this where the grid samples them at other points. */
const SAME_PEAK = 0.01;

/** Also hands each branch a feature that it holds. */
function findJoins(branches: readonly Branch[], member: Int32Array): ElfJoin[] {
  const joins: ElfJoin[] = [];
  for (const { index, level, children } of branches) {
    const held = children.map((child) => member[child.index]).filter((feature) => feature >= 0);
    if (held.length === 0) continue;
    member[index] = Math.min(...held);
    if (member[index] !== Math.max(...held))
      joins.push({ level, features: [member[index], Math.max(...held)] });
  }
  return joins;
}

function holdsOneKind(
  branches: readonly Branch[],
  member: Int32Array,
  areAlike: (a: number, b: number) => boolean,
): boolean[] {
  const result: boolean[] = [];
  for (const { children } of branches) {
    const held = children.map(({ index }) => member[index]).filter((feature) => feature >= 0);
    result.push(
      children.every(({ index }) => result[index]) &&
        (held.length < 2 || areAlike(held[0], held[1])),
    );
  }
  return result;
}

/** For each branch, the last of its ancestors that passes a test, or itself. */
function widest(branches: readonly Branch[], passes: (branch: Branch) => boolean): Branch[] {
  const result = [...branches];
  for (const { index, parent } of branches.toReversed())
    if (parent && passes(parent)) result[index] = result[parent.index];
  return result;
}

/**
 * The points are weighted by their height above the cut. Unlike the highest grid point, this centre
 * stays on a symmetric position that the grid misses.
 */
function capCentres(
  { shape, values, hills, cells, placements }: Sweep,
  summits: readonly Branch[],
  homes: readonly Branch[],
  depths: readonly number[],
): Vector3[] {
  const featureAt = new Map(summits.map(({ index }, feature) => [homes[index], feature]));
  const featureOfHill = placements.map((_, hill) => featureAt.get(homes[hill]) ?? -1);
  const cuts = summits.map(({ level }, feature) => level - CAP * depths[feature]);
  const weights = new Float64Array(summits.length);
  const moments = summits.map((): Vector3 => [0, 0, 0]);
  const positionOf = (point: number) => {
    const steps = gridCoordinates(point, shape);
    const cell = unpackCell(placements[hills[point]] - cells[point]);
    return vectorFrom((axis) => steps[axis] / shape[axis] + cell[axis]);
  };
  for (let point = 0; point < values.length; point++) {
    const feature = featureOfHill[hills[point]];
    if (feature < 0 || values[point] <= cuts[feature]) continue;
    const weight = values[point] - cuts[feature];
    weights[feature] += weight;
    moments[feature] = addScaled(moments[feature], positionOf(point), weight);
  }
  return summits.map(({ point }, feature) =>
    vectorFrom((axis) => {
      const weight = weights[feature];
      const at = weight > 0 ? moments[feature][axis] / weight : positionOf(point)[axis];
      return Math.abs(at - Math.round(at)) < ON_FACE ? 0 : wrapCoordinate(at);
    }),
  );
}
