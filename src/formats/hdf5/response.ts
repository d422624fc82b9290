import { element, isElementSymbol } from "../../core/elements.ts";
import { matrixFromFlat } from "../../core/matrix.ts";
import { column, permuteAxes, rowMajor, type StridedArray } from "../../core/strided.ts";
import type {
  DielectricFunction,
  DielectricResults,
  NormalModes,
  Vasprun,
} from "../vasprun/vasprun.ts";
import type { Context } from "./context.ts";
import type { Hdf5File } from "./file.ts";
import type { Atoms } from "./structures.ts";

const GROUP = "results/linear_response";
const FUNCTION = "_dielectric_function";

/** These two share their energies, and come first as in vasprun.xml. */
const OPTICS = ["density_density", "current_current"];

/** The frequency of a quantum of 1 eV, e/h, exact in the SI. */
const ELECTRONVOLT_THZ = 241.7989242084918;

export function responseOf(
  context: Context,
  atoms: Atoms | undefined,
): Pick<Vasprun, "dielectric" | "bornCharges" | "hessian" | "normalModes"> {
  const { file, sections } = context;
  return {
    dielectric: sections.has("dielectric") ? dielectricOf(file) : undefined,
    bornCharges: sections.has("bornCharges")
      ? file.array(`${GROUP}/born_charges`, [atoms?.count, 3, 3])
      : undefined,
    hessian: sections.has("hessian") ? hessianOf(context, atoms) : undefined,
    normalModes: sections.has("hessian") ? normalModesOf(file) : undefined,
  };
}

function dielectricOf(file: Hdf5File): DielectricResults | undefined {
  const [electronic, ionic] = ["electron", "ion"].map((part) => {
    const tensor = file.array(`${GROUP}/${part}_dielectric_tensor`, [3, 3]);
    return tensor && matrixFromFlat(tensor.data);
  });
  const stored = file
    .names(GROUP)
    .filter((name) => name.endsWith(FUNCTION))
    .map((name) => name.slice(0, -FUNCTION.length));
  const functions = [...new Set([...OPTICS, ...stored])].flatMap(
    (method) => dielectricFunctionOf(file, method) ?? [],
  );
  if (!electronic && !ionic && functions.length === 0) return undefined;
  return { functions, electronic, electronicRpa: undefined, ionic, opticalTransitions: undefined };
}

function dielectricFunctionOf(file: Hdf5File, method: string): DielectricFunction | undefined {
  const path = `${GROUP}/${method}${FUNCTION}`;
  // Lists of energies have such names too, as has the scalar function at a finite wave vector.
  if (file.shape(path)?.length !== 4) return undefined;
  const prefix = OPTICS.includes(method) ? "" : `${method}_`;
  const energies = file.numbers(`${GROUP}/${prefix}energies${FUNCTION}`);
  const values = energies && file.array(path, [3, 3, energies.length, 2]);
  if (!energies || !values) return undefined;
  const [real, imaginary] = [0, 1].map((part) => permuteAxes(column(values, part), [2, 0, 1]));
  return { label: method.replaceAll("_", "-"), energies, real, imaginary };
}

/** The file has −Φ in eV/Å² over the free coordinates; vasprun.xml divides it by √(mᵢmⱼ). */
function hessianOf(
  { file, warnings }: Context,
  atoms: Atoms | undefined,
): StridedArray | undefined {
  const path = `${GROUP}/force_constants`;
  const size = file.shape(path)?.at(0);
  const constants = file.array(path, [size, size])?.data;
  if (!size || !constants) return undefined;
  const all = (atoms?.atomTypes ?? []).flatMap(({ symbol, count, mass }) => {
    const standard = isElementSymbol(symbol) ? element(symbol).mass : NaN;
    return new Array<number>(3 * count).fill(mass || standard);
  });
  const isFree = atoms?.shared.selectiveDynamics?.flat();
  const masses = all.length === size ? all : all.filter((_, i) => isFree?.[i]);
  if (masses.length !== size || masses.includes(NaN)) {
    warnings.add("the force constants cannot be matched with masses, so there is no hessian");
    return undefined;
  }
  if (atoms?.atomTypes.some(({ mass }) => !mass)) {
    warnings.add("the hessian uses standard atomic weights, which can differ from the POTCAR's");
  }
  const weighted = constants.map((value, at) => {
    const [i, j] = [Math.floor(at / size), at % size];
    return (value + constants[j * size + i]) / 2 / Math.sqrt(masses[i] * masses[j]);
  });
  return rowMajor(weighted, [size, size]);
}

/** The frequencies are stored as complex energies in eV. */
function normalModesOf(file: Hdf5File): NormalModes | undefined {
  if (file.shape(`${GROUP}/dynmat/eigenvalues`)?.length !== 2) return undefined;
  const energies = file.array(`${GROUP}/dynmat/eigenvalues`, [undefined, 2]);
  const vectors = file.numbers(`${GROUP}/dynmat/eigenvectors`);
  if (!energies || !vectors || vectors.length % energies.shape[0] !== 0) return undefined;
  const [real, imaginary] = [0, 1].map((part) => column(energies, part).data);
  return {
    frequenciesTHz: real.map(
      (value, mode) => ELECTRONVOLT_THZ * (value - Math.abs(imaginary[mode])),
    ),
    eigenvectors: rowMajor(vectors, [real.length, vectors.length / real.length]),
  };
}
