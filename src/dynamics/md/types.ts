import type { Matrix3 } from "../../core/matrix.ts";
import type { TaskOptions } from "../../core/progress.ts";
import type { Geometry } from "../../potentials/calculator.ts";
import type { Structure } from "../../structure/structure.ts";

/** What is held beside the number of atoms: volume or pressure, and energy, temperature or enthalpy. */
export type Ensemble = "nve" | "nvt" | "npt" | "nph";

/** Both sample the canonical ensemble. */
export type Thermostat = "nose-hoover" | "langevin";

/** Both give the right mean volume; only `mtk` (Martyna, Tobias and Klein) gives its fluctuations. */
export type Barostat = "mtk" | "berendsen";

/** The physics of a run. An option that the ensemble does not use is an error. */
export interface DynamicsSetup {
  readonly ensemble: Ensemble;
  /** In fs. */
  readonly timeStep: number;
  /**
   * In K: the thermostat's, and that of velocities that are drawn. A list is a ladder, with `steps`
   * steps at each; without a thermostat, the velocities are rescaled at each new one.
   */
  readonly temperature?: number | readonly number[] | undefined;
  /** At each temperature. */
  readonly steps?: number | undefined;
  /** `nose-hoover` by default. */
  readonly thermostat?: Thermostat | undefined;
  /** In fs; 100 by default, and longer is looser. Langevin's friction is its inverse. */
  readonly thermostatTime?: number | undefined;
  /** Of the Nosé-Hoover chain; 3 by default. */
  readonly chainLength?: number | undefined;
  /** Hydrostatic; 0 by default. */
  readonly pressureGPa?: number | undefined;
  /** `mtk` by default. */
  readonly barostat?: Barostat | undefined;
  /** In fs; 1000 by default, and longer is looser. */
  readonly barostatTime?: number | undefined;
  /** What the Berendsen barostat takes the material's to be; 0.01 by default. */
  readonly compressibilityPerGPa?: number | undefined;
  /** What a barostat varies along the periodic axes: the `volume` (by default) or the `full` cell. */
  readonly cell?: "volume" | "full" | undefined;
  /**
   * Whether to draw velocities or take the structure's. By default it is `given` if the structure
   * has any that are not zero, as in VASP.
   */
  readonly velocities?: "maxwell" | "given" | undefined;
  /** Start with no momentum. By default, drawn velocities lose theirs and given ones keep it. */
  readonly removeDrift?: boolean | undefined;
  /** Start a cluster or a wire with no angular momentum, and no drift; false by default. */
  readonly removeRotation?: boolean | undefined;
  /** In amu, by species or one for each atom; by default the structure's `masses`, or the elements'. */
  readonly masses?: Readonly<Record<string, number>> | ArrayLike<number> | undefined;
  /** The run has blown up when an atom moves farther than this in a step, in Å; 1 by default. */
  readonly maxDisplacement?: number | undefined;
  /** The same seed gives the same run; 0 by default. */
  readonly seed?: number | undefined;
}

export interface DynamicsOptions extends DynamicsSetup, TaskOptions {
  readonly steps: number;
  /** Steps between frames; 10 by default. The last step at each temperature is a frame too. */
  readonly interval?: number | undefined;
  /** How much farther than the cutoff neighbours are listed, in Å. It changes only the speed. */
  readonly skin?: number | undefined;
}

export interface ResumeDynamicsOptions extends TaskOptions {
  /** How many more steps; by default, what was left of the run. */
  readonly steps?: number | undefined;
  /** Steps between frames; by default as before. */
  readonly interval?: number | undefined;
}

/** How a run was set up, with the defaults filled in. */
export interface DynamicsSettings {
  readonly ensemble: Ensemble;
  /** In fs. */
  readonly timeStep: number;
  /** In K; empty if none was given. */
  readonly temperatures: readonly number[];
  /** At each temperature. */
  readonly steps: number;
  readonly thermostat?: ThermostatSettings | undefined;
  readonly barostat?: BarostatSettings | undefined;
  /** In amu, one for each atom. */
  readonly masses: Float64Array;
  /** The f of T = 2K/(f k), for the thermostat and the frames alike. */
  readonly degreesOfFreedom: number;
  /** In Å. */
  readonly maxDisplacement: number;
}

export interface ThermostatSettings {
  readonly kind: Thermostat;
  /** In fs. */
  readonly time: number;
  /** 0 for Langevin. */
  readonly chainLength: number;
}

export interface BarostatSettings {
  readonly kind: Barostat;
  /** In fs. */
  readonly time: number;
  readonly pressureGPa: number;
  readonly cell: "volume" | "full";
  /** Used by Berendsen's alone. */
  readonly compressibilityPerGPa: number;
}

/** What the thermostat and the barostat carry from step to step. */
export interface Baths {
  /** The frictions of the atoms' Nosé-Hoover chain, and of the cell's, in 1/fs. */
  readonly chain: readonly number[];
  readonly cellChain: readonly number[];
  /** In 1/fs, along each strain that the barostat allows. */
  readonly strainRates: readonly number[];
  /** The energy that the baths have taken, in eV, apart from their own kinetic energy. */
  readonly taken: number;
  /** In K. It sets the masses of the chains and of the cell. */
  readonly temperature: number;
}

/** What the run is compared with, to tell when it goes wrong. */
export interface Watch {
  readonly conserved: number;
  readonly peakKinetic: number;
  /** Whether the degrees of freedom take the momentum to stay zero. */
  readonly isAtRest: boolean;
}

/** What the next step needs beyond the frame's public fields. Checkpoints store it. */
export interface Carried {
  /** The barostat's strains and the constraints are made from it, and so always round alike. */
  readonly firstCell: Matrix3;
  readonly baths: Baths;
  readonly watch: Watch;
  readonly random: readonly number[];
  readonly listing?: Listing | undefined;
}

/** How a run listed its frames and its neighbours. */
export interface Listing {
  readonly interval: number;
  readonly lastStep: number;
  readonly skin?: number | undefined;
  readonly anchor?: Geometry | undefined;
}

/** One instant of a run, with all that is needed to go on from it. Energies are the cell's, in eV. */
export interface DynamicsFrame {
  /** 0 is the start. */
  readonly step: number;
  /** In fs. */
  readonly time: number;
  /** With velocities, and never wrapped into the cell. */
  readonly structure: Structure;
  /** The potential energy. */
  readonly energy: number;
  /** Flat (3N), in eV/Å, on fixed atoms too. */
  readonly forces: Float64Array;
  /** The potential's, without a kinetic part, in eV/Å³. */
  readonly stress: Float64Array;
  readonly kineticEnergy: number;
  /** The potential energy, plus PV at the barostat's pressure if there is one. */
  readonly enthalpy: number;
  /** Enthalpy and kinetic energy, plus all that the baths have taken. Its drift is the step's error. */
  readonly conservedEnergy: number;
  /** In K. */
  readonly temperature: number;
  /** In K: the rung of the ladder that the last step was on. */
  readonly targetTemperature: number | undefined;
  /** −tr σ/3 + 2K/(3V) */
  readonly pressureGPa: number;
  /** In Å³. */
  readonly volume: number;
  readonly settings: DynamicsSettings;
  /** Of the whole run so far. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly carried: Carried;
}
