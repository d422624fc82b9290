import { checkArgument, checkChoice } from "../../core/errors.ts";
import { checkpoint } from "../../core/progress.ts";
import { Random } from "../../core/random.ts";
import { indices } from "../../core/strided.ts";
import type { RowWeights } from "../../learning/fit/loss.ts";
import { byKind, type Kind } from "../../learning/fit/observations.ts";
import type { TrainingFrame } from "../../learning/frame.ts";
import type { WeightBounds } from "../../learning/search/class-weights.ts";
import { choose, type FrameSplit } from "../../learning/selection.ts";
import { parseWhole } from "../text/drive.ts";
import type { FileContent, ReadOptions } from "../text/input.ts";
import { numbersIn, unexpected, words } from "../text/lines.ts";
import { numberHint } from "../text/number-block.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import { parseMiladyPoscar, type MiladyPoscarOptions } from "./milady-poscar.ts";

/** One line of a db_model.in, for the files `<class>_<klm>_000001.poscar` and on. */
export interface MiladyEntry {
  readonly class: string;
  readonly klm: string;
  /** The number of files. */
  readonly total: number;
  /** How many of them train. */
  readonly selected: number;
  /** The number in the name of the first that trains, if the line has that column. */
  readonly start: number | undefined;
  readonly fitted: Readonly<Record<"energy" | "force" | "stress", boolean>>;
  /** Those of a plain fit, and the lower bounds of a search. They multiply squared errors. */
  readonly weights: Readonly<Record<"energy" | "force" | "stress", number>>;
  /** The upper bounds of a search. */
  readonly maxWeights: Readonly<Record<"energy" | "force" | "stress", number>> | undefined;
}

/** Progress is counted in files. */
export interface MiladySetOptions extends Omit<MiladyPoscarOptions, "name"> {
  /**
   * Which files of a line train: Milady's `selection_type` 1 to 4. By default a run from `start` where
   * a line has one, and else a `random` set.
   */
  readonly selection?: "first" | "last" | "random" | "start" | undefined;
  /** 0 by default. */
  readonly seed?: number | undefined;
}

/** Each line of db_model.in is a class named `<class>_<klm>`. */
export interface MiladySet extends FrameSplit {
  /** For `fitPotential` with the loss `milady-1`, `milady-2` or `milady-3`. */
  readonly groupWeights: Readonly<Record<string, RowWeights>>;
  /** For `optimizeWeights`. */
  readonly groupBounds: Readonly<Record<string, WeightBounds>>;
  readonly warnings: readonly string[];
}

/** A file's number has six digits. */
const MAX_FILES = 999_999;

const LOGICAL = /^\.?(t|f|true|false)\.?$/i;

const groupOfEntry = (entry: MiladyEntry) => `${entry.class}_${entry.klm}`;

/**
 * Reads Milady's db_model.in.
 * @example parseMiladyDatabase("01 110 20 15 T T F 1.d2 1.d0 1.d0\n")[0].weights.energy // 100
 */
export function parseMiladyDatabase(
  content: FileContent,
  options: ReadOptions = {},
): MiladyEntry[] {
  return parseWhole(scanDatabase, content, options);
}

function* scanDatabase(scanner: Scanner): Reading<MiladyEntry[]> {
  const entries = new Map<string, MiladyEntry>();
  for (let line; (line = yield* scanner.readFilledLine());) {
    const entry = entryOf(scanner, line);
    const group = groupOfEntry(entry);
    if (entries.has(group)) throw scanner.error(`${group} is listed twice`, { line: line.number });
    entries.set(group, entry);
  }
  if (entries.size === 0)
    throw scanner.error("the file lists no class", { hint: "Is this a db_model.in?" });
  return [...entries.values()];
}

