import { parseInSteps, parseStream, parseWhole } from "../text/drive.ts";
import type { FileContent, FileStream } from "../text/input.ts";
import type { RecoverOptions, VasprunOptions } from "./options.ts";
import { scanVasprun } from "./scan.ts";
import type { IonicStep, Vasprun } from "./vasprun.ts";

export interface VasprunStepsOptions extends RecoverOptions {
  /** Called after the last step with each warning, such as that the file is cut off. */
  readonly onWarning?: ((warning: string) => void) | undefined;
}

/**
 * Reads a vasprun.xml of VASP 4.6 to 6. A file that is cut off gives all that is complete.
 * @example parseVasprun(readFileSync("vasprun.xml"), { include: ["steps", "bands"] })
 */
export function parseVasprun(content: FileContent, options: VasprunOptions = {}): Vasprun {
  return parseWhole((scanner) => scanVasprun(scanner, options), content, {
    ...options,
    acceptsCutOff: true,
  });
}

/**
 * {@link parseVasprun} for a stream, in little more memory than the result takes.
 * @example await readVasprun(createReadStream("vasprun.xml"), { energyWindow: [-3, 3] })
 */
export function readVasprun(stream: FileStream, options: VasprunOptions = {}): Promise<Vasprun> {
  return parseStream((scanner) => scanVasprun(scanner, options), stream, {
    ...options,
    acceptsCutOff: true,
  });
}

/**
 * The ionic steps one by one, in constant memory. Leaving the loop closes the stream.
 * @example for await (const step of readVasprunSteps(stream)) console.log(step.energy);
 */
export async function* readVasprunSteps(
  stream: FileStream,
  options: VasprunStepsOptions = {},
): AsyncGenerator<IonicStep, void, undefined> {
  const steps: IonicStep[] = [];
  const pass: AsyncGenerator<undefined, Vasprun | undefined> = parseInSteps(
    (scanner) => scanVasprun(scanner, { ...options, include: ["steps"] }, steps),
    stream,
    { ...options, acceptsCutOff: true },
  );
  try {
    for (let done: boolean | undefined = false; !done;) {
      let next;
      try {
        next = await pass.next();
      } finally {
        yield* steps.splice(0); // also those that closed just before an error
      }
      done = next.done;
      for (const warning of next.value?.warnings ?? []) options.onWarning?.(warning);
    }
  } finally {
    await pass.return(undefined);
  }
}
