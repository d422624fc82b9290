// The tables that a run with I_CONSTRAINED_M adds to its OSZICAR.

import { vectorFrom, type Vector3 } from "../../core/vector.ts";
import type { ConstrainedMoments } from "../../spin/constrained.ts";
import { parseWhole } from "../text/drive.ts";
import type { FileContent, ReadOptions } from "../text/input.ts";
import { endsInStump, numbersAfter, numbersIn, unexpected } from "../text/lines.ts";
import { CUT_OFF_HINT } from "../text/number-block.ts";
import { checkLastRow } from "../text/rows.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";

/** From 1000 on, an atom's number is printed as asterisks. */
const ROW = /^(\d+|\*+)[\s-](?!.*F\s*=)/i;
const OSZICAR_ENERGIES = /^(\d+|\*+)\s.*\bF\s*=/i;
const OUTCAR_CLOSING = /^FREE\s+ENERGIE\s+OF\s+THE\s+ION/i;

/** In eV per atom: about the error of a good fit. */
const LARGE_PENALTY = 1e-3;

interface Step {
  moments?: Line[];
  fields?: Line[];
  penalty?: string;
  isClosing?: boolean;
  freeEnergy?: number | undefined;
  energy?: number | undefined;
}

/**
 * Reads the moments and constraining fields of the last finished ionic step from an OSZICAR, or
 * from an OUTCAR that has the same tables.
 * @example parseConstrainedMoments(readFileSync("OSZICAR")).penaltyEnergy
 */
export function parseConstrainedMoments(
  content: FileContent,
  options: ReadOptions = {},
): ConstrainedMoments {
  return parseWhole(scanConstrained, content, options);
}

function* scanConstrained(scanner: Scanner): Reading<ConstrainedMoments> {
  const warnings = new Set<string>();
  let open: Step = {};
  let finished: Step | undefined;
  let table: Line[] | undefined;
  for (let line; (line = yield* scanner.readFilledLine());) {
    const { text } = line;
    if (table && ROW.test(text)) {
      if (table === finished?.fields) checkLastRow(scanner, warnings);
      table.push(line);
      continue;
    }
    if (table && table === finished?.fields && endsInStump(scanner) && /^\d+$/.test(text))
      throw unexpected(scanner, line, "an atom's field", CUT_OFF_HINT);
    table = undefined;
    if (/MW_int/i.test(text)) open.moments = table = [];
    // The fields follow the energies of their step.
    else if (/lambda\*MW_perp/i.test(text))
      (open.moments ? open : (finished ?? open)).fields = table = [];
    else if (/^E_p\s*=/i.test(text)) open.penalty = text;
    else if (OUTCAR_CLOSING.test(text)) open.isClosing = true;
    else if (OSZICAR_ENERGIES.test(text)) {
      if (endsInStump(scanner) && !/E0\s*=\s*\S+E[-+]\d\d/i.test(text))
        throw unexpected(scanner, line, "F= and E0=", CUT_OFF_HINT);
      const [freeEnergy, energy] = [/\bF\s*=/i, /E0\s*=/i].map((at) =>
        numbersAfter(text, at).at(0),
      );
      [finished, open] = [{ ...open, freeEnergy, energy }, {}];
    } else if (open.isClosing) {
      open.freeEnergy ??= numbersAfter(text, /TOTEN\s*=/i).at(0);
      open.energy = numbersAfter(text, /sigma->0\)\s*=/i).at(0);
      if (open.energy !== undefined) [finished, open] = [open, {}];
    }
  }
  if (finished && open.moments)
    warnings.add("the last ionic step is unfinished, so the one before it was taken");
  else if (finished && open.penalty) finished.penalty = open.penalty;
  return resultOf(scanner, finished, warnings);
}

function resultOf(scanner: Scanner, step: Step | undefined, warnings: Set<string>) {
  if (step === undefined) {
    const hint = "Is this the OSZICAR of a run that finished?";
    throw scanner.error("there is no line with F=", { code: "missing-data", hint });
  }
  const { moments = [], energy = NaN, freeEnergy = NaN, penalty = "" } = step;
  if (moments.length === 0) {
    const hint = "VASP prints it only with I_CONSTRAINED_M.";
    throw scanner.error("there is no table of moments (MW_int)", { code: "missing-data", hint });
  }
  if (!Number.isFinite(energy + freeEnergy))
    throw scanner.error("F or E0 of the last step is not a number");
  const rows = moments.map((line, atom) => {
    const { index = atom, values } = rowOf(scanner, line, 6);
    if (index !== atom) throw unexpected(scanner, line, `the moments of atom ${atom + 1}`);
    return values;
  });
  if (!step.fields?.length)
    warnings.add("there is no table of fields (lambda*MW_perp), so all are taken as zero");
  const penaltyEnergy = numbersAfter(penalty, /E_p\s*=/i).at(0);
  if (penaltyEnergy !== undefined && penaltyEnergy > LARGE_PENALTY * rows.length)
    warnings.add(`the penalty E_p is ${penaltyEnergy} eV, over 1 meV per atom; raise LAMBDA`);
  return {
    energy,
    freeEnergy,
    smoothedMoments: Float64Array.from(rows.flatMap((row) => row.slice(0, 3))),
    sphereMoments: Float64Array.from(rows.flatMap((row) => row.slice(3))),
    fields: fieldsOf(scanner, step.fields ?? [], rows.length),
    penaltyEnergy,
    lambda: numbersAfter(penalty, /lambda\s*=/i).at(0),
    warnings: [...warnings],
  };
}

/** An atom that is not constrained has no row. */
function fieldsOf(scanner: Scanner, lines: readonly Line[], atomCount: number): Float64Array {
  const fields = new Float64Array(3 * atomCount);
  let previous = -1;
  lines.forEach((line, row) => {
    const { index = lines.length === atomCount ? row : NaN, values } = rowOf(scanner, line, 3);
    if (!(index > previous && index < atomCount))
      throw unexpected(scanner, line, `the field of a further atom, up to number ${atomCount}`);
    fields.set(values, 3 * index);
    previous = index;
  });
  return fields;
}

function rowOf(scanner: Scanner, line: Line, count: number) {
  const [number, ...values] = line.numbers;
  if (values.length !== count || !values.every(Number.isFinite))
    throw unexpected(scanner, line, `an atom's number and ${count} values`);
  return { index: Number.isNaN(number) ? undefined : number - 1, values };
}

/**
 * The direction of SAXIS, not normalised, if an OUTCAR states it.
 * @example spinConfigurationOf(moments, { saxis: parseOutcarSaxis(readFileSync("OUTCAR")) })
 */
export function parseOutcarSaxis(
  content: FileContent,
  options: ReadOptions = {},
): Vector3 | undefined {
  return parseWhole(scanSaxis, content, options);
}

function* scanSaxis(scanner: Scanner): Reading<Vector3 | undefined> {
  let echoed: number[] = [];
  let column: number[] | undefined;
  for (let line; (line = yield* scanner.readFilledLine());) {
    const { text } = line;
    if (/^SAXIS\s*=/i.test(text)) echoed = numbersAfter(text, /=/);
    else if (/matrix\s+from\s+SAXIS\s+to/i.test(text)) column = [];
    else if (column && column.length < 3 && /m_z$/i.test(text))
      column.push(numbersIn(text.replace(/m_[xyz]/gi, " "))[2]);
  }
  // The matrix is what VASP used, and its last column is the image of z.
  const axis = column?.length === 3 ? column : echoed;
  return axis.length >= 3 ? vectorFrom((n) => axis[n]) : undefined;
}
