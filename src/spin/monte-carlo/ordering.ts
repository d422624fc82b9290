// Which ordering temperature a run supports, if any.

import type { SpinLattice } from "./lattice.ts";
import type { SpinNetwork } from "./network.ts";
import type { OrderingTemperature, ThermalAverages } from "./result.ts";

interface Evidence {
  readonly network: SpinNetwork;
  readonly large: SpinLattice;
  readonly small: SpinLattice | undefined;
  readonly points: readonly ThermalAverages[];
  readonly crossing: Omit<OrderingTemperature, "method"> | undefined;
}

/** The heat capacity of a paramagnet falls from 1 at 0 K; a peak must rise clearly above that. */
const LEAST_PEAK = 1.2;

/** A crossing with a greater share of error, or farther from the peak, deserves a second look. */
const LARGE_ERROR = 0.02;
const FAR_FROM_PEAK = 0.2;

export function judgeOrdering({ network, large, small, points, crossing }: Evidence): {
  ordering?: OrderingTemperature;
  warnings: string[];
} {
  if (points.length === 1) return { warnings: [] };
  const { dimension } = network;
  if (dimension < 2 || (dimension === 2 && large.isHeisenberg && large.anisotropy === 0)) {
    const what = ["finite clusters", "chains", "isotropic layers"][dimension];
    return { warnings: [`the bonds form ${what}, which do not order above 0 K`] };
  }
  const peak = peakOf(points);
  if (crossing) {
    const { temperature, error } = crossing;
    const warnings = [];
    if (error > LARGE_ERROR * temperature)
      warnings.push("the ordering temperature is noisy; run more sweeps");
    if (
      peak &&
      Math.abs(peak.temperature - temperature) > FAR_FROM_PEAK * temperature + peak.error
    ) {
      warnings.push(
        `the heat capacity peaks at ${peak.temperature.toPrecision(3)} K, far from the ordering temperature; try a larger size`,
      );
    }
    return { ordering: { ...crossing, method: "binder-crossing" }, warnings };
  }
  if (peak === undefined) return { warnings: ["no transition was found among these temperatures"] };
  const cause = small
    ? "the cumulants of the two lattices do not cross"
    : "no lattice of half this size holds the same order";
  return {
    ordering: { ...peak, method: "heat-capacity-peak" },
    warnings: [
      `${cause}, so the ordering temperature is only the peak of the heat capacity; try another size`,
    ],
  };
}

/** The top of the parabola through the highest point and its two neighbours. */
function peakOf(points: readonly ThermalAverages[]) {
  const at = points.reduce(
    (best, { heatCapacity }, n) => (heatCapacity > points[best].heatCapacity ? n : best),
    0,
  );
  if (at === 0 || at === points.length - 1 || points[at].heatCapacity < LEAST_PEAK)
    return undefined;
  const [left, right] = [at - 1, at].map((n) => {
    const [a, b] = [points[n], points[n + 1]];
    const slope = (b.heatCapacity - a.heatCapacity) / (b.temperature - a.temperature);
    return { middle: (a.temperature + b.temperature) / 2, slope };
  });
  const spacing = right.middle - left.middle;
  return {
    temperature: left.middle + (spacing * left.slope) / (left.slope - right.slope),
    error: spacing / 2,
  };
}
