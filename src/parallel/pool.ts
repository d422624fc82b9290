import type { BaderOptions, BaderPartition, BaderResult } from "../bader/result.ts";
import { checkArgument } from "../core/errors.ts";
import type { TaskOptions } from "../core/progress.ts";
import type {
  DynamicsFrame,
  DynamicsOptions,
  ResumeDynamicsOptions,
} from "../dynamics/md/types.ts";
import type { ForceConstants, ForceConstantsOptions } from "../dynamics/phonons/force-constants.ts";
import type { RelaxOptions, Relaxation } from "../dynamics/relax/types.ts";
import type { VaspGridOptions } from "../formats/grid/readers.ts";
import type { GridOptions } from "../formats/grid/vasp-grid.ts";
import type { FileStream } from "../formats/text/input.ts";
import {
  checkedGain,
  gaussianRecipe,
  lowPassRecipe,
  type GaussianFilterOptions,
  type LowPassFilterOptions,
} from "../grid/filters.ts";
import type { FilterFit, FitFilterOptions } from "../grid/fit-filter.ts";
import type { GridSpectrum } from "../grid/fourier-transform.ts";
import type { ApplyFilterOptions, DensityFilter, SmoothDensityOptions } from "../grid/smoothing.ts";
import type { VolumetricGrid } from "../grid/volumetric-grid.ts";
import type { FitOptions, PotentialFit, PreparedFit } from "../learning/fit/fit.ts";
import type { PrepareOptions } from "../learning/fit/prepare.ts";
import type { TrainingFrame } from "../learning/frame.ts";
import {
  chemicalProblem,
  type ChemicalWeightOptions,
  type ChemicalWeightSearch,
} from "../learning/search/channel-weights.ts";
import {
  classProblem,
  type ClassWeightOptions,
  type ClassWeightSearch,
} from "../learning/search/class-weights.ts";
import type { Potential } from "../potentials/potential.ts";
import type { Structure } from "../structure/structure.ts";
import { analyseOn, partitionOn } from "./bader.ts";
import { relaxOn, resumeOn, runOn } from "./dynamics.ts";
import {
  applyFilterOn,
  filterGrid,
  fitFilterOn,
  smoothOn,
  transformGrid,
  transformGridBack,
} from "./filters.ts";
import { fitOn, prepareOn } from "./fit.ts";
import { forceConstantsOn } from "./phonons.ts";
import { readGridOn } from "./reading.ts";
import { availableCores, hasWorkers, loadSpawn } from "./runtime.ts";
import { searchOn } from "./search.ts";
import { Workers } from "./workers.ts";

/** What {@link createPool} takes. */
export interface PoolOptions {
  /** How many threads share the work, counting the calling one. By default, one for each core. */
  readonly threads?: number | undefined;
  /**
   * Where you serve a copy of `dist/assets/worker.js`. Only a page whose content-security policy
   * forbids workers from `blob:` needs it.
   */
  readonly workerUrl?: string | URL | undefined;
}

const MAX_THREADS = 1024;

/**
 * Threads that share long calculations. Each method takes what the function of the same name takes,
 * and promises what that returns. Calls run one after another.
 */
export class Pool {
  /** Counting the calling thread. It is 1 in a runtime that has no workers. */
  readonly threads: number;
  readonly #workers: Workers;

  /** @internal */
  constructor(workers: Workers) {
    this.threads = workers.threads;
    this.#workers = workers;
  }

  // Grids

  /** Reads any of VASP's grid files, from a stream or whole. One thread reads a gzipped file. */
  readVaspGrid(stream: FileStream, options: VaspGridOptions = {}): Promise<VolumetricGrid> {
    return this.#workers.lend(options, (crew) => readGridOn(crew, stream, options));
  }

  /** Reads a CHGCAR, CHG, AECCAR or PARCHG as a density in e/Å³. */
  readChgcar(stream: FileStream, options: GridOptions = {}): Promise<VolumetricGrid> {
    return this.readVaspGrid(stream, { ...options, kind: "density" });
  }

  /** Reads a LOCPOT, in eV. */
  readLocpot(stream: FileStream, options: GridOptions = {}): Promise<VolumetricGrid> {
    return this.readVaspGrid(stream, { ...options, kind: "potential" });
  }

  /** Reads an ELFCAR. */
  readElfcar(stream: FileStream, options: GridOptions = {}): Promise<VolumetricGrid> {
    return this.readVaspGrid(stream, { ...options, kind: "elf" });
  }

  /** The Fourier transform of a grid's values. */
  fourierTransform(grid: VolumetricGrid, options: TaskOptions = {}): Promise<GridSpectrum> {
    return this.#workers.lend(options, (crew) => transformGrid(crew, grid, options));
  }

  /** The grid with these coefficients. */
  inverseFourierTransform(
    spectrum: GridSpectrum,
    options: TaskOptions = {},
  ): Promise<VolumetricGrid> {
    return this.#workers.lend(options, (crew) => transformGridBack(crew, spectrum, options));
  }

