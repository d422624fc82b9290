// Magesty's coefficient XML, in its present layout and the older one.

import { ParseError } from "../../core/errors.ts";
import { matrixFromFlat } from "../../core/matrix.ts";
import { MAX_DEGREE_SUM } from "../../spin/basis.ts";
import { accumulate, tensorSize, widthOf } from "../../spin/coupling.ts";
import type { SpinBasis, SpinBasisFunction, SpinModel, SpinTerm } from "../../spin/model.ts";
import { spansVolume } from "../../structure/lattice.ts";
import { Structure } from "../../structure/structure.ts";
import { translationsAmong } from "../../structure/symmetry/search.ts";
import { parseWhole } from "../text/drive.ts";
import type { FileContent, ReadOptions } from "../text/input.ts";
import { scanModelTree, type ModelNode } from "./model-tree.ts";

/** The tensors of each coupling, by {@link couplingKey}. */
type Couplings = ReadonlyMap<string, readonly Float64Array[]>;

/** In Å: Magesty's default, for the older files that do not tell theirs. */
const DEFAULT_TOLERANCE = 1e-3;

/**
 * Reads a spin model from Magesty's XML, such as `scecoeffs.xml` or `jphi.xml`.
 * @example pairInteractions(parseSpinModel(readFileSync("scecoeffs.xml")))
 */
export function parseSpinModel(content: FileContent, options: ReadOptions = {}): SpinModel {
  const root = parseWhole(scanModelTree, content, options);
  const basis = basisOf(root.child("System"));
  if (root.all("JPhi").length === 0) {
    throw new ParseError("the file holds a basis, but no coefficients", {
      code: "missing-data",
      source: options.name,
      hint: "Fit the basis to an EMBSET first.",
    });
  }
  const fitted: ModelNode = root.child("JPhi");
  fitted.check((fitted.attributes.get("unit") ?? "eV") === "eV", "must be in eV");
  const values = fitted.numbered("jphi", "salc_index", basis.functions.length);
  return {
    basis,
    referenceEnergy: fitted.child("ReferenceEnergy").numbers(1)[0],
    coefficients: Float64Array.from(values, (node) => node.numbers(1)[0]),
  };
}

/** Reads the basis of such a file, which need not have coefficients. */
export function parseSpinBasis(content: FileContent, options: ReadOptions = {}): SpinBasis {
  return basisOf(parseWhole(scanModelTree, content, options).child("System"));
}

function basisOf(system: ModelNode): SpinBasis {
  const structure = structureOf(system);
  const symmetry: ModelNode = system.child("Symmetry");
  const tolerance = symmetry.attributes.has("tolerance_sym")
    ? symmetry.numbers(1, "tolerance_sym")[0]
    : DEFAULT_TOLERANCE;
  symmetry.check(tolerance > 0, "needs a positive tolerance_sym");
  const list = system.all("SCEBasisSet").at(0) ?? system.child("SCEBasis");
  const couplings = couplingsIn(system.child("AngularMomentumCouplings"));
  const functions = list
    .numbered("SALC", "index", list.integer("num_salc"))
    .map((node) => functionOf(node, couplings, structure.atomCount));
  return {
    structure,
    tolerance,
    isotropic:
      list.attributes.get("isotropy") !== "false" &&
      functions.every(({ angularMomentum }) => angularMomentum === 0),
    translations: translationsOf(symmetry, structure, tolerance),
    functions,
  };
}

function structureOf(system: ModelNode): Structure {
  const atomCount = system.child("NumberOfAtoms").integer();
  const atoms = system.child("Positions").numbered("pos", "atom_index", atomCount);
  const vectors: ModelNode = system.child("LatticeVector");
  const lattice = matrixFromFlat(
    ["a1", "a2", "a3"].flatMap((tag) => vectors.child(tag).numbers(3)),
  );
  vectors.check(spansVolume(lattice), "spans no volume");
  const [a, b, c] = system.child("Periodicity").integers(3).map(Boolean);
  return new Structure({
    lattice,
    species: atoms.map((atom: ModelNode) => {
      const name = atom.attributes.get("element");
      atom.check(name !== undefined, "has no attribute element");
      return name;
    }),
    fractional: atoms.map((atom) => atom.numbers(3)),
    periodic: [a, b, c],
  });
}

function translationsOf(symmetry: ModelNode, structure: Structure, tolerance: number) {
  const list: ModelNode = symmetry.child("Translations");
  const anchor = list.child("map").integer("atom");
  const targets = list
    .all("map")
    .filter((node) => node.integer("atom") === anchor)
    .sort((a, b) => a.integer("trans") - b.integer("trans"))
    .map((node) => node.integer() - 1);
  const count = symmetry.child("NumberOfTranslations").integer();
  list.check(targets.length === count, `has ${targets.length} translations, not ${count}`);
  list.check(
    targets.every((atom) => atom in structure.species),
    "names an atom that is not there",
  );
  // A shift that is measured between two atoms carries their errors too.
  const translations = translationsAmong(
    structure,
    targets,
    Math.max(4 * tolerance, DEFAULT_TOLERANCE),
  );
  list.check(translations !== undefined, "does not take the atoms into each other");
  return translations;
}

function couplingKey(node: ModelNode, total: number): string {
  const [degrees, path] = ["ls", "Lseq"].map((name) => node.integers(undefined, name).join(" "));
  return `ls="${degrees}" Lseq="${path}" Lf="${total}"`;
}

function couplingsIn(list: ModelNode): Couplings {
  return new Map(
    list.all("Coupling").map((node: ModelNode) => {
      const [degrees, total] = [node.integers(undefined, "ls"), node.integer("Lf")];
      node.check(
        degrees.length > 0 && degrees.every((l) => l >= 1 && l <= MAX_DEGREE_SUM),
        `needs degrees from 1 to ${MAX_DEGREE_SUM} in ls`,
      );
      const tensors = node
        .numbered("Mf", "index", widthOf(total))
        .map((part) => Float64Array.from(part.child("coeff_tensor").numbers(tensorSize(degrees))));
      return [couplingKey(node, total), tensors];
    }),
  );
}

function functionOf(salc: ModelNode, couplings: Couplings, atomCount: number): SpinBasisFunction {
  const [siteCount, angularMomentum] = [salc.integer("body"), salc.integer("Lf")];
  const [entries, count] = [salc.all("basis"), salc.integer("num_basis")];
  salc.check(
    entries.length === count && count > 0,
    `has ${entries.length} <basis>, and num_basis is ${count}`,
  );
  // Entries that differ only in the path of their coupling make one term.
  const terms = new Map<string, SpinTerm>();
  entries.forEach((node: ModelNode) => {
    const atoms = node.integers(siteCount, "atoms").map((atom) => atom - 1);
    node.check(
      new Set(atoms).size === siteCount && atoms.every((atom) => atom >= 0 && atom < atomCount),
      `needs different atoms from 1 to ${atomCount}`,
    );
    const [degrees, multiplicity] = [node.integers(siteCount, "ls"), node.integer("multiplicity")];
    const tensors = couplings.get(couplingKey(node, angularMomentum));
    node.check(tensors !== undefined, `has no <Coupling ${couplingKey(node, angularMomentum)}>`);
    const key = String([atoms, degrees, multiplicity]);
    const term = terms.get(key) ?? {
      atoms,
      degrees,
      multiplicity,
      tensor: new Float64Array(tensors[0].length),
    };
    node.numbers(tensors.length).forEach((weight, m) => {
      accumulate(term.tensor, tensors[m], weight);
    });
    terms.set(key, term);
  });
  return { siteCount, angularMomentum, terms: [...terms.values()] };
}
