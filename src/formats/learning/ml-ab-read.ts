import { isElementSymbol } from "../../core/elements.ts";
import { matrixFrom } from "../../core/matrix.ts";
import { KILOBAR } from "../../core/units.ts";
import { vectorFrom } from "../../core/vector.ts";
import { spansVolume } from "../../structure/lattice.ts";
import { Structure } from "../../structure/structure.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import { readFrames, type RecoverOptions } from "../text/frames.ts";
import type { FileContent, FileStream } from "../text/input.ts";
import { unexpected, words } from "../text/lines.ts";
import { CUT_OFF_HINT } from "../text/number-block.ts";
import { checkLastRow } from "../text/rows.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import { SectionReader, VOIGT_OF_FILE, type Section } from "./ml-ab-blocks.ts";
import { massOf, type MlAb, type MlAbAtomType, type MlAbFrame } from "./ml-ab.ts";

/**
 * Reads VASP's ML_AB or ML_ABN, also as users' scripts write it.
 * @example fitPotential(parseMlAb(readFileSync("ML_AB")).frames)
 */
export function parseMlAb(content: FileContent, options: RecoverOptions = {}): MlAb {
  const parser = (scanner: Scanner) => scanMlAb(scanner, options);
  return parseWhole(parser, content, { ...options, acceptsCutOff: true });
}

/** {@link parseMlAb} for a stream. */
export function readMlAb(stream: FileStream, options: RecoverOptions = {}): Promise<MlAb> {
  const parser = (scanner: Scanner) => scanMlAb(scanner, options);
  return parseStream(parser, stream, { ...options, acceptsCutOff: true });
}

function* scanMlAb(scanner: Scanner, options: RecoverOptions): Reading<MlAb> {
  const warnings = new Set<string>();
  const sections = new SectionReader(scanner, warnings);
  const header = yield* sections.read();
  if (!sections.hasFrame) {
    const details = header.find("frameCount")
      ? ({ code: "truncated", hint: CUT_OFF_HINT } as const)
      : { hint: "Is this an ML_AB?" };
    throw scanner.error('there is no "Configuration num."', details);
  }

  const frames: MlAbFrame[] = [];
  const declared = header.optional("frameCount", 1)?.[0];
  function* readFrame(): Reading<boolean> {
    if (!sections.hasFrame) return false;
    const section = yield* sections.read();
    if (section.endsFile) checkLastRow(scanner, warnings);
    frames.push(frameOf(scanner, section));
    return true;
  }
  yield* readFrames(scanner, readFrame, options, warnings);

  if (declared !== undefined && declared !== frames.length) {
    const cause = `the header announces ${declared} configurations, and the file has ${frames.length}`;
    if (options.recover === false && declared > frames.length)
      throw scanner.error(cause, { code: "truncated", hint: CUT_OFF_HINT });
    warnings.add(cause);
  }
  const unknown = frames.filter(({ stress }) => stress === undefined).length;
  if (unknown > 0)
    warnings.add(
      `the stress of ${unknown} of ${frames.length} frames is all zeros, and is taken as unknown`,
    );
  return {
    atomTypes: atomTypesOf(scanner, header, frames, warnings),
    frames,
    warnings: [...warnings],
  };
}

function frameOf(scanner: Scanner, section: Section): MlAbFrame {
  const species = section.species();
  const cell = section.numbers("lattice", 9);
  const lattice = matrixFrom((row) => vectorFrom((axis) => cell[3 * row + axis]));
  if (!spansVolume(lattice)) {
    const line = section.need("lattice").title.number;
    throw scanner.error("the three lattice vectors lie in one plane", { line });
  }
  const title = section.find("name")?.lines.at(0)?.text;
  const charges = section.optional("charges", species.length);
  return {
    structure: new Structure({ lattice, species, cartesian: section.vectors("positions"), title }),
    energy: section.numbers("energy", 1)[0],
    forces: section.vectors("forces"),
    stress: stressOf(section),
    threshold: section.optional("threshold", 1)?.[0],
    charges: charges && Float64Array.from(charges),
  };
}

function stressOf(section: Section): Float64Array | undefined {
  const kbar = [...section.numbers("normal", 3), ...section.numbers("shear", 3)];
  if (kbar.every((value) => value === 0)) return undefined;
  const stress = new Float64Array(6);
  kbar.forEach((value, k) => (stress[VOIGT_OF_FILE[k]] -= value * KILOBAR));
  return stress;
}

function atomTypesOf(
  scanner: Scanner,
  header: Section,
  frames: readonly MlAbFrame[],
  warnings: Set<string>,
): MlAbAtomType[] {
  const present = new Set(
    frames.flatMap(({ structure }) => structure.speciesGroups.map(({ symbol }) => symbol)),
  );
  const listed = header.find("symbols");
  const symbols = listed?.lines.flatMap(({ text }) => words(text)) ?? [...present];
  const stranger = [...present].find((symbol) => !symbols.includes(symbol));
  if (stranger !== undefined) {
    const cause = `a configuration holds ${stranger}, which is not among the atom types`;
    throw scanner.error(cause, { line: listed?.title.number });
  }
  const [energies, masses] = [
    header.optional("referenceEnergies", symbols.length),
    header.optional("masses", symbols.length),
  ];
  return symbols.map((symbol, n) => {
    const block = header.blocks.find(
      ({ name, title }) => name === "basis" && words(title.text).at(-1) === symbol,
    );
    const entries = (block?.lines ?? []).map((line) => {
      const [frame, atom] = line.numbers.map((number) => number - 1);
      if ([frame, atom].every((index) => Number.isInteger(index) && index >= 0))
        return { frame, atom };
      throw unexpected(scanner, line, "the numbers of a configuration and of an atom");
    });
    const basis = entries.filter(
      ({ frame, atom }) => atom < (frames.at(frame)?.structure.atomCount ?? 0),
    );
    if (basis.length < entries.length)
      warnings.add(
        `${entries.length - basis.length} basis entries of ${symbol} name no atom of the file, and are left out`,
      );
    const mass = masses?.[n] ?? (isElementSymbol(symbol) ? massOf(symbol) : NaN);
    return { symbol, referenceEnergy: energies?.[n] ?? 0, mass, basis };
  });
}
