import type { Vector3 } from "../../core/vector.ts";

/** The state of a spin lattice at one temperature. */
export interface ThermalAverages {
  /** In K. */
  readonly temperature: number;
  /** In eV per spin, from that of complete disorder. */
  readonly energy: number;
  /** In Boltzmann's constant per spin. Classical spins approach 1 at 0 K. */
  readonly heatCapacity: number;
  /** Its standard error. */
  readonly heatCapacityError: number;
  /** ⟨|Σ e|⟩/N of the unit vectors: 1 if all are parallel. */
  readonly magnetization: number;
  /** ⟨Q⟩, the overlap with the pattern that orders first; for a Néel state, the staggered magnetisation. */
  readonly orderParameter: number;
  /** N (⟨Q²⟩ − ⟨Q⟩²)/kT, in 1/eV. */
  readonly susceptibility: number;
  /** 1 − ⟨Q⁴⟩/3⟨Q²⟩² */
  readonly binderCumulant: number;
  /** The share of Metropolis trials that were accepted. */
  readonly acceptance: number;
}

/** A Curie or Néel temperature. */
export interface OrderingTemperature {
  /** In K. */
  readonly temperature: number;
  /** In K: a crossing's standard error, or half the spacing of the temperatures around a peak. */
  readonly error: number;
  /** The peak is the fallback. The lattice's finite size moves it by several per cent. */
  readonly method: "binder-crossing" | "heat-capacity-peak";
}

export interface SpinMonteCarlo {
  /** Copies of the model's supercell. */
  readonly size: Vector3;
  /** Atoms without bonds are left out. */
  readonly spinCount: number;
  /** By rising temperature. */
  readonly points: readonly ThermalAverages[];
  /** Absent if the temperatures span no transition. */
  readonly ordering: OrderingTemperature | undefined;
  /** In K, from the pair tensors alone. It lies above the true transition, by about 40 % in simple cubic. */
  readonly meanFieldTemperature: number;
  readonly warnings: readonly string[];
}
