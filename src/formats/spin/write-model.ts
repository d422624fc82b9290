import { checkArgument } from "../../core/errors.ts";
import { vectorAt } from "../../core/vector.ts";
import { primitiveAtoms } from "../../spin/clusters.ts";
import { couplingsOf, innerProduct, widthOf, type Coupling } from "../../spin/coupling.ts";
import {
  checkModel,
  type SpinBasis,
  type SpinBasisFunction,
  type SpinModel,
} from "../../spin/model.ts";
import { speciesOf } from "../../spin/system.ts";
import { joinBlocks, printExponential } from "../text/write.ts";

/** The release of Magesty whose layout this is. */
const FORMAT_VERSION = "0.2.0";

type Attributes = Readonly<Record<string, string | number | boolean>>;

const escape = (text: string) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const reals = (values: ArrayLike<number>) =>
  Array.from(values, (x) => printExponential(x + 0, 16)).join(" ");

/** The lines of an element that holds a text, or other elements. */
function element(
  tag: string,
  attributes: Attributes,
  content: string | number | readonly string[][],
): string[] {
  const pairs = Object.entries(attributes).map(
    ([name, value]) => ` ${name}="${escape(String(value))}"`,
  );
  const start = `<${tag}${pairs.join("")}>`;
  if (typeof content !== "object") return [`${start}${content}</${tag}>`];
  return [start, ...content.flat().map((line) => `  ${line}`), `</${tag}>`];
}

function documentOf(...parts: string[][]): string {
  const root = element("Magesty", {}, [element("version", {}, FORMAT_VERSION), ...parts]);
  return joinBlocks(['<?xml version="1.0" encoding="UTF-8"?>', ...root].map((line) => `${line}\n`));
}

/**
 * Writes a spin model as Magesty's XML, with every digit.
 * @example writeFileSync("scecoeffs.xml", writeSpinModel(fit.model))
 */
export function writeSpinModel(model: SpinModel): string {
  checkModel(model);
  const fitted = element("JPhi", { unit: "eV" }, [
    element("ReferenceEnergy", {}, reals([model.referenceEnergy])),
    ...Array.from(model.coefficients, (j, n) => element("jphi", { salc_index: n + 1 }, reals([j]))),
  ]);
  return documentOf(systemElement(model.basis), fitted);
}

/** Writes such a file with no coefficients. */
export function writeSpinBasis(basis: SpinBasis): string {
  checkArgument(
    (basis as Partial<SpinBasis> | undefined)?.functions !== undefined,
    "expected a spin basis",
  );
  return documentOf(systemElement(basis));
}

function systemElement({ structure, tolerance, isotropic, translations, functions }: SpinBasis) {
  const { atomCount, lattice, periodic, species, fractional } = structure;
  const primitive = primitiveAtoms(translations);
  const used = new Map<Coupling, readonly number[]>();
  const salcs = functions.map((entry, n) => salcElement(entry, n + 1, used));
  const positions = species.map((name, atom) =>
    element("pos", { atom_index: atom + 1, element: name }, reals(vectorAt(fractional, atom))),
  );
  const maps = translations.flatMap((moved, n) =>
    primitive.map((atom) => element("map", { trans: n + 1, atom: atom + 1 }, moved[atom] + 1)),
  );
  const couplings = [...used].map(([coupling, degrees], n) =>
    couplingElement(coupling, degrees, n + 1),
  );
  return element("System", {}, [
    element("NumberOfAtoms", {}, atomCount),
    element("NumberOfElements", {}, speciesOf(structure).length),
    element(
      "LatticeVector",
      {},
      lattice.matrix.map((row, n) => element(`a${n + 1}`, {}, reals(row))),
    ),
    element("Periodicity", {}, periodic.map(Number).join(" ")),
    element("Positions", {}, positions),
    element("Symmetry", { tolerance_sym: tolerance }, [
      element("NumberOfTranslations", {}, translations.length),
      element("Translations", {}, maps),
    ]),
    element("SCEBasis", { isotropy: isotropic, num_salc: functions.length }, salcs),
    element("AngularMomentumCouplings", { num_couplings: used.size }, couplings),
  ]);
}

/** Adds the couplings that it names to `used`. */
function salcElement(
  { siteCount, angularMomentum, terms }: SpinBasisFunction,
  index: number,
  used: Map<Coupling, readonly number[]>,
): string[] {
  const entries: string[][] = [];
  for (const { atoms, degrees, multiplicity, tensor } of terms) {
    const square = innerProduct(tensor, tensor);
    let written = 0;
    for (const coupling of couplingsOf(degrees).filter(({ total }) => total === angularMomentum)) {
      const weights = Float64Array.from(coupling.tensors, (unit) => innerProduct(unit, tensor));
      const share = innerProduct(weights, weights);
      if (share < 1e-28 * square) continue;
      written += share;
      used.set(coupling, degrees);
      const attributes = {
        multiplicity,
        atoms: atoms.map((atom) => atom + 1).join(" "),
        ls: degrees.join(" "),
        Lseq: coupling.path.join(" "),
        index: entries.length + 1,
      };
      entries.push(element("basis", attributes, reals(weights)));
    }
    checkArgument(
      Math.abs(written - square) <= 1e-12 * square,
      `basis function ${index} has parts with another angular momentum than ${angularMomentum}`,
    );
  }
  return element(
    "SALC",
    { index, num_basis: entries.length, body: siteCount, Lf: angularMomentum },
    entries,
  );
}

function couplingElement(
  { path, total, tensors }: Coupling,
  degrees: readonly number[],
  index: number,
) {
  const attributes = {
    index,
    ls: degrees.join(" "),
    Lseq: path.join(" "),
    Lf: total,
    tensor_shape: degrees.map(widthOf).join(" "),
    Mf_size: tensors.length,
  };
  const parts = tensors.map((tensor, n) =>
    element("Mf", { value: n - total, index: n + 1 }, [element("coeff_tensor", {}, reals(tensor))]),
  );
  return element("Coupling", attributes, parts);
}
