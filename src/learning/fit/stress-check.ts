// Programs disagree on the sign, order and unit of a stress, and a fit absorbs a mistake without
// complaint. Energies and forces alone predict the stress well enough to tell.

import { spread } from "../../numeric/sum.ts";
import { acePotential } from "../ace/potential.ts";
import { groupBy, type Observation } from "./observations.ts";
import type { Training } from "./training.ts";

/** One frame's stress, as given and as predicted. */
interface StressPair {
  readonly given: ArrayLike<number>;
  readonly predicted: ArrayLike<number>;
}

const SHEARS = ["yz", "xz", "xy"];

/** For each place of a given shear, the component that it may hold. The first is our own order. */
const ORDERS = [[0, 1, 2], [2, 0, 1], [2, 1, 0], [0, 2, 1], [1, 0, 2], [1, 2, 0]]; // prettier-ignore

/** In eV/Å³, or 0.016 kbar. Below it, a stress is the noise of a calculation. */
const NOISE = 1e-5;

/** The least correlation that counts as agreement, and the odds against its being chance. */
const AGREEMENT = 0.8;
const ODDS = 1e3;

/** Another order must leave less than this share of the squared misfit of ours. */
const IMPROVEMENT = 0.5;

/** The least mistake in a unit is a factor of 10, and a virial is off by the volume. */
const SCALE = 6;

/** A fit that the data leave open is off in scale too, so a match on another scale must be closer. */
const SCALED_AGREEMENT = 0.95;

const isOffScale = (slope: number) => Math.abs(slope) > SCALE || Math.abs(slope) < 1 / SCALE;

/** Volumes that differ by less than this share say nothing of the pressure. */
const VOLUME_RANGE = 0.01;

/** A fit to fewer can be wrong even in sign. */
const LEAST_FRAMES = 3;

export function stressWarnings(training: Training): string[] {
  const all = training.parts.flatMap(({ observations }) => observations);
  const witnesses = all.filter(({ energy, force }) => energy ?? force);
  if (witnesses.length < LEAST_FRAMES || !all.some(({ stress }) => stress)) return [];
  const { coefficients } = training.solve({ weights: { stress: 0 }, regularizer: "smooth" });
  const potential = acePotential(training.model(coefficients));
  const pairsOf = ({ structure, stress: given }: Observation) =>
    given ? [{ given, predicted: potential.evaluate(structure).stress }] : [];
  const seriesIn = (frames: readonly Observation[]) =>
    pressureSeries(frames.filter(({ stress }) => stress)).map((own) => own.flatMap(pairsOf));
  const findings = [...groupBy(all, ({ group }) => group)].flatMap(([group, frames]) =>
    disagreements(seriesIn(frames)).map((finding) => ({ group, finding })),
  );
  return [...groupBy(findings, ({ finding }) => finding)].map(([finding, found]) => {
    const names = found.map(({ group }) => `"${group}"`).join(", ");
    const where = training.groups.length > 1 ? ` of class ${names}` : "";
    return `the stress${where} disagrees with the energies and forces: ${finding}`;
  });
}

/** Sets of frames whose differences in pressure the energies fix: of one composition, and several volumes. */
function pressureSeries(frames: readonly Observation[]): Observation[][] {
  const sets = groupBy(frames, ({ structure }) => structure.species.toSorted().join());
  return [...sets.values()].flatMap((set) => {
    const volumes = set.map(({ structure }) => structure.lattice.volume);
    return spread(volumes) > VOLUME_RANGE * volumes[0] ? [set] : set.map((frame) => [frame]);
  });
}

/** The normal components, less their mean. */
function centred(stresses: readonly number[][]): number[] {
  const normal = stresses.flatMap((stress) => stress.slice(0, 3));
  const mean = normal.reduce((sum, value) => sum + value) / normal.length;
  return normal.map((value) => value - mean);
}

/** What seems to be wrong with stresses from one source. */
function disagreements(series: readonly (readonly StressPair[])[]): string[] {
  if (series.length === 0) return [];
  const [given, predicted] = (["given", "predicted"] as const).map((key) => {
    const bySeries = series.map((pairs) => pairs.map((pair) => Array.from(pair[key])));
    const stresses = bySeries.flat();
    return {
      isZero: stresses.every((stress) => stress.every((value) => value === 0)),
      normal: bySeries.flatMap(centred),
      shear: (order: readonly number[]) =>
        stresses.flatMap((stress) => order.map((k) => stress[3 + k])),
    };
  });
  if (given.isZero) return ["it is exactly 0 in every frame. Leave out a stress that is not known"];

  const shear = given.shear(ORDERS[0]);
  const matches = ORDERS.map((order) => compare(shear, predicted.shear(order)));
  const best = matches.reduce((a, b) => (b.misfit < a.misfit ? b : a));
  const gain = best.misfit / matches[0].misfit;
  const isMisordered = best.isClear && gain < IMPROVEMENT && isUnlikely(gain, shear.length);
  const order = ORDERS[isMisordered ? matches.indexOf(best) : 0];
  const whole = compare(
    [...given.normal, ...shear],
    [...predicted.normal, ...predicted.shear(order)],
  );

  const findings = [];
  if (whole.isClear && whole.slope < 0)
    findings.push("its sign seems reversed. Tension must be positive");
  if (isMisordered) {
    const found = order.map((k) => SHEARS[k]).join(" ");
    findings.push(`its order seems to be xx yy zz ${found}, and must be xx yy zz yz xz xy`);
  }
  const scale = Math.abs(whole.slope);
  if (whole.isClear && isOffScale(scale))
    findings.push(
      `it is about ${Number(scale.toPrecision(1))} times what they imply. Its unit must be eV/Å³`,
    );
  return findings;
}

/** Whether so many numbers would hardly have their squared misfit cut to this share by chance. */
const isUnlikely = (share: number, count: number) => share ** ((count - 2) / 2) < 1 / ODDS;

/** Fits given = slope · predicted. The misfit is the share of the squares that this leaves. */
function compare(given: readonly number[], predicted: readonly number[]) {
  const dot = (a: readonly number[], b: readonly number[]) =>
    a.reduce((sum, x, i) => sum + x * b[i], 0);
  const [both, ofGiven, ofPredicted] = [
    dot(given, predicted),
    dot(given, given),
    dot(predicted, predicted),
  ];
  if (Math.min(ofGiven, ofPredicted) < NOISE ** 2 * given.length)
    return { slope: 0, misfit: 1, isClear: false };
  // Rounding must not decide between two orders that both match.
  const misfit = Math.max(1 - both ** 2 / (ofGiven * ofPredicted), 1e-6);
  const slope = both / ofPredicted;
  const least = isOffScale(slope) ? SCALED_AGREEMENT : AGREEMENT;
  return { slope, misfit, isClear: misfit < 1 - least ** 2 && isUnlikely(misfit, given.length) };
}
