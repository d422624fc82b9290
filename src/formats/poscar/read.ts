import { checkArgument } from "../../core/errors.ts";
import type { RestartData, Structure } from "../../structure/structure.ts";
import { parseWhole } from "../text/drive.ts";
import type { FileContent, ReadOptions } from "../text/input.ts";
import { firstVector, hasNumbers, unexpected } from "../text/lines.ts";
import { isBlank, type Line, type Reading, type Scanner } from "../text/scanner.ts";
import { isCartesian, readMatrix, readStructure, type SpeciesOptions } from "./header.ts";
import { fromDirectVelocities } from "./velocities.ts";

export interface PoscarOptions extends ReadOptions, SpeciesOptions {
  /**
   * POTIM in fs. Velocities marked `Direct` are per time step, and become `velocities` only if it
   * is given; otherwise they are kept as printed in `restart`.
   */
  readonly timeStep?: number | undefined;
}

const COUNT_HINT = "Do the counts of the species match the rows?";
const VELOCITY_HINT =
  "Rows that follow the positions after a blank line are velocities, one for each atom. " +
  "Is the file cut off, are its counts wrong, or is it a grid file such as CHGCAR?";

/**
 * Reads a POSCAR or CONTCAR of VASP 4 to 6.
 * @example parsePoscar(readFileSync("CONTCAR")).lattice.volume // Å³
 */
export function parsePoscar(content: FileContent, options: PoscarOptions = {}): Structure {
  const { timeStep } = options;
  checkArgument(timeStep === undefined || timeStep > 0, "timeStep must be a positive time in fs");
  return parseWhole((scanner) => readPoscar(scanner, options), content, options);
}

function* readPoscar(scanner: Scanner, options: PoscarOptions): Reading<Structure> {
  const structure = yield* readStructure(scanner, options);
  let restart: RestartData | undefined;
  let next = yield* readBlockStart(scanner);
  if (next.heading && /^l/i.test(next.heading.text) && next.row?.numbers.length === 1) {
    const velocities = yield* readMatrix(scanner, "the velocity of lattice vector");
    const vectors = yield* readMatrix(scanner, "lattice vector");
    restart = { lattice: { state: next.row.numbers[0], velocities, vectors } };
    next = yield* readBlockStart(scanner);
  }
  const { heading, row } = next;
  const isRemark = heading !== undefined && row?.rest !== "" && !hasNumbers(row, 3);
  if (row === undefined || isRemark) {
    yield* scanner.skipRest();
    return restart ? structure.with({ restart }) : structure;
  }

  let velocities: Float64Array | undefined = yield* readVelocities(
    scanner,
    row,
    structure.atomCount,
  );
  if (heading && !isCartesian(heading)) {
    const { timeStep } = options;
    if (timeStep === undefined) restart = { ...restart, directVelocities: velocities };
    velocities =
      timeStep === undefined
        ? undefined
        : fromDirectVelocities(velocities, structure.lattice, timeStep);
  }
  const predictorCorrector = yield* readPredictorCorrector(scanner);
  if (predictorCorrector) restart = { ...restart, predictorCorrector };
  return structure.with({ velocities, restart });
}

/** The first row of the next block of numbers, with the line of text just above it, if any. */
function* readBlockStart(
  scanner: Scanner,
): Reading<{ heading?: Line | undefined; row?: Line | undefined }> {
  let line = yield* scanner.readLine();
  if (line && hasNumbers(line, 3)) throw unexpected(scanner, line, "no more positions", COUNT_HINT);
  if (line && isBlank(line)) line = yield* scanner.readFilledLine();
  if (line === undefined || line.numbers.length > 0) return { row: line };
  if (/^direct configuration/i.test(line.text)) {
    throw unexpected(
      scanner,
      line,
      "velocities or the end of the file",
      "This looks like an XDATCAR.",
    );
  }
  return { heading: line, row: yield* scanner.readFilledLine() };
}

function* readVelocities(scanner: Scanner, first: Line, atomCount: number): Reading<Float64Array> {
  const velocities = new Float64Array(3 * atomCount);
  let row: Line | undefined = first;
  for (let atom = 0; atom < atomCount; atom++) {
    if (atom > 0) row = yield* scanner.readFilledLine();
    if (row?.numbers.length !== 3) {
      throw unexpected(
        scanner,
        row,
        `the velocity of atom ${atom + 1} of ${atomCount}`,
        VELOCITY_HINT,
      );
    }
    velocities.set(firstVector(row), 3 * atom);
  }
  return velocities;
}

/** The block that may follow the velocities after a blank line. Other text there is dropped. */
function* readPredictorCorrector(scanner: Scanner): Reading<string> {
  const lines: string[] = [];
  let line = yield* scanner.readLine();
  if (line && hasNumbers(line, 3))
    throw unexpected(scanner, line, "no more velocities", VELOCITY_HINT);
  if (line && isBlank(line)) line = yield* scanner.readFilledLine();
  const isBlock = line?.numbers.length;
  for (; line; line = yield* scanner.readFilledLine()) lines.push(line.text);
  return isBlock ? lines.join("\n") : "";
}
