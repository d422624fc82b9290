import { BravaisError } from "../../core/errors.ts";
import type { Matrix3 } from "../../core/matrix.ts";
import type { StridedArray } from "../../core/strided.ts";
import type { Bands, Dos } from "../../electronic/bands.ts";
import type { KPointPath } from "../../electronic/kpoint-path.ts";
import type { Structure } from "../../structure/structure.ts";
import type { TagValue } from "../xml/value.ts";

/** INCAR tags or parameters by their upper-case names, in VASP's own units. */
export type Tags = Readonly<Partial<Record<string, TagValue>>>;

/** One entry of the POTCAR. */
export interface AtomType {
  readonly symbol: string;
  readonly count: number;
  /** In amu. */
  readonly mass: number;
  /** ZVAL. */
  readonly valence: number;
  /** Such as `PAW_PBE Fe_pv 02Aug2007`. */
  readonly potential: string;
}

/** The further energies of a step of molecular dynamics, in eV. */
export interface DynamicsEnergies {
  readonly kinetic: number;
  readonly latticeKinetic: number;
  readonly thermostatPotential: number;
  readonly thermostatKinetic: number;
  /** The conserved sum. */
  readonly total: number;
}

/** A structure with its energies, forces and stress. Energies are in eV and equal those of OUTCAR. */
export interface IonicStep {
  readonly structure: Structure;
  /** Extrapolated to no smearing, σ → 0. */
  readonly energy: number;
  /** F, or TOTEN: the energy to which the forces belong. */
  readonly freeEnergy: number;
  readonly energyWithoutEntropy: number;
  /** F + PV, if the run applied a pressure (PSTRESS). */
  readonly enthalpy: number | undefined;
  /** Flat (3N), in eV/Å. */
  readonly forces: Float64Array;
  /** In eV/Å³, in the order xx yy zz yz xz xy, tension positive. */
  readonly stress: Float64Array | undefined;
  /** The stress as VASP prints it: compression positive, and not quite symmetric. */
  readonly stressKbar: Matrix3 | undefined;
  readonly dynamics: DynamicsEnergies | undefined;
  /** F after each electronic iteration, without any dispersion correction. */
  readonly electronicEnergies: readonly number[];
  /** Whether the electronic loop ended before NELM; unknown if there was no loop. */
  readonly converged: boolean | undefined;
  /** Whether a machine-learned force field predicted this step. */
  readonly machineLearned: boolean;
}

/** Each flag is `undefined` where it does not apply, or the steps were not read. */
export interface Convergence {
  /** Whether the last first-principles step's electronic loop ended before NELM. */
  readonly electronic: boolean | undefined;
  /** For a relaxation, whether it finished by meeting EDIFFG. */
  readonly ionic: boolean | undefined;
}

/** The results on the k-points of KPOINTS_OPT. */
export interface KpointsOptResults {
  readonly kpoints: KPointPath | undefined;
  readonly bands: Bands | undefined;
  readonly dos: Dos | undefined;
  /** In eV. */
  readonly fermiEnergy: number | undefined;
}

/** A dielectric tensor against photon energy. */
export interface DielectricFunction {
  /** VASP's comment, such as `density-density`. Without one, that comes before `current-current`. */
  readonly label: string | undefined;
  /** In eV. */
  readonly energies: Float64Array;
  /** [energy, 3, 3] */
  readonly real: StridedArray;
  /** [energy, 3, 3] */
  readonly imaginary: StridedArray;
}

export interface DielectricResults {
  /** In the order of the file. */
  readonly functions: readonly DielectricFunction[];
  /** The static tensor with the ions clamped, local fields included (`epsilon`). */
  readonly electronic: Matrix3 | undefined;
  /** The same with local fields in the random-phase approximation (`epsilon_rpa`). */
  readonly electronicRpa: Matrix3 | undefined;
  /** What the motion of the ions adds to it (`epsilon_ion`). */
  readonly ionic: Matrix3 | undefined;
  /** From a BSE run, [transition, 2]: the energy in eV and the strength. */
  readonly opticalTransitions: StridedArray | undefined;
}

/** The vibrations at Γ, in the order of the file. */
export interface NormalModes {
  /** An imaginary frequency is given as a negative one. */
  readonly frequenciesTHz: Float64Array;
  /** [mode, 3n]: unit eigenvectors of the hessian, so weighted by √m. */
  readonly eigenvectors: StridedArray;
}

/** What every vasprun.xml has, but a vaspout.h5 that was trimmed to a few results may lack. */
const ESSENTIALS = ["initialStructure", "structure", "kpoints"] as const;

/** The fields of a {@link Vasprun} that are not derived from others. */
export type VasprunData = Omit<
  Vasprun,
  "valences" | "initialStructure" | "structure" | "kpoints"
> & {
  readonly initialStructure: Structure | undefined;
  readonly structure: Structure | undefined;
  readonly kpoints: KPointPath | undefined;
};

/**
 * The content of a vasprun.xml or a vaspout.h5. What the file does not hold, or `include` left out, is `undefined`.
 * @example
 * const run = parseVasprun(bytes);
 * run.steps.at(-1)?.energy;
 * bandGap(run.bands);
 */
export class Vasprun {
  /** `vasp`, unless another program wrote the file. */
  declare readonly program: string | undefined;
  /** Such as `6.4.2` or `5.4.4.18Apr17-6-g9f103f2a35`. */
  declare readonly version: string | undefined;
  /** The tags as the user set them. */
  declare readonly incar: Tags;
  /** The values in force, defaults included. Of a name that recurs, the first. */
  declare readonly parameters: Tags;
  declare readonly atomTypes: readonly AtomType[];
  declare readonly initialStructure: Structure;
  /** The final structure; in a cut-off file, that of the last complete step. */
  declare readonly structure: Structure;
  /** Every complete step in the order of the file, machine-learned ones too. */
  declare readonly steps: readonly IonicStep[];
  declare readonly converged: Convergence;
  declare readonly kpoints: KPointPath;
  /** In eV. That of a line-mode run is unreliable. */
  declare readonly fermiEnergy: number | undefined;
  declare readonly bands: Bands | undefined;
  declare readonly dos: Dos | undefined;
  declare readonly kpointsOpt: KpointsOptResults | undefined;
  declare readonly dielectric: DielectricResults | undefined;
  /** [atom, field direction, displacement direction], in units of e. */
  declare readonly bornCharges: StridedArray | undefined;
  /** [3n, 3n] over the n atoms that move: −Φᵢⱼ/√(mᵢmⱼ) in eV/(Å² amu), with VASP's sign. */
  declare readonly hessian: StridedArray | undefined;
  declare readonly normalModes: NormalModes | undefined;
  /** Whether the file ends before the run did. */
  declare readonly truncated: boolean;
  declare readonly warnings: readonly string[];

  constructor(data: VasprunData) {
    Object.assign(this, data);
    // A made-up cell would give plausible wrong numbers, so a field that lacks one throws instead.
    for (const field of ESSENTIALS.filter((name) => data[name] === undefined)) {
      const refuse = () => {
        throw new BravaisError(
          "missing-data",
          `the file has no ${field === "kpoints" ? "cell" : "structure"}`,
        );
      };
      Object.defineProperty(this, field, { enumerable: false, get: refuse });
    }
  }

  /** ZVAL for each atom, as Bader analysis takes it. */
  get valences(): number[] {
    return this.atomTypes.flatMap(({ count, valence }) => new Array<number>(count).fill(valence));
  }
}
