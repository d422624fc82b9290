import { ParseError } from "../../core/errors.ts";
import { kpointPathOf, pointsAndWeights } from "../levels/common.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import { iterateFrames, type FrameIteratorOptions, type RecoverOptions } from "../text/frames.ts";
import type { FileContent, FileStream } from "../text/input.ts";
import { endsBefore } from "../text/rows.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import type { IonicStep } from "../vasprun/vasprun.ts";
import { ElectronicReader } from "./electronic.ts";
import { HeaderReader } from "./header.ts";
import type { Outcar } from "./outcar.ts";
import { applyRules } from "./rules.ts";
import { StepReader } from "./steps.ts";

/**
 * Reads an OUTCAR. A file that is cut off gives all that is complete.
 * @example parseOutcar(readFileSync("OUTCAR")).steps.at(-1)?.energy
 */
export function parseOutcar(content: FileContent, options: RecoverOptions = {}): Outcar {
  const parser = (scanner: Scanner) => scanOutcar(scanner, options);
  return parseWhole(parser, content, { ...options, acceptsCutOff: true });
}

/** {@link parseOutcar} for a stream. */
export function readOutcar(stream: FileStream, options: RecoverOptions = {}): Promise<Outcar> {
  const parser = (scanner: Scanner) => scanOutcar(scanner, options);
  return parseStream(parser, stream, { ...options, acceptsCutOff: true });
}

/**
 * The ionic steps of an OUTCAR one by one, in constant memory. Leaving the loop closes the stream.
 * @example for await (const step of readOutcarSteps(stream)) console.log(step.energy);
 */
export function readOutcarSteps(
  stream: FileStream,
  options: FrameIteratorOptions = {},
): AsyncGenerator<IonicStep, void, undefined> {
  function* parser(scanner: Scanner, emit: (step: IonicStep) => void) {
    return (yield* scanOutcar(scanner, options, emit)).warnings;
  }
  return iterateFrames(parser, stream, options);
}

/** @param emit - Takes the steps in place of the result, and then nothing but they are read. */
function* scanOutcar(
  scanner: Scanner,
  { recover = true }: RecoverOptions,
  emit?: (step: IonicStep) => void,
): Reading<Outcar> {
  const warnings = new Set<string>();
  const steps: IonicStep[] = [];
  const header = new HeaderReader(scanner, warnings);
  const ionic = new StepReader(scanner, header, warnings, emit ?? ((step) => steps.push(step)));
  const electronic = new ElectronicReader(scanner, header, warnings);
  const run = { truncated: true, relaxed: false };
  try {
    yield* applyRules(scanner, {
      ...header.rules,
      ...ionic.rules,
      ...(emit ? {} : electronic.rules),
      "vasp.": (line: Line) => {
        if (!/^vasp\.\d/.test(line.text)) return;
        if (header.initialStructure)
          warnings.add("the file holds several runs, whose steps were joined");
        ionic.finish();
        header.startRun(line);
        Object.assign(run, { truncated: true, relaxed: false });
      },
      "reached required accuracy": () => void (run.relaxed = true),
      "General timing and accounting": () => void (run.truncated = false),
    });
  } catch (error) {
    if (!(error instanceof ParseError && error.code === "truncated")) throw error;
  }
  ionic.finish();

  const { initialStructure, atomTypes, tags, version } = header;
  const { truncated, relaxed } = run;
  if (initialStructure === undefined) {
    if (version !== undefined && truncated) throw endsBefore(scanner, "the positions of the atoms");
    throw scanner.error('there is no "ions per type" followed by positions', {
      hint: "Is this an OUTCAR?",
    });
  }
  if (truncated && !recover) throw endsBefore(scanner, "the run has finished");
  if (truncated) warnings.add("the file ends before the run did; only complete steps were read");

  const structure = ionic.last?.structure ?? initialStructure;
  const [points, weights] = pointsAndWeights(header.kpoints);
  const kpoints = weights.length > 0 ? kpointPathOf(structure.lattice, points, weights) : undefined;
  const { bands, fermiEnergy, sphereMoments, sphereElectrons } = electronic;
  const isRelaxation = [1, 2, 3].includes(tags.get("IBRION") ?? -1) && tags.get("NSW") !== 0;
  return {
    version,
    atomTypes,
    valences: atomTypes.flatMap(({ count, valence }) => new Array<number>(count).fill(valence)),
    electronCount: tags.get("NELECT"),
    initialStructure,
    structure,
    steps,
    converged: {
      electronic: ionic.lastFirstPrinciples?.converged,
      ionic: isRelaxation ? relaxed : undefined,
    },
    kpoints,
    fermiEnergy,
    bands: bands && { ...bands, kpoints },
    magnetization: ionic.magnetization,
    sphereMoments,
    sphereElectrons,
    truncated,
    warnings: [...warnings],
  };
}
