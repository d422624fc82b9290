// The Fourier tools of grid/, with their transforms shared out.

import type { TaskOptions } from "../core/progress.ts";
import type { Components } from "../grid/components.ts";
import { checkFilterOptions, planFit, type FitFilterOptions } from "../grid/fit-filter.ts";
import {
  checkSpectrum,
  inverseFourierTransform,
  type GridSpectrum,
} from "../grid/fourier-transform.ts";
import { gainFrom, type GainRecipe } from "../grid/gains.ts";
import {
  planFilter,
  type ApplyFilterOptions,
  type DensityFilter,
  type SmoothDensityOptions,
} from "../grid/smoothing.ts";
import { VolumetricGrid, checkGrid } from "../grid/volumetric-grid.ts";
import { applyGain, filterComponents, partOf, spectrumOf, type Gain } from "../grid/waves.ts";
import type { Crew } from "./crew.ts";
import { sharesFft, transform, transformBack, transformBackInPlace } from "./fourier.ts";

async function spectrumOn(crew: Crew, { values, shape }: VolumetricGrid, task: TaskOptions) {
  return sharesFft(crew, shape)
    ? transform(crew, values, shape, task)
    : spectrumOf(values, shape, task);
}

export async function transformGrid(
  crew: Crew,
  grid: VolumetricGrid,
  task: TaskOptions,
): Promise<GridSpectrum> {
  checkGrid(grid);
  const { structure, kind, componentName, shape, warnings } = grid;
  const { data: coefficients } = await spectrumOn(crew, grid, task);
  return { structure, kind, componentName, shape, coefficients, warnings };
}

export async function transformGridBack(crew: Crew, spectrum: GridSpectrum, task: TaskOptions) {
  checkSpectrum(spectrum);
  const { structure, kind, componentName, shape, coefficients, warnings } = spectrum;
  if (!sharesFft(crew, shape)) return inverseFourierTransform(spectrum, task);
  const values = await transformBack(crew, { shape, data: coefficients }, task);
  return new VolumetricGrid({ structure, kind, componentName, shape, values, warnings });
}

/** A gain that is a function cannot be sent, so the calling thread applies it alone. */
async function filterOn(
  crew: Crew,
  grid: VolumetricGrid,
  components: Components,
  gain: GainRecipe | Gain,
  task: TaskOptions,
): Promise<Components> {
  const { shape, structure } = grid;
  const isFunction = typeof gain === "function";
  if (!sharesFft(crew, shape))
    return filterComponents(grid, components, isFunction ? gain : gainFrom(gain), task);
  const { reciprocalMatrix } = structure.lattice;
  const entries = Object.entries(components);
  const stage = (index: number) => partOf(task, index, 2 * entries.length);
  for (const [index, entry] of entries.entries()) {
    const spectrum = await transform(crew, entry[1], shape, stage(2 * index));
    if (isFunction) applyGain(spectrum, structure.lattice, gain);
    const filter = isFunction ? undefined : { gain, reciprocalMatrix };
    entry[1] = await transformBackInPlace(crew, spectrum, filter, stage(2 * index + 1));
  }
  return Object.fromEntries(entries);
}

export async function filterGrid(
  crew: Crew,
  grid: VolumetricGrid,
  gain: GainRecipe | Gain,
  task: TaskOptions,
) {
  checkGrid(grid);
  return grid.with({ values: await filterOn(crew, grid, grid.storedComponents, gain, task) });
}

export async function fitFilterOn(
  crew: Crew,
  reference: VolumetricGrid,
  options: FitFilterOptions,
) {
  const fit = planFit(reference, options);
  return fit(await spectrumOn(crew, reference, options));
}

export async function applyFilterOn(
  crew: Crew,
  target: VolumetricGrid,
  filter: DensityFilter,
  options: ApplyFilterOptions,
) {
  const { given, gain, finish } = planFilter(target, filter, options);
  return finish(gain && (await filterOn(crew, target, given, gain, options)));
}

export async function smoothOn(
  crew: Crew,
  reference: VolumetricGrid,
  target: VolumetricGrid,
  options: SmoothDensityOptions,
) {
  checkFilterOptions(options);
  const fit = await fitFilterOn(crew, reference, { ...options, ...partOf(options, 0, 2) });
  return applyFilterOn(crew, target, fit, { ...options, ...partOf(options, 1, 2) });
}
