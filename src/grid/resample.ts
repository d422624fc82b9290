import { checkArgument } from "../core/errors.ts";
import type { TaskOptions } from "../core/progress.ts";
import type { Spectrum } from "../numeric/fft.ts";
import { resizeSpectrum } from "../numeric/spectrum.ts";
import { checkGrid, type GridShape, type VolumetricGrid } from "./volumetric-grid.ts";
import { editSpectra } from "./waves.ts";

/**
 * The same function on another count of points, by Fourier interpolation. A finer grid loses
 * nothing; a coarser one loses the waves that it cannot hold. The integral and the spin components
 * are kept. Near a cusp the values ring, so a density can turn negative and an ELF leave 0 to 1.
 * @example resampleGrid(elf, rho.shape)
 */
export function resampleGrid(
  grid: VolumetricGrid,
  shape: GridShape,
  options: TaskOptions = {},
): VolumetricGrid {
  checkGrid(grid);
  checkArgument(
    Array.isArray(shape) &&
      (shape.length as number) === 3 &&
      shape.every((n) => Number.isInteger(n) && n > 0),
    `a grid's shape is three positive whole numbers, not ${String(shape)}`,
  );
  if (shape.every((n, axis) => n === grid.shape[axis])) return grid;
  const resize = (spectrum: Spectrum) => resizeSpectrum(spectrum, shape);
  const values = editSpectra(grid.storedComponents, grid.shape, resize, options);

  return grid.with({ shape, values });
}