  /** The convolution with a normalised Gaussian; `sigma` is in Å. */
  gaussianFilter(grid: VolumetricGrid, options: GaussianFilterOptions): Promise<VolumetricGrid> {
    return this.#workers.lend(options, (crew) =>
      filterGrid(crew, grid, gaussianRecipe(options), options),
    );
  }

  /** Removes every wave above `cutoff`, in 1/Å. */
  lowPassFilter(grid: VolumetricGrid, options: LowPassFilterOptions): Promise<VolumetricGrid> {
    return this.#workers.lend(options, (crew) =>
      filterGrid(crew, grid, lowPassRecipe(options), options),
    );
  }

  /** Multiplies every wave by a factor for its |G| in 1/Å. Only the calling thread calls `gain`. */
  fourierFilter(
    grid: VolumetricGrid,
    gain: (waveNumber: number) => number,
    options: TaskOptions = {},
  ): Promise<VolumetricGrid> {
    return this.#workers.lend(options, (crew) =>
      filterGrid(crew, grid, checkedGain(gain), options),
    );
  }

  /** Fits the decay of a smooth density's waves. */
  fitFilter(reference: VolumetricGrid, options: FitFilterOptions = {}): Promise<FilterFit> {
    return this.#workers.lend(options, (crew) => fitFilterOn(crew, reference, options));
  }

  /** Filters a density, sets negative values to zero and restores the count of electrons. */
  applyFilter(
    target: VolumetricGrid,
    filter: DensityFilter,
    options: ApplyFilterOptions = {},
  ): Promise<VolumetricGrid> {
    return this.#workers.lend(options, (crew) => applyFilterOn(crew, target, filter, options));
  }

  /** Smooths a density with the filter that fits a reference. */
  smoothDensity(
    reference: VolumetricGrid,
    target: VolumetricGrid,
    options: SmoothDensityOptions = {},
  ): Promise<VolumetricGrid> {
    return this.#workers.lend(options, (crew) => smoothOn(crew, reference, target, options));
  }

  /** Divides a density among the atoms. Only the weight method uses more than one thread. */
  baderAnalysis(charge: VolumetricGrid, options: BaderOptions = {}): Promise<BaderResult> {
    return this.#workers.lend(options, (crew) => analyseOn(crew, charge, options));
  }

  /** {@link Pool.baderAnalysis} with a label for every grid point. */
  baderPartition(charge: VolumetricGrid, options: BaderOptions = {}): Promise<BaderPartition> {
    return this.#workers.lend(options, (crew) => partitionOn(crew, charge, options));
  }

  /** Ends the workers and frees their memory. Calls that are under way or come later reject. */
  close(): void {
    this.#workers.close();
  }

  // Atoms

  /**
   * Molecular dynamics, with the forces of a built-in potential shared out. Other calls on the pool
   * can be made between its frames.
   * @example for await (const frame of pool.runDynamics(copper, potential, options)) log(frame);
   */
  runDynamics(
    structure: Structure,
    potential: Potential,
    options: DynamicsOptions,
  ): AsyncGenerator<DynamicsFrame, void> {
    return runOn(this.#workers, structure, potential, options);
  }

  /** The frames that follow one, bit for bit if its run had as many threads. */
  resumeDynamics(
    frame: DynamicsFrame,
    potential: Potential,
    options: ResumeDynamicsOptions = {},
  ): AsyncGenerator<DynamicsFrame, void> {
    return resumeOn(this.#workers, frame, potential, options);
  }

  /** Moves the atoms, the cell or both to the nearest minimum of the enthalpy. */
  relax(
    structure: Structure,
    potential: Potential,
    options: RelaxOptions = {},
  ): Promise<Relaxation> {
    return this.#workers.lend(options, (crew) => relaxOn(crew, structure, potential, options));
  }

  /** Force constants by central differences, with the displacements shared out. */
  forceConstants(
    structure: Structure,
    potential: Potential,
    options: ForceConstantsOptions = {},
  ): Promise<ForceConstants> {
    return this.#workers.lend(options, (crew) =>
      forceConstantsOn(crew, structure, potential, options),
    );
  }

  // Learning

  /** Fits a linear ACE potential, with the frames shared out. */
  fitPotential(frames: readonly TrainingFrame[], options: FitOptions = {}): Promise<PotentialFit> {
    return this.#workers.lend(options, (crew) => fitOn(crew, frames, options));
  }

  /** The costly part of a fit. The methods of what it promises run on the calling thread. */
  prepareFit(frames: readonly TrainingFrame[], options: PrepareOptions = {}): Promise<PreparedFit> {
    return this.#workers.lend(options, (crew) => prepareOn(crew, frames, options));
  }

  /** Searches genetically for the weights of classes, with each generation shared out. */
  optimizeWeights(
    frames: readonly TrainingFrame[],
    options: ClassWeightOptions = {},
  ): Promise<ClassWeightSearch> {
    return this.#workers.lend(options, (crew) =>
      searchOn(crew, "class", classProblem(frames, options), frames, options),
    );
  }

  /** The same for the weights of the elements in the chemical channels. */
  optimizeChemicalWeights(
    frames: readonly TrainingFrame[],
    options: ChemicalWeightOptions = {},
  ): Promise<ChemicalWeightSearch> {
    return this.#workers.lend(options, (crew) =>
      searchOn(crew, "chemical", chemicalProblem(frames, options), frames, options),
    );
  }
}

/**
 * A pool of threads. Its workers start when they are first needed, and while idle they do not keep
 * a process alive.
 * @example
 * const pool = createPool({ threads: 4 });
 * const smooth = await pool.gaussianFilter(rho, { sigma: 0.3 });
 */
export function createPool(options: PoolOptions = {}): Pool {
  checkArgument(Object(options) === options, "give the pool's options as { threads }");
  const { threads = Math.min(availableCores(), MAX_THREADS), workerUrl } = options;
  checkArgument(
    Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS,
    `threads must be a whole number from 1 to ${MAX_THREADS}, not ${threads}`,
  );
  return new Pool(new Workers(hasWorkers() ? threads : 1, () => loadSpawn(workerUrl)));
}
