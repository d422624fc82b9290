// Processes, not threads: a thread that crashes or exhausts the memory takes the others with it.

import { fork, type ChildProcess } from "node:child_process";
import type { Invocation } from "./invocation.ts";
import type { Calculation, Outcome } from "./rows.ts";
import { OVER_MEMORY } from "./worker.ts";

export interface Limits {
  readonly threads: number;
  /** In seconds, for one calculation; 0 for none. */
  readonly timeout: number;
  /** In GB, for one worker. */
  readonly memory?: number | undefined;
}

interface Listeners {
  readonly onStart?: (calculation: Calculation) => void;
  readonly onOutcome: (calculation: Calculation, outcome: Outcome) => void;
}

type Reply = { readonly message: Outcome } | { readonly death: string };

/** A longer delay would overflow, and fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const KEPT_CHARACTERS = 8000;

class WorkerProcess {
  readonly #child: ChildProcess;
  #stderr = "";
  #death: Reply | undefined;
  #onReply: ((reply: Reply) => void) | undefined;

  constructor(memory: number | undefined) {
    const limit = memory === undefined ? [] : [`--memory=${memory}`];
    this.#child = fork(process.argv[1], ["batch", "--worker", ...limit], {
      env: { ...process.env, BRAVAIS_THREADS: "1" },
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    const die = (death: string) => this.#onReply?.((this.#death ??= { death }));
    this.#child.stderr?.on("data", (chunk: Buffer) => {
      this.#stderr = (this.#stderr + chunk.toString()).slice(-KEPT_CHARACTERS);
    });
    this.#child
      .on("message", (message: Outcome) => this.#onReply?.({ message }))
      .on("error", (error) => die(`the process failed: ${error.message}`))
      .on("close", (status, signal) =>
        die(this.#causeOfDeath(signal ?? `status ${status}`, memory)),
      );
  }

  #causeOfDeath(ending: string, memory: number | undefined): string {
    if (this.#stderr.includes(OVER_MEMORY)) return `out of memory: over the limit of ${memory} GB`;
    if (this.#stderr.includes("out of memory")) return "out of memory";
    if (ending === "SIGKILL") return "the process was killed, perhaps for want of memory";
    const thrown = /^\w*Error\b.*/m.exec(this.#stderr)?.[0];
    return `the process crashed with ${ending}${thrown ? `: ${thrown}` : ""}`;
  }

  /** Its next message, or its death, or nothing if the time is up. */
  reply(seconds = 0): Promise<Reply | undefined> {
    return new Promise((resolve) => {
      const delay = Math.min(1000 * seconds, LONGEST_TIMER_MS);
      const timer = seconds > 0 ? setTimeout(resolve, delay, undefined) : undefined;
      this.#onReply = (reply) => {
        clearTimeout(timer);
        resolve(reply);
      };
      if (this.#death) this.#onReply(this.#death);
    });
  }

  send(invocation: Invocation): void {
    // A failure shows as its death.
    this.#child.send(invocation, () => undefined);
  }

  /** A busy one is not waited for: stuck on a dead file server, it may never end. */
  end(isIdle: boolean): void {
    if (this.#child.connected) this.#child.disconnect();
    this.#child.stderr?.destroy();
    if (isIdle) return;
    this.#child.kill("SIGKILL");
    this.#child.unref();
  }
}

/** Runs one calculation at a time, in a worker that it replaces when that is lost. */
class Lane {
  readonly #limits: Limits;
  #worker: WorkerProcess | undefined;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  async run(invocation: Invocation, attempts = 2): Promise<Outcome> {
    const { timeout } = this.#limits;
    const worker = this.#worker ?? (await this.#start());
    worker.send(invocation);
    const reply = await worker.reply(timeout);
    if (reply && "message" in reply) return reply.message;
    this.stop(false);
    if (!reply) return { error: `no result within the time limit of ${timeout} s` };
    // The cause may be an earlier calculation, or a signal that is on its way to the whole batch.
    return attempts > 1 ? this.run(invocation, attempts - 1) : { error: reply.death };
  }

  async #start(): Promise<WorkerProcess> {
    const worker = (this.#worker = new WorkerProcess(this.#limits.memory));
    const reply = await worker.reply();
    if (reply && "death" in reply) throw new Error(`a worker did not start: ${reply.death}`);
    return worker;
  }

  stop(isIdle = true): void {
    this.#worker?.end(isIdle);
    this.#worker = undefined;
  }
}

/** Runs a command on each calculation, and reports the outcomes as they come. */
export async function runAll(
  command: readonly string[],
  calculations: readonly Calculation[],
  limits: Limits,
  { onStart, onOutcome }: Listeners,
): Promise<void> {
  const waiting = calculations.toReversed();
  async function drain(): Promise<void> {
    const lane = new Lane(limits);
    try {
      for (let next; (next = waiting.pop());) {
        onStart?.(next);
        onOutcome(next, await lane.run({ command, path: next.path }));
      }
    } finally {
      waiting.length = 0;
      lane.stop();
    }
  }
  const lanes = Array.from({ length: Math.min(limits.threads, waiting.length) }, drain);
  // After a failure, the others still hand in what they have begun.
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
}
