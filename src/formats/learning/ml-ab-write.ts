import { checkArgument } from "../../core/errors.ts";
import { KILOBAR } from "../../core/units.ts";
import { joinBlocks, printExponential } from "../text/write.ts";
import { TITLES, VOIGT_OF_FILE } from "./ml-ab-blocks.ts";
import { placeholderBasis, type MlAb, type MlAbFrame } from "./ml-ab.ts";

const MAX_NAME_LENGTH = 40;

/**
 * The text of an ML_AB, with every rule that VASP needs and every digit of each number.
 * @example writeFileSync("ML_AB", writeMlAb(createMlAb(frames)))
 */
export function writeMlAb(set: Pick<MlAb, "atomTypes" | "frames">): string {
  checkArgument("atomTypes" in set, "make frames into an ML_AB with createMlAb first");
  const { atomTypes, frames } = set;
  checkArgument(frames.length > 0, "an ML_AB needs at least one frame");
  checkArgument(
    new Set(frames.map(({ threshold }) => threshold === undefined)).size === 1,
    "either all frames of an ML_AB have a threshold (CTIFOR) or none",
  );
  const symbols = atomTypes.map(({ symbol }) => symbol);
  const bases = atomTypes.map(({ basis }) => (basis.length > 0 ? basis : placeholderBasis()));
  checkArgument(
    bases.flat().every(({ frame }) => frame < frames.length),
    "a basis entry names a frame that is not there; use createMlAb after leaving frames out",
  );
  const counts = frames.map((frame, n) => countsOf(frame, n, symbols));
  const most = (numbers: readonly number[]) => [whole(numbers.reduce((a, b) => Math.max(a, b)))];
  const header = [
    " 1.0 Version\n",
    block("*", TITLES.frameCount, [whole(frames.length)]),
    block("*", TITLES.mostTypes, [whole(symbols.length)]),
    block(
      "*",
      TITLES.symbols,
      inThrees(symbols.map((symbol) => ` ${symbol.padEnd(2)}`)).map((row) => `    ${row}`),
    ),
    block("*", TITLES.mostAtoms, most(frames.map(({ structure }) => structure.atomCount))),
    block("*", TITLES.mostOfType, most(counts.flatMap((own) => [...own.values()]))),
    block("*", TITLES.referenceEnergies, reals(atomTypes.map((type) => type.referenceEnergy))),
    block("*", TITLES.masses, reals(atomTypes.map(({ mass }) => mass))),
    block("*", TITLES.basisCounts, inThrees(bases.map(({ length }) => whole(length)))),
    ...bases.map((basis, n) =>
      block(
        "*",
        `${TITLES.basis} ${symbols[n]}`,
        basis.map(({ frame, atom }) => whole(frame + 1) + whole(atom + 1)),
      ),
    ),
  ];
  return joinBlocks([...header, ...frames.map((frame, n) => frameText(frame, n, counts[n]))]);
}

function countsOf({ structure, forces }: MlAbFrame, index: number, symbols: readonly string[]) {
  const counts = new Map<string, number>();
  checkArgument(
    forces.length === 3 * structure.atomCount,
    `frame ${index + 1} needs three forces for each atom`,
  );
  structure.species.forEach((symbol, atom, all) => {
    if (symbol !== all[atom - 1]) {
      checkArgument(
        symbols.includes(symbol) && !counts.has(symbol),
        `the atoms of frame ${index + 1} are not grouped by the atom types; use createMlAb`,
      );
    }
    counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
  });
  return counts;
}

function frameText(frame: MlAbFrame, index: number, counts: ReadonlyMap<string, number>): string {
  const { structure, energy, forces, stress, threshold, charges } = frame;
  const kbar = VOIGT_OF_FILE.map((k) => (stress ? -stress[k] / KILOBAR : 0));
  const name = structure.title.replace(/\s+/g, " ").replace(/^[-=* ]+/, "") || structure.formula;
  return [
    heading("*", `${TITLES.frame}${String(index + 1).padStart(7)}`),
    block("=", TITLES.name, [`     ${name.slice(0, MAX_NAME_LENGTH)}`]),
    block("=", TITLES.typeCount, [whole(counts.size)]),
    block("=", TITLES.atomCount, [whole(structure.atomCount)]),
    block(
      "*",
      TITLES.counts,
      [...counts].map(([symbol, count]) => `     ${symbol.padEnd(2)}${whole(count)}`),
    ),
    threshold === undefined ? "" : block("=", TITLES.threshold, reals([threshold])),
    block("=", TITLES.lattice, reals(structure.lattice.matrix.flat())),
    block("=", TITLES.positions, reals(structure.cartesian)),
    block("=", TITLES.energy, reals([energy])),
    block("=", TITLES.forces, reals(forces)),
    heading("=", TITLES.stress),
    block("-", TITLES.normal, reals(kbar.slice(0, 3))),
    block("-", TITLES.shear, reals(kbar.slice(3))),
    charges === undefined ? "" : block("=", TITLES.charges, Array.from(charges, real)),
  ].join("");
}

const heading = (rule: string, title: string) => `${rule.repeat(50)}\n     ${title}\n`;

function block(rule: string, title: string, lines: readonly string[]): string {
  return `${heading(rule, title)}${"-".repeat(50)}\n${lines.join("\n")}\n`;
}

const whole = (number: number) => ` ${String(number).padStart(9)}`;

function real(value: number): string {
  if (!Number.isFinite(value)) checkArgument(false, `an ML_AB cannot hold ${value}`);
  return printExponential(value, 16).toUpperCase().padStart(26);
}

const reals = (values: ArrayLike<number>) => inThrees(Array.from(values, real));

function inThrees(fields: readonly string[]): string[] {
  return Array.from({ length: Math.ceil(fields.length / 3) }, (_, row) =>
    fields.slice(3 * row, 3 * row + 3).join(""),
  );
}
