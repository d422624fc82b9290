// What the tools that work on a grid's plane waves share.

import { BravaisError } from "../core/errors.ts";
import { multiply, transpose } from "../core/matrix.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { forwardFft, halfLength, inverseFftInPlace, type Spectrum } from "../numeric/fft.ts";
import { frequencyOf } from "../numeric/spectrum.ts";
import type { Lattice } from "../structure/lattice.ts";
import type { Components } from "./components.ts";
import type { GridShape, VolumetricGrid } from "./volumetric-grid.ts";

/** The factor for a wave, from its |G|² in 1/Å² and the squared modulus of its coefficient. */
export type Gain = (gSquared: number, power: number) => number;

/** |G|² in 1/Å² for G = m · B. */
export function squaredWaveNumber(
  lattice: Pick<Lattice, "reciprocalMatrix">,
): (m1: number, m2: number, m3: number) => number {
  const reciprocal = lattice.reciprocalMatrix;
  const [[g11, g12, g13], [, g22, g23], [, , g33]] = multiply(reciprocal, transpose(reciprocal));
  return (m1, m2, m3) =>
    m1 * (g11 * m1 + 2 * (g12 * m2 + g13 * m3)) + m2 * (g22 * m2 + 2 * g23 * m3) + g33 * m3 * m3;
}

/** The transform, refusing unknown values: a single one would spread to every coefficient. */
export function spectrumOf(values: Float64Array, shape: GridShape, task?: TaskOptions): Spectrum {
  const spectrum = forwardFft(values, shape, task);
  checkFinite(values, spectrum.data[0]);
  return spectrum;
}

/** The mean tells whether all the values are finite. */
export function checkFinite(values: Float64Array, mean: number): void {
  if (Number.isFinite(mean)) return;
  const count = values.reduce((total, value) => total + Number(!Number.isFinite(value)), 0);
  throw new BravaisError(
    "missing-data",
    `a Fourier transform needs every value, but the grid has ${count} that ${count === 1 ? "is" : "are"} NaN or infinite`,
  );
}

/**
 * Multiplies each coefficient by its gain, in place. One at the edge of the band stands for waves
 * with +N/2 and with −N/2, whose |G| differ in an oblique cell, and gets the mean of the two gains.
 */
export function applyGain(
  { shape, data }: Spectrum,
  lattice: Pick<Lattice, "reciprocalMatrix">,
  gain: Gain,
  [firstPlane, endPlane] = [0, shape[2]],
): void {
  const [nx, ny, nz] = shape;
  const gSquared = squaredWaveNumber(lattice);
  const alias = (m: number, length: number) => (2 * m === length ? -m : m);
  const terms = halfLength(nx);
  for (let k = firstPlane, at = 2 * terms * ny * k; k < endPlane; k++) {
    for (let j = 0; j < ny; j++) {
      const m2 = frequencyOf(j, ny);
      const m3 = frequencyOf(k, nz);
      const rowAtEdge = 2 * j === ny || 2 * k === nz;
      for (let m1 = 0; m1 < terms; m1++, at += 2) {
        const power = data[at] * data[at] + data[at + 1] * data[at + 1];
        let factor = gain(gSquared(m1, m2, m3), power);
        if (rowAtEdge || 2 * m1 === nx) {
          factor += gain(gSquared(alias(m1, nx), alias(m2, ny), alias(m3, nz)), power);
          factor /= 2;
        }
        data[at] *= factor;
        data[at + 1] *= factor;
      }
    }
  }
}

/** Part `index` of a task in `count` equal parts, which reports in units of parts. */
export function partOf(task: TaskOptions, index: number, count: number): TaskOptions {
  return {
    onProgress: ({ done, total = 1 }) => {
      checkpoint(task, index + done / total, count);
    },
  };
}

/** Takes each component to Fourier space, through `edit`, and back. */
export function editSpectra(
  components: Components,
  shape: GridShape,
  edit: (spectrum: Spectrum) => Spectrum,
  task: TaskOptions,
): Components {
  const entries = Object.entries(components).map(([name, values], index, { length }) => {
    const spectrum = edit(spectrumOf(values, shape, partOf(task, 2 * index, 2 * length)));
    return [name, inverseFftInPlace(spectrum, partOf(task, 2 * index + 1, 2 * length))] as const;
  });
  return Object.fromEntries(entries);
}

/** Applies a gain to arrays that have the grid's shape and cell. */
export function filterComponents(
  { shape, structure }: VolumetricGrid,
  components: Components,
  gain: Gain,
  task: TaskOptions,
): Components {
  const filter = (spectrum: Spectrum) => {
    applyGain(spectrum, structure.lattice, gain);
    return spectrum;
  };
  return editSpectra(components, shape, filter, task);
}
