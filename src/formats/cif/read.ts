import { BravaisError, ParseError } from "../../core/errors.ts";
import type { Lattice } from "../../structure/lattice.ts";
import { Structure, type Occupancy } from "../../structure/structure.ts";
import { decodeText } from "../text/bytes.ts";
import { parseWhole } from "../text/drive.ts";
import type { FileContent, ReadOptions } from "../text/input.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import { parseBlocks, type Block } from "./blocks.ts";
import { FULL_SITE, expandAtoms, type Site } from "./expand.ts";
import { hasAtoms, listedAtoms } from "./sites.ts";
import { symmetryCandidates } from "./symmetry.ts";
import { formulaOf, latticeOf } from "./values.ts";

export interface CifOptions extends ReadOptions {
  /** The name after `data_`, or an index among the blocks with atoms. The first by default. */
  readonly block?: string | number | undefined;
  /** A symbol or number such as `"P1"` or `"Fd-3m:2"`, in place of what the file says. */
  readonly spaceGroup?: string | number | undefined;
  /** Scales down the occupancies of a site that add up to over 1, which is otherwise an error. */
  readonly rescaleOccupancies?: boolean | undefined;
}

/**
 * Reads a CIF, and fills the cell by its symmetry. Shared or partly empty sites go into
 * `occupancies`, and each site's label into `properties.label`.
 * @example writePoscar(parseCif(readFileSync("quartz.cif")))
 */
export function parseCif(content: FileContent, options: CifOptions = {}): Structure {
  const block = chooseBlock(
    parseBlocks(parseWhole(readText, content, options), options.name),
    options,
  );
  const lattice = latticeOf(block);
  const sites = fillCell(block, lattice, options);
  const shares = sites.map((site) => occupancyOf(block, site, options));
  const species = shares.map((share) =>
    Object.keys(share).reduce((main, symbol) => (share[symbol] > share[main] ? symbol : main)),
  );
  const isOrdered = shares.every(
    (share, n) => Object.keys(share).length === 1 && share[species[n]] > 1 - 1e-6,
  );
  const label = sites.map(
    ({ atoms }, n) => atoms.filter(({ element }) => element === species[n])[0].label,
  );
  return new Structure({
    title: block.item("_chemical_name_common")?.text ?? block.name,
    lattice,
    species,
    fractional: sites.map(({ position }) => position),
    occupancies: isOrdered ? undefined : shares,
    properties: { label },
  });
}

function* readText(scanner: Scanner): Reading<string> {
  let text = "";
  while (yield* scanner.require()) {
    text += decodeText(scanner.bytes, scanner.position);
    scanner.position = scanner.bytes.length;
  }
  return text;
}

function chooseBlock(blocks: readonly Block[], { block: wanted = 0, name }: CifOptions): Block {
  const first = wanted === 0 ? blocks.find(hasAtoms) : undefined;
  if (first) return first; // whatever is wrong with the later ones
  const filled = blocks.filter(hasAtoms);
  if (filled.length === 0) {
    const hint = "Is it cut off, or of another format?";
    throw new ParseError("the file has no _atom_site_fract_x, and so no atoms", {
      source: name,
      hint,
    });
  }
  const chosen = filled.find(
    (block, index) => index === wanted || block.name.toLowerCase() === String(wanted).toLowerCase(),
  );
  if (chosen) return chosen;
  const names = filled.map((block) => block.name).join(", ");
  throw new BravaisError(
    "missing-data",
    `there is no block ${wanted}; those with atoms are ${names}`,
  );
}

/** Of two origins, that one is taken which alone gives the file's multiplicities or formula. */
function fillCell(block: Block, lattice: Lattice, { spaceGroup }: CifOptions): Site[] {
  const atoms = listedAtoms(block, lattice);
  if (atoms.length === 0) throw block.error("the block has only dummy atoms and empty sites");
  const candidates = symmetryCandidates(block, lattice, spaceGroup);
  const cells = candidates.map(({ operations }) => expandAtoms(atoms, operations, lattice));
  if (cells.length === 1) return cells[0];

  const countOf = (sites: readonly Site[], weight: (atom: Site["atoms"][0]) => number) =>
    sites.flatMap((site) => site.atoms).reduce((sum, atom) => sum + weight(atom), 0);
  const hasMultiplicities = (sites: readonly Site[]) =>
    atoms.every((atom) => atom.multiplicity === countOf(sites, (other) => Number(other === atom)));
  const formula = [...formulaOf(block)].filter(([symbol]) => symbol !== "H"); // often not located
  const stated = Number(block.item("_cell_formula_units_z")?.text);
  const hasFormula = (sites: readonly Site[]) => {
    const units = formula.map(
      ([symbol, count]) =>
        countOf(sites, (atom) => (atom.element === symbol ? atom.occupancy : 0)) / count,
    );
    return units.every((z) => Math.abs(z / (stated || units[0]) - 1) < 0.02);
  };
  const decided = [hasMultiplicities, hasFormula]
    .map((test) => cells.filter(test))
    .find((passing) => passing.length === 1);
  if (decided) return decided[0];
  const names = candidates.map(({ name }) => `"${name}"`).join(" or ");
  const hint = `Pass the option spaceGroup: ${names}. The second has an inversion centre at the origin.`;
  throw block.error(
    "the space group has two origins, and the block does not say which",
    undefined,
    hint,
  );
}

function occupancyOf(block: Block, { atoms }: Site, { rescaleOccupancies }: CifOptions): Occupancy {
  const total = atoms.reduce((sum, { occupancy }) => sum + occupancy, 0);
  if (total > FULL_SITE && !rescaleOccupancies) {
    const labels = atoms.map(({ label }) => label).join(" and ");
    const hint = "The option rescaleOccupancies scales it to 1.";
    throw block.error(
      `the site of ${labels} has an occupancy of ${total.toFixed(3)}`,
      atoms[0].at,
      hint,
    );
  }
  const shares: Record<string, number> = {};
  for (const { element, occupancy } of atoms) {
    shares[element] = (element in shares ? shares[element] : 0) + occupancy / Math.max(total, 1);
  }
  return shares;
}
