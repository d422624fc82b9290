// EMBSET, Magesty's training set: for each configuration an energy, and each atom's moment and field.

import { vectorAt } from "../../core/vector.ts";
import { checkConfigurations, type SpinConfiguration } from "../../spin/configuration.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import type { FileContent, FileStream, ReadOptions } from "../text/input.ts";
import { endsInStump, unexpected } from "../text/lines.ts";
import { CUT_OFF_HINT } from "../text/number-block.ts";
import { checkLastRow } from "../text/rows.ts";
import { isBlank, type Line, type Reading, type Scanner } from "../text/scanner.ts";
import { joinBlocks, printExponential, printFixed } from "../text/write.ts";

const UNITS =
  "energy unit = eV, magmom unit = Bohr magneton, magnetic field unit = eV/Bohr magneton";

/** The comment above a configuration: its number, its source and the units. */
const HEADING = /^#\s*\d+\s*,(.*?),\s*energy\sunit/i;

/**
 * Reads an EMBSET. Fields are in eV/μB, also in older files whose comments say tesla.
 * @example parseEmbset(readFileSync("EMBSET")).map(({ energy }) => energy)
 */
export function parseEmbset(content: FileContent, options: ReadOptions = {}): SpinConfiguration[] {
  return parseWhole(scanEmbset, content, options);
}

/** {@link parseEmbset} for a stream. */
export function readEmbset(
  stream: FileStream,
  options: ReadOptions = {},
): Promise<SpinConfiguration[]> {
  return parseStream(scanEmbset, stream, options);
}

interface Entry {
  readonly start: Line;
  readonly source: string | undefined;
  readonly moments: number[];
  readonly fields: number[];
}

function* scanEmbset(scanner: Scanner): Reading<SpinConfiguration[]> {
  const configurations: SpinConfiguration[] = [];
  let entry: Entry | undefined;
  let source: string | undefined;
  for (let line; (line = yield* scanner.readLine());) {
    const { numbers, rest } = line;
    const isPlain = (rest === "" || rest.startsWith("#")) && numbers.every(Number.isFinite);
    if (isBlank(line)) source = HEADING.exec(line.text)?.[1].trim() ?? source;
    else if (isPlain && numbers.length === 1 && !endsInStump(scanner)) {
      if (entry) configurations.push(finish(scanner, entry, configurations, false));
      [entry, source] = [{ start: line, source, moments: [], fields: [] }, undefined];
    } else if (entry === undefined) {
      throw unexpected(scanner, line, "an energy alone on its line", "Is this an EMBSET?");
    } else {
      const atom = entry.moments.length / 3 + 1;
      if (!isPlain || numbers.length !== 7 || numbers[0] !== atom) {
        throw unexpected(scanner, line, `the number ${atom} with that atom's moment and field`);
      }
      checkLastRow(scanner, new Set());
      entry.moments.push(numbers[1], numbers[2], numbers[3]);
      entry.fields.push(numbers[4], numbers[5], numbers[6]);
    }
  }
  if (entry === undefined) throw unexpected(scanner, undefined, "the first configuration");
  return [...configurations, finish(scanner, entry, configurations, true)];
}

function finish(
  scanner: Scanner,
  { start, source, moments, fields }: Entry,
  earlier: readonly SpinConfiguration[],
  isLast: boolean,
): SpinConfiguration {
  const expected = earlier.at(0)?.moments.length ?? moments.length;
  if (moments.length === 0 || moments.length !== expected) {
    const isCutOff = isLast && moments.length <= expected;
    const first = earlier.length > 0 ? `, but the first has ${expected / 3}` : "";
    throw scanner.error(
      `configuration ${earlier.length + 1} has ${moments.length / 3} atoms${first}`,
      { line: start.number, ...(isCutOff && { code: "truncated", hint: CUT_OFF_HINT }) },
    );
  }
  return {
    energy: start.numbers[0],
    moments: Float64Array.from(moments),
    fields: Float64Array.from(fields),
    source,
  };
}

/**
 * Writes an EMBSET in Magesty's layout: energies to 10⁻⁵ eV, moments to 10⁻⁷ μB, and fields with
 * six digits.
 * @example writeFileSync("EMBSET", writeEmbset(configurations.slice(0, 20)))
 */
export function writeEmbset(configurations: readonly SpinConfiguration[]): string {
  checkConfigurations(configurations);
  return joinBlocks(
    configurations.map(({ energy, moments, fields, source = "unknown" }, index) => {
      const name = source.replace(/[\p{Cc}\u2028\u2029]/gu, " ");
      let text = `# ${index + 1}, ${name}, ${UNITS}\n${printFixed(energy, 5)}\n`;
      for (let atom = 0; 3 * atom < moments.length; atom++) {
        const moment = vectorAt(moments, atom).map((m) => printFixed(m, 7).padStart(12));
        const field = vectorAt(fields, atom).map((b) => printExponential(b, 5).padStart(14));
        text += `${String(atom + 1).padStart(7)}  ${moment.join(" ")}  ${field.join(" ")}\n`;
      }
      return text;
    }),
  );
}
