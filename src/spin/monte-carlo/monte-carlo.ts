import { checkArgument } from "../../core/errors.ts";
import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import { Random } from "../../core/random.ts";
import { BOLTZMANN } from "../../core/units.ts";
import { vectorFrom, type Vector3 } from "../../core/vector.ts";
import { isCount } from "../../numeric/whole-numbers.ts";
import { meanOf } from "../../numeric/sum.ts";
import { checkModel, type SpinModel } from "../model.ts";
import { FINAL_LENGTH, cumulantOf, findCrossing, varianceErrorOf, varianceOf } from "./crossing.ts";
import { defaultSize, defaultTemperatures } from "./defaults.ts";
import { SpinLattice } from "./lattice.ts";
import { networkOf, type SpinNetwork } from "./network.ts";
import { judgeOrdering } from "./ordering.ts";
import { SAME_ORDER, orderingPattern, overlapWith, repeatsIn } from "./pattern.ts";
import type { SpinMonteCarlo, ThermalAverages } from "./result.ts";
import { Sampler, type Samples } from "./sampler.ts";

export interface SpinMonteCarloOptions extends TaskOptions {
  /** In K. By default about twenty, up to just above the mean-field transition. */
  readonly temperatures?: readonly number[] | undefined;
  /** Copies of the model's supercell along a, b and c. By default even, for about 1500 spins. */
  readonly size?: Vector3 | undefined;
  /** Measured at each temperature; 2000 by default. A sweep tries each spin once, and reflects it twice. */
  readonly sweeps?: number | undefined;
  /** Sweeps before those; a quarter as many by default. */
  readonly equilibration?: number | undefined;
  /** Leaves out longer bonds, in Å. */
  readonly cutoff?: number | undefined;
  /** The same seed gives the same run; 0 by default. */
  readonly seed?: number | undefined;
}

/** A run that begins below the transition is first cooled to there in this many steps. */
const COOLING_STEPS = 20;

/**
 * Classical Metropolis Monte Carlo on a model's pair tensors and one-site anisotropy, while cooling.
 * A lattice of half the size runs beside the main one, to find the ordering temperature.
 * @example runSpinMonteCarlo(model, { seed: 1 }).ordering?.temperature // K
 */
export function runSpinMonteCarlo(
  model: SpinModel,
  options: SpinMonteCarloOptions = {},
): SpinMonteCarlo {
  checkModel(model);
  const { sweeps = 2000, equilibration = Math.ceil(sweeps / 4), cutoff, seed = 0 } = options;
  checkArgument(
    isCount(sweeps) && sweeps >= 20,
    `sweeps must be a whole number of at least 20, not ${sweeps}`,
  );
  checkArgument(
    isCount(equilibration + 1),
    `equilibration must be a whole number, not ${equilibration}`,
  );
  const random = new Random(seed);
  const network = networkOf(model, cutoff);
  const { size = defaultSize(network, model.basis.structure) } = options;
  const { large, small, pattern } = latticesFor(network, size, random, options);
  const usual = defaultTemperatures(pattern);
  const temperatures = [...new Set(options.temperatures ?? usual)].sort((a, b) => b - a);
  checkArgument(
    temperatures.length > 0 && temperatures.every((t) => t > 0 && t < Infinity),
    "the temperatures must be positive, in K",
  );

  const total = (temperatures.length + (small ? FINAL_LENGTH + 2 : 0)) * (sweeps + equilibration);
  let done = 0;
  const samplerOf = (lattice: SpinLattice) => {
    const sampler = new Sampler(lattice, random, overlapWith(pattern, lattice), () => {
      checkpoint(options, lattice === large && done < total - 1 ? ++done : done, total);
    });
    const [hottest, first] = [Math.max(...usual), temperatures[0]];
    for (let step = 0; step < COOLING_STEPS && hottest > first; step++) {
      const temperature = hottest + ((first - hottest) * step) / COOLING_STEPS;
      sampler.equilibrate(temperature, Math.ceil(equilibration / COOLING_STEPS));
    }
    return (temperature: number, length = 1) => {
      sampler.equilibrate(temperature, equilibration);
      return sampler.measure(temperature, length * sweeps);
    };
  };
  const runLarge = samplerOf(large);
  const scan = temperatures.map((temperature) => runLarge(temperature)).reverse();
  const points = scan.map((samples) => averagesOf(samples, large.spinCount));

  let crossing;
  if (small && temperatures.length > 1) {
    const runSmall = samplerOf(small);
    const beside = temperatures.map((temperature) => runSmall(temperature)).reverse();
    crossing = findCrossing(
      scan.map((samples, n) => ({ large: samples, small: beside[n] })),
      small.spinCount / large.spinCount,
      (temperature, length) => ({
        large: runLarge(temperature, length),
        small: runSmall(temperature, length),
      }),
    );
  }
  checkpoint(options, total, total);
  const { ordering, warnings } = judgeOrdering({ network, large, small, points, crossing });
  return {
    size,
    spinCount: large.spinCount,
    points,
    ordering,
    meanFieldTemperature: -pattern.eigenvalue / (3 * BOLTZMANN),
    warnings: [...network.warnings, ...warnings],
  };
}

/** The small lattice is given only if one pattern of order suits both. */
function latticesFor(network: SpinNetwork, size: Vector3, random: Random, task: TaskOptions) {
  checkArgument(
    Array.from(size).length === 3 && size.every(isCount),
    `the size must be three positive whole numbers, not ${String(size)}`,
  );
  const loose = size.findIndex((count, axis) => count > 1 && !network.extends[axis]);
  checkArgument(
    loose < 0,
    `no bonds join the cells along ${"abc"[loose]}, so the size there must be 1`,
  );
  const halved = vectorFrom((axis) => Math.ceil(size[axis] / 2));
  const [cell, small, large] = [[1, 1, 1] as const, halved, size].map(
    (counts) => new SpinLattice(network, counts),
  );
  const own = orderingPattern(large, random, task);
  for (const lattice of small.spinCount < large.spinCount ? [cell, small] : []) {
    const pattern = orderingPattern(lattice, random, task);
    const isSame = Math.abs(pattern.eigenvalue / own.eigenvalue - 1) < SAME_ORDER;
    if (isSame && repeatsIn(pattern, large)) return { large, small, pattern };
  }
  return { large, small: undefined, pattern: own };
}

function averagesOf(samples: Samples, spinCount: number): ThermalAverages {
  const { temperature, energies, orders, magnetization, acceptance } = samples;
  const thermal = BOLTZMANN * temperature;
  const lengths = orders.map(Math.sqrt);
  return {
    temperature,
    energy: meanOf(energies) / spinCount,
    heatCapacity: varianceOf(energies) / thermal ** 2 / spinCount,
    heatCapacityError: varianceErrorOf(energies) / thermal ** 2 / spinCount,
    magnetization,
    orderParameter: meanOf(lengths),
    susceptibility: (spinCount * varianceOf(lengths)) / thermal,
    binderCumulant: cumulantOf(samples),
    acceptance,
  };
}
