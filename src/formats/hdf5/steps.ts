import { matrixFromFlat } from "../../core/matrix.ts";
import type { StridedArray } from "../../core/strided.ts";
import type { Lattice } from "../../structure/lattice.ts";
import { Structure } from "../../structure/structure.ts";
import { electronicConvergence } from "../vasprun/convergence.ts";
import { numberTag } from "../vasprun/header.ts";
import { voigtStress } from "../vasprun/steps.ts";
import type { IonicStep } from "../vasprun/vasprun.ts";
import type { Context } from "./context.ts";
import type { Hdf5File, Shape } from "./file.ts";
import { STEPS, latticeFrom, type Atoms } from "./structures.ts";

const DEFAULT_NELM = 60;

/** The steps that are complete, and whether one more had begun. */
export function countSteps(file: Hdf5File): { count: number; isRagged: boolean } {
  const lengths = ["position_ions", "lattice_vectors", "energies", "forces"].flatMap(
    (name) => file.shape(`${STEPS}/${name}`)?.at(0) ?? [],
  );
  const count = lengths.length > 0 ? Math.min(...lengths) : 0;
  return { count, isRagged: lengths.some((length) => length > count) };
}

export function stepsOf(context: Context, atoms: Atoms): IonicStep[] {
  const { file, incar, warnings } = context;
  const { count } = countSteps(file);
  const series = (name: string, ...shape: Shape) => {
    const array = file.array(`${STEPS}/${name}`, [undefined, ...shape]);
    if (array === undefined || array.shape[0] >= count) return array;
    warnings.add(`${STEPS}/${name} has only ${array.shape[0]} of ${count} steps and was left out`);
    return undefined;
  };
  const [positions, cells] = [
    series("position_ions", atoms.count, 3),
    series("lattice_vectors", 3, 3),
  ];
  if (!positions || !cells) {
    if (count > 0) warnings.add("the ionic steps lack their positions or cells and were left out");
    return [];
  }
  const [forces, velocities] = ["forces", "ion_velocities"].map((name) =>
    series(name, atoms.count, 3),
  );
  const stresses = series("stress", 3, 3);
  const scales = file.numbers(`${STEPS}/scale`) ?? [1];
  const energiesAt = energyReader(file);
  const iterations = electronicLoops(file, count);
  const limit = numberTag(incar, "NELM") ?? (Object.keys(incar).length > 0 ? DEFAULT_NELM : 0);

  const steps: IonicStep[] = [];
  let lattice: Lattice | undefined;
  for (let step = 0; step < count; step++) {
    const scale = scales.at(step) ?? scales[0];
    const cell = latticeFrom(rowOf(cells, step).map((value) => scale * value));
    if (cell === undefined) {
      warnings.add("ionic steps without a usable cell were left out");
      continue;
    }
    if (!lattice?.equals(cell, 0)) lattice = cell;
    const stressKbar = stresses && matrixFromFlat(rowOf(stresses, step));
    const electronicEnergies = iterations.at(step) ?? [];
    steps.push({
      structure: new Structure({
        ...atoms.shared,
        lattice,
        fractional: rowOf(positions, step),
        velocities: velocities && rowOf(velocities, step),
      }),
      ...energiesAt(step),
      enthalpy: undefined,
      forces: forces ? rowOf(forces, step).slice() : new Float64Array(3 * atoms.count).fill(NaN),
      stress: stressKbar && voigtStress(stressKbar),
      stressKbar,
      electronicEnergies,
      converged: electronicConvergence(electronicEnergies.length, limit),
      machineLearned: false,
    });
  }
  warnOfDoubts(context, steps);
  return steps;
}

function rowOf({ data, stride }: StridedArray, row: number): Float64Array {
  return data.subarray(row * stride[0], (row + 1) * stride[0]);
}

/** The columns differ between a relaxation and dynamics, so each is found by how its tag ends. */
function energyReader(file: Hdf5File) {
  const tags = file.texts(`${STEPS}/energies_tags`) ?? [];
  const table =
    tags.length > 0 ? file.array(`${STEPS}/energies`, [undefined, tags.length]) : undefined;
  const columns = new Map(tags.map((tag, column) => [tag.split(" ").at(-1), column]));
  return (step: number) => {
    const entry = (ending: string) => {
      const column = columns.get(ending);
      return column === undefined ? undefined : table?.data[step * tags.length + column];
    };
    const kinetic = entry("EKIN");
    return {
      energy: entry("energy(sigma->0)") ?? NaN,
      freeEnergy: entry("TOTEN") ?? NaN,
      energyWithoutEntropy: entry("entropy") ?? NaN,
      dynamics:
        kinetic === undefined
          ? undefined
          : {
              kinetic,
              latticeKinetic: entry("EKIN_LAT") ?? 0,
              thermostatPotential: entry("ES") ?? 0,
              thermostatKinetic: entry("EPS") ?? 0,
              total: entry("ETOTAL") ?? NaN,
            },
    };
  };
}

/** For each step, F after each electronic iteration. VASP stores them from 6.5 on. */
function electronicLoops(file: Hdf5File, stepCount: number): number[][] {
  const labels = file.texts(`${STEPS}/oszicar_label`) ?? [];
  const [counter, energy] = [labels.indexOf("N"), labels.indexOf("E")];
  if (counter < 0 || energy < 0) return [];
  const rows = file.array(`${STEPS}/oszicar`, [undefined, labels.length])?.data ?? [];
  const loops: number[][] = [];
  for (let at = 0; at < rows.length; at += labels.length) {
    if (rows[at + counter] === 1) loops.push([]);
    loops.at(-1)?.push(rows[at + energy]);
  }
  // Machine-learned steps have no loop, and then it is not known whose the others are.
  return loops.length >= stepCount ? loops : [];
}

function warnOfDoubts({ incar, warnings }: Context, steps: readonly IonicStep[]): void {
  const fields = ["energy", "freeEnergy", "energyWithoutEntropy", "forces"] as const;
  const lacking = fields.filter((field) =>
    steps.some(({ [field]: value }) => (typeof value === "number" ? [value] : value).includes(NaN)),
  );
  if (lacking.length > 0) {
    warnings.add(`ionic steps have NaN for what the file does not hold: ${lacking.join(", ")}`);
  }
  if (steps.at(-1)?.stress?.every((value) => value === 0)) {
    warnings.add("the stress is exactly zero, as when VASP does not calculate it (ISIF = 0)");
  }
  if (numberTag(incar, "PSTRESS")) {
    warnings.add("the energies are as stored, and under PSTRESS they may include PV");
  }
  if (incar.ML_LMLFF === true) {
    warnings.add("the file does not mark its machine-learned steps, so none is flagged");
  }
}