function entryOf(scanner: Scanner, line: Line): MiladyEntry {
  const [name = "", klm = "", ...rest] = words(line.text);
  const at = rest.findIndex((word) => LOGICAL.test(word));
  const [counts, letters, tail] = [rest.slice(0, at), rest.slice(at, at + 3), rest.slice(at + 3)];
  const weights = numbersIn(tail.join(" "));
  const isValid =
    numberHint(line.text.split(/[#!]/, 1)[0]) === undefined &&
    /^\w+ \w+$/.test(`${name} ${klm}`) &&
    (at === 2 || at === 3) &&
    counts.every((word) => /^\d+$/.test(word)) &&
    letters.every((word) => LOGICAL.test(word)) &&
    (tail.length === 3 || tail.length === 6) &&
    weights.length === tail.length &&
    weights.every((weight) => weight >= 0 && weight < Infinity);
  if (!isValid)
    throw unexpected(
      scanner,
      line,
      "class, KLM, total, selected, three of T or F, and three or six weights",
    );

  const [total, selected] = counts.map(Number);
  const start = at === 3 ? Number(counts[2]) : undefined;
  if (total > MAX_FILES || start === 0 || (start ?? 1) + selected - 1 > total) {
    const from = start === undefined ? "" : ` from number ${start} on`;
    throw scanner.error(`${selected} of ${total} files cannot be selected${from}`, {
      line: line.number,
    });
  }
  const three = <T>([energy, force, stress]: readonly T[]) => ({ energy, force, stress });
  return {
    class: name,
    klm,
    total,
    selected,
    start,
    fitted: three(letters.map((word) => /^\.?t/i.test(word))),
    weights: three(weights),
    maxWeights: weights.length === 6 ? three(weights.slice(3)) : undefined,
  };
}

/**
 * The training and test frames of a Milady database. A frame keeps a quantity only if both its file
 * and its line of db_model.in allow it.
 * @param contentOf - Gives the content of a file such as `01_110_000001.poscar`.
 * @example
 * const { training, groupWeights } = miladyTrainingSet(entries, (name) => readFileSync(`DB/${name}`));
 * fitPotential(training, { loss: "milady-1", groupWeights });
 */
export function miladyTrainingSet(
  entries: readonly MiladyEntry[],
  contentOf: (name: string) => FileContent,
  options: MiladySetOptions = {},
): MiladySet {
  const random = new Random(options.seed ?? 0);
  const [training, test]: TrainingFrame[][] = [[], []];
  const warnings: string[] = [];
  const fileCount = entries.reduce((sum, { total }) => sum + total, 0);
  for (const entry of entries) {
    const group = groupOfEntry(entry);
    const chosen = new Set(selectedFiles(entry, options, random));
    for (const n of indices(entry.total)) {
      const name = `${group}_${String(n + 1).padStart(6, "0")}.poscar`;
      const file = parseMiladyPoscar(contentOf(name), { ...options, name, onProgress: undefined });
      warnings.push(...file.warnings.map((warning) => `${name}: ${warning}`));
      const ifFitted = <T>(kind: Kind, value: T) => (entry.fitted[kind] ? value : undefined);
      (chosen.has(n) ? training : test).push({
        structure: file.structure,
        energy: ifFitted("energy", file.energy),
        forces: ifFitted("force", file.forces),
        stress: ifFitted("stress", file.stress),
        group,
        info: { file: name },
      });
      checkpoint(options, training.length + test.length, fileCount);
    }
  }

  const trained = new Set(
    training.flatMap(({ energy, forces, stress, group }) =>
      (energy ?? forces ?? stress) === undefined ? [] : group,
    ),
  );
  const byGroup = <T>(valueOf: (entry: MiladyEntry) => T) =>
    Object.fromEntries(
      entries
        .filter((entry) => trained.has(groupOfEntry(entry)))
        .map((entry) => [groupOfEntry(entry), valueOf(entry)]),
    );
  return {
    training,
    test,
    groupWeights: byGroup(({ weights }) => weights),
    groupBounds: byGroup(({ weights, maxWeights }): WeightBounds =>
      maxWeights ? byKind((kind) => [weights[kind], maxWeights[kind]] as const) : {},
    ),
    warnings,
  };
}

/** Counted from 0. */
function selectedFiles(entry: MiladyEntry, options: MiladySetOptions, random: Random): number[] {
  const { total, selected, start } = entry;
  const { selection = start === undefined ? "random" : "start" } = options;
  checkChoice("the selection", selection, ["first", "last", "random", "start"]);
  if (selection !== "start") return choose(indices(total), selected, selection, random);
  checkArgument(
    start !== undefined,
    `the line of ${groupOfEntry(entry)} has no column for the start`,
  );
  return indices(selected).map((n) => start - 1 + n);
}
