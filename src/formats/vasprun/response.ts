import { matrixFromFlat } from "../../core/matrix.ts";
import { column, rowMajor, type StridedArray } from "../../core/strided.ts";
import type { Scanner } from "../text/scanner.ts";
import { childOf, type XmlElement } from "../xml/element.ts";
import type { Tag } from "../xml/markup.ts";
import type { VasprunSection } from "./options.ts";
import { vectorsOf } from "./structures.ts";
import type { DielectricFunction, DielectricResults, Vasprun } from "./vasprun.ts";

/** The frequency in THz of an oscillator with k/m = 1 eV/(Å² amu), by VASP's constants. */
const UNIT_FREQUENCY_THZ = 15.633302;

/** For each entry of a 3×3 tensor, its column in a row of energy, xx, yy, zz, xy, yz, zx. */
const TENSOR_COLUMNS = [1, 4, 6, 4, 2, 5, 6, 5, 3];

const DIELECTRIC_TABLES = ["epsilon", "epsilon_rpa", "epsilon_ion", "opticaltransitions"];

/** The section to which a response element belongs, if it is one. */
export function responseSection({ tag, attributes }: Tag): VasprunSection | undefined {
  const name = attributes.get("name") ?? "";
  if (tag === "dielectricfunction" || (tag === "varray" && DIELECTRIC_TABLES.includes(name)))
    return "dielectric";
  if (tag === "array" && name === "born_charges") return "bornCharges";
  return tag === "dynmat" ? "hessian" : undefined;
}

type Response = Pick<Vasprun, "dielectric" | "bornCharges" | "hessian" | "normalModes">;

/** Interprets the response elements of a run, given in the order of the file. */
export function responseOf(
  scanner: Scanner,
  elements: readonly XmlElement[],
  atomCount: number,
): Response {
  const bornCharges = elements.findLast(({ name }) => name === "born_charges")?.table?.values;
  if (bornCharges && bornCharges.shape.join() !== `${atomCount},3,3`) {
    throw scanner.error(
      `expected ${atomCount} × 3 × 3 Born charges, found ${bornCharges.shape.join(" × ")}`,
    );
  }
  return {
    dielectric: dielectricOf(scanner, elements),
    bornCharges,
    ...vibrationsOf(elements.findLast(({ tag }) => tag === "dynmat")),
  };
}

function dielectricOf(
  scanner: Scanner,
  elements: readonly XmlElement[],
): DielectricResults | undefined {
  const table = (wanted: string) => elements.findLast(({ name }) => name === wanted)?.table?.values;
  const tensor = (name: string) =>
    table(name) && matrixFromFlat(vectorsOf(scanner, table(name), 3, `tensor ${name}`));
  const functions = elements
    .filter(({ tag }) => tag === "dielectricfunction")
    .flatMap((element) => dielectricFunctionOf(scanner, element) ?? []);
  if (functions.length === 0 && !DIELECTRIC_TABLES.some(table)) return undefined;
  return {
    functions,
    electronic: tensor("epsilon"),
    electronicRpa: tensor("epsilon_rpa"),
    ionic: tensor("epsilon_ion"),
    opticalTransitions: table("opticaltransitions"),
  };
}

function dielectricFunctionOf(
  scanner: Scanner,
  element: XmlElement,
): DielectricFunction | undefined {
  const [real, imaginary] = ["real", "imag"].map(
    (part) => childOf(childOf(element, part), "array")?.table?.values,
  );
  if (!real || !imaginary) return undefined;
  const count = real.shape[0];
  if ([real, imaginary].some(({ shape }) => shape.join() !== `${count},7`)) {
    throw scanner.error(
      "the two parts of a dielectric function need the same number of rows of seven",
    );
  }
  const tensors = ({ data }: StridedArray) => {
    const values = new Float64Array(9 * count).map(
      (_, i) => data[7 * Math.floor(i / 9) + TENSOR_COLUMNS[i % 9]],
    );
    return rowMajor(values, [count, 3, 3]);
  };
  return {
    label: element.attributes.get("comment"),
    energies: column(real, 0).data,
    real: tensors(real),
    imaginary: tensors(imaginary),
  };
}

function vibrationsOf(dynmat: XmlElement | undefined): Pick<Response, "hessian" | "normalModes"> {
  const table = (name: string) => childOf(dynmat, "varray", name)?.table?.values;
  const inTerahertz = String(childOf(dynmat, "i", "unit")?.value).startsWith("THz");
  const unit = inTerahertz ? UNIT_FREQUENCY_THZ ** -2 : 1;
  const printed = table("hessian");
  const hessian = printed && { ...printed, data: printed.data.map((value) => unit * value) };

  const eigenvalues = childOf(dynmat, "v", "eigenvalues")?.value;
  const eigenvectors = table("eigenvectors");
  if (!Array.isArray(eigenvalues) || !eigenvectors) return { hessian, normalModes: undefined };
  const frequenciesTHz = Float64Array.from(
    eigenvalues as number[],
    (value) => Math.sign(0 - value) * UNIT_FREQUENCY_THZ * Math.sqrt(Math.abs(unit * value)),
  );
  return { hessian, normalModes: { frequenciesTHz, eigenvectors } };
}
