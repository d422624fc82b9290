import type { ParseErrorDetails } from "../../core/errors.ts";
import type { StridedArray } from "../../core/strided.ts";
import type { VasprunOptions } from "./options.ts";

export type BandWindows = Pick<VasprunOptions, "bandWindow" | "energyWindow" | "energyZero">;

/**
 * The bands that both windows leave: from the first that enters them up to, not including, the one
 * after the last. If there is none, a warning says so.
 * @param energies - [spin, k, band], row-major.
 */
export function bandRange(
  energies: StridedArray,
  fermiEnergy: number | undefined,
  { bandWindow = [0, Infinity], energyWindow, energyZero = fermiEnergy }: BandWindows,
  warnings: Set<string>,
  error: (cause: string, details: ParseErrorDetails) => Error,
): [from: number, to: number] | undefined {
  let [from, to] = [bandWindow[0], Math.min(bandWindow[1], energies.shape[2])];
  if (energyWindow) {
    if (energyZero === undefined) {
      throw error("no Fermi energy comes before the projections", {
        code: "missing-data",
        hint: "Give energyZero with energyWindow.",
      });
    }
    const { lowest, highest } = bandExtremes(energies);
    const enters = (_: number, band: number) =>
      highest[band] - energyZero >= energyWindow[0] && lowest[band] - energyZero <= energyWindow[1];
    from = Math.max(from, lowest.findIndex(enters));
    to = Math.min(to, lowest.findLastIndex(enters) + 1);
  }
  if (from < to) return [from, to];
  warnings.add("no band lies in the window, so no projections were kept");
  return undefined;
}

function bandExtremes({ data, shape }: StridedArray): Record<"lowest" | "highest", Float64Array> {
  const bands = shape[2];
  const lowest = new Float64Array(bands).fill(Infinity);
  const highest = new Float64Array(bands).fill(-Infinity);
  data.forEach((energy, index) => {
    if (energy < lowest[index % bands]) lowest[index % bands] = energy;
    if (energy > highest[index % bands]) highest[index % bands] = energy;
  });
  return { lowest, highest };
}
