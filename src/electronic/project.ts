import { BravaisError, checkArgument } from "../core/errors.ts";
import { indices, rowMajor, type StridedArray } from "../core/strided.ts";
import { linearCombination } from "../numeric/sum.ts";
import { checkBands, type Bands, type Dos } from "./bands.ts";
import { checkProjections, selectedValue, selectors, type SelectionOptions } from "./selection.ts";

/** How much each state has of one part of a selection. */
export interface BandWeights {
  readonly label: string;
  /** [spin, k, band], as the energies are; NaN for bands whose projections were not read. */
  readonly weights: StridedArray;
}

/** A density of states at `dos.energies`, in states/eV. */
export interface DosCurve {
  readonly label: string;
  /** Summed over the spins that the selection leaves. */
  readonly values: Float64Array;
  /**
   * With collinear spin, the two parts of `values`, if the selection names no spin. One that
   * combines them itself, as `total` and `up - down` do, is a single curve.
   */
  readonly spins?: { readonly up: Float64Array; readonly down: Float64Array } | undefined;
  /** With collinear spin, its channel, if it has only one. */
  readonly spin?: "up" | "down" | undefined;
}

/**
 * The weights of the states on the atoms, orbitals and spins of a selection, one for each curve.
 * @param selection - As in py4vasp: `"Sr(s, p)"`, `"1:4"`, `"up"`, `"Ti(d) - O(p)"`.
 */
export function projectBands(
  levels: Bands | undefined,
  selection: string,
  options: SelectionOptions = {},
): BandWeights[] {
  const { energies, projections } = checkBands(levels);
  checkProjections(projections);
  const { firstBand, shape, stride, components } = projections;
  const [spins, kpoints, bandCount] = energies.shape;
  return selectors(projections, selection, options).map((selector) => {
    const weights = new Float64Array(energies.data.length).fill(NaN);
    for (let spin = 0; spin < spins; spin++) {
      const own = spins === 2 ? [spin] : indices(components.length);
      for (let k = 0; k < kpoints; k++) {
        for (let band = 0; band < shape[2]; band++) {
          let weight = 0;
          for (const component of own)
            weight += selectedValue(
              projections,
              selector,
              component,
              k * stride[1] + band * stride[2],
            );
          weights[(spin * kpoints + k) * bandCount + firstBand + band] = weight;
        }
      }
    }
    return { label: selector.label, weights: rowMajor(weights, energies.shape) };
  });
}

export function checkDos(dos: Dos | undefined): Dos {
  if (dos === undefined) throw new BravaisError("missing-data", "there is no density of states");
  checkArgument(
    typeof dos === "object" && "total" in dos,
    "expected a density of states, such as run.dos",
  );
  return dos;
}

/** The cell's whole density of states, as a curve like those of {@link projectDos}. */
export function totalDos(states: Dos | undefined): DosCurve {
  const { total, energies, components } = checkDos(states);
  const channel = (c: number) =>
    energies.map((_, e) => total.data[c * total.stride[0] + e * total.stride[1]]);
  return curveOf(
    "Total",
    components.length === 2 ? [channel(0), channel(1)] : [channel(0)],
    components.length === 2,
  );
}

/** The density of states of each curve of a selection; see {@link projectBands}. */
export function projectDos(
  states: Dos | undefined,
  selection: string,
  options: SelectionOptions = {},
): DosCurve[] {
  const { partial, energies } = checkDos(states);
  checkProjections(partial);
  return selectors(partial, selection, options).map((selector) => {
    const channels = selector.entries.map(({ length }, component) =>
      length === 0
        ? undefined
        : energies.map((_, e) =>
            selectedValue(partial, selector, component, e * partial.stride[1]),
          ),
    );
    const curve = curveOf(selector.label, channels, partial.components.length === 2);
    return selector.namesSpin && curve.spins ? { label: curve.label, values: curve.values } : curve;
  });
}

function curveOf(
  label: string,
  channels: readonly (Float64Array | undefined)[],
  collinear: boolean,
): DosCurve {
  const values = channels
    .filter((channel) => channel !== undefined)
    .reduce((a, b) => linearCombination(1, a, 1, b));
  if (!collinear) return { label, values };
  const [up, down] = channels;
  return up && down
    ? { label, values, spins: { up, down } }
    : { label, values, spin: up ? "up" : "down" };
}
