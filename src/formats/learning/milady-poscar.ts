import { elementOfLabel } from "../../core/elements.ts";
import { checkArgument, checkChoice } from "../../core/errors.ts";
import type { Structure } from "../../structure/structure.ts";
import { readStructure } from "../poscar/header.ts";
import { parseWhole } from "../text/drive.ts";
import type { FileContent, ReadOptions } from "../text/input.ts";
import { hasNumbers, numbersIn, unexpected, words } from "../text/lines.ts";
import { checkLastRow } from "../text/rows.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";

export interface MiladyPoscarOptions extends ReadOptions {
  /** Milady's `iread_energy`: which of the first line's three energies counts; 2 by default. */
  readonly energyColumn?: 1 | 2 | 3 | undefined;
  /** Milady's `ref_energy_per_element`: by element, eV to take off that energy for each atom. */
  readonly energyOffsets?: Readonly<Record<string, number>> | undefined;
  /** What is positive in the file's stress; `tension` by default. Milady's own examples differ. */
  readonly stressSign?: "tension" | "compression" | undefined;
  /** The order of the file's shear stresses, such as `xy yz xz`; `yz xz xy` by default. */
  readonly shearOrder?: string | undefined;
}

/** A quantity is `undefined` if the file's first three digits say that it has none. */
export interface MiladyFrame {
  readonly structure: Structure;
  /** Of the whole cell, in eV. */
  readonly energy: number | undefined;
  /** Flat (3N), in eV/Å. */
  readonly forces: Float64Array | undefined;
  /** In eV/Å³, in the order xx yy zz yz xz xy, tension positive. */
  readonly stress: Float64Array | undefined;
  /** Those of the first line, in eV: the total, and that less either of two references. */
  readonly energies: readonly number[];
  /** Whether the calculation had spin, if the file says. */
  readonly magnetic: boolean | undefined;
  readonly warnings: readonly string[];
}

const SHEARS = ["yz", "xz", "xy"];

/**
 * Reads one configuration of a Milady database: a POSCAR with energies, forces and a stress.
 * @example parseMiladyPoscar(readFileSync("DB/01_110_000001.poscar"), { stressSign: "compression" })
 */
export function parseMiladyPoscar(
  content: FileContent,
  options: MiladyPoscarOptions = {},
): MiladyFrame {
  const { energyColumn = 2, stressSign = "tension", shearOrder = SHEARS.join(" ") } = options;
  checkChoice("the energy column", String(energyColumn), ["1", "2", "3"]);
  checkChoice("the stress's sign", stressSign, ["tension", "compression"]);
  const shears = words(shearOrder.toLowerCase()).map((pair) => pair.split("").sort().join(""));
  checkArgument(
    shears.toSorted().join() === "xy,xz,yz",
    `the shear order must name yz, xz and xy once each, not "${shearOrder}"`,
  );

  const { written, hasEnergy, ...frame } = parseWhole(scanMiladyPoscar, content, options);
  const sign = stressSign === "tension" ? 1 : -1;
  const places = [0, 1, 2, ...SHEARS.map((pair) => 3 + shears.indexOf(pair))];
  return {
    ...frame,
    energy: hasEnergy
      ? frame.energies[energyColumn - 1] - offsetOf(frame.structure, options)
      : undefined,
    stress: written && Float64Array.from(places, (place) => sign * written[place]),
  };
}

function offsetOf({ species }: Structure, { energyOffsets }: MiladyPoscarOptions): number {
  if (energyOffsets === undefined) return 0;
  return species.reduce((sum, symbol) => {
    checkArgument(
      Number.isFinite(energyOffsets[symbol]),
      `the energy offsets have none for ${symbol}`,
    );
    return sum + energyOffsets[symbol];
  }, 0);
}

export function* scanMiladyPoscar(scanner: Scanner) {
  const atoms = yield* readStructure(scanner, {});
  const { flags, symbols, energies } = headOf(scanner, atoms.title);
  const [hasEnergy, hasForces, hasStress] = flags;
  const structure = named(scanner, atoms, symbols);

  // Blocks that the digits disown are usually there, full of zeros, but may be left out.
  const { atomCount } = structure;
  const rows = yield* readRows(scanner, atomCount + 2);
  const forceRows = hasForces || rows.at(0)?.numbers.length === 3 ? rows.splice(0, atomCount) : [];
  for (let atom = 0; hasForces && atom < atomCount; atom++) {
    const row = forceRows.at(atom);
    if (!hasNumbers(row, 3) || row?.numbers.length !== 3)
      throw unexpected(scanner, row, `the force on atom ${atom + 1} of ${atomCount}`);
  }
  const stressRow = hasStress || rows.at(0)?.numbers.length === 6 ? rows.shift() : undefined;
  if (hasStress && (!hasNumbers(stressRow, 6) || stressRow?.numbers.length !== 6))
    throw unexpected(scanner, stressRow, "six stresses");
  const spinRow = rows.shift();
  const warnings = new Set<string>();
  if (spinRow === undefined) checkLastRow(scanner, warnings);
  else if (spinRow.numbers.length !== 1)
    throw unexpected(scanner, spinRow, "the spin flag: 0, 1 or 2");
  const spin = spinRow?.numbers[0];
  return {
    structure,
    hasEnergy,
    energies,
    forces: hasForces ? Float64Array.from(forceRows.flatMap(({ numbers }) => numbers)) : undefined,
    written: hasStress ? stressRow?.numbers : undefined,
    magnetic: spin === 1 || spin === 2 ? spin === 2 : undefined,
    warnings: [...warnings],
  };
}

function* readRows(scanner: Scanner, most: number): Reading<Line[]> {
  const rows: Line[] = [];
  for (let line; rows.length < most && (line = yield* scanner.readFilledLine());) rows.push(line);
  return rows;
}

/** The number after each symbol is a mass in the manual and an atomic number in files; it is not used. */
function headOf(scanner: Scanner, text: string) {
  const [digits = "", count, ...rest] = words(text);
  const pairs = rest.slice(0, 2 * Number(count));
  const symbols = pairs.filter((_, k) => k % 2 === 0);
  const energies = numbersIn(rest.slice(pairs.length).join(" "));
  const isValid =
    /^[01]{3}$/.test(digits) &&
    symbols.length > 0 &&
    symbols.every((symbol) => /^[a-z]/i.test(symbol)) &&
    energies.length === 3 &&
    energies.every(Number.isFinite);
  if (isValid) return { flags: digits.split("").map((digit) => digit === "1"), symbols, energies };
  const what =
    "three digits 0 or 1, the number of elements, a symbol and a number for each, and three energies";
  throw unexpected(scanner, { number: 1, text, numbers: [], rest: text }, what);
}

function named(scanner: Scanner, atoms: Structure, symbols: readonly string[]): Structure {
  const { types = [], speciesGroups } = atoms;
  const own = symbols.map((symbol) => elementOfLabel(symbol) ?? symbol);
  const species = types.map((type) => own[type]);
  const agrees = atoms.hasElements
    ? species.join() === atoms.species.join()
    : types.at(-1) === symbols.length - 1;
  if (agrees) return atoms.with({ species, title: "" });
  const others = atoms.hasElements
    ? speciesGroups.map(({ symbol }) => symbol).join(" ")
    : `${speciesGroups.length} counts`;
  throw scanner.error(`the first line names ${symbols.join(" ")}, but the atoms are of ${others}`, {
    line: 1,
  });
}
