// The process that runs one command after another for a batch.

import { Worker } from "node:worker_threads";
import { forgetInputs } from "../files.ts";
import { guardOutputs } from "../output.ts";
import { describeError } from "../terminal.ts";
import {
  argumentsFor,
  templateOf,
  checkOwnOutput,
  type Invocation,
  embedded,
  withoutPrefix,
  type ProgramFactory,
} from "./invocation.ts";
import type { Outcome } from "./rows.ts";

export const OVER_MEMORY = "bravais: over the memory limit";

/**
 * A thread, since the main one may be in a loop that never yields. It ends a worker whose batch was
 * killed, and one that is too large: V8's own limit sees neither typed arrays nor WebAssembly.
 */
const WATCHDOG = `
const { parent, bytes } = require("node:worker_threads").workerData;
setInterval(() => {
  const isTooLarge = bytes && process.memoryUsage.rss() > bytes;
  if (isTooLarge) require("node:fs").writeSync(2, "${OVER_MEMORY}");
  if (isTooLarge || process.ppid !== parent) process.kill(process.pid, "SIGKILL");
}, bytes ? 20 : 500);`;

/** Keeps what is written to a stream. The function returned hands it over. */
function capture(stream: NodeJS.WriteStream): () => string {
  const chunks: Buffer[] = [];
  stream.write = (chunk: string | Uint8Array) => chunks.push(Buffer.from(chunk)) > 0;
  return () => Buffer.concat(chunks.splice(0)).toString();
}

function outcomeOf(stdout: string, stderr: string, status: number): Outcome {
  const messages = stderr.split(/^(?=error: |warning: )/m).map((text) => text.trimEnd());
  const marked = (mark: string) =>
    messages.filter((text) => text.startsWith(mark)).map((text) => text.slice(mark.length));
  const [warnings, errors] = [marked("warning: "), marked("error: ")];
  if (status !== 0 && errors.length === 0) errors.push(`the command ended with status ${status}`);
  let result: unknown;
  try {
    result = JSON.parse(stdout);
  } catch {
    if (errors.length === 0) errors.push("the command printed no JSON");
  }
  return {
    result,
    ...(warnings.length > 0 && { warnings }),
    ...(errors.length > 0 && { error: errors.join("\n") }),
  };
}

/** Answers each invocation from the parent process with its outcome. */
export function serve(createProgram: ProgramFactory, memoryGigabytes = 0): void {
  const workerData = { parent: process.ppid, bytes: 1e9 * memoryGigabytes };
  new Worker(WATCHDOG, { eval: true, workerData, execArgv: [] }).unref();
  const [stdout, stderr] = [capture(process.stdout), capture(process.stderr)];
  let template: string[] | undefined; // a worker serves one batch

  async function run(invocation: Invocation): Promise<void> {
    forgetInputs();
    guardOutputs((file) => {
      checkOwnOutput(invocation, file);
    });
    process.exitCode = 0;
    try {
      template ??= templateOf(createProgram, invocation.command);
      await embedded(createProgram()).parseAsync(argumentsFor(template, invocation.path), {
        from: "user",
      });
    } catch (error) {
      process.stderr.write(`error: ${withoutPrefix(describeError(error))}\n`);
    }
    // A simulation that a signal has stopped ends in good order, but that is not its result.
    if (process.exitCode > 128) process.exit();
    process.send?.(outcomeOf(stdout(), stderr(), process.exitCode));
  }

  process.on("message", (invocation: Invocation) => void run(invocation));
  process.on("disconnect", () => process.exit());
  process.send?.("ready");
}
