import type { Job, Place } from "./job.ts";
import { canShareMemory } from "./memory.ts";
import type { Reply } from "./messages.ts";
import { nextTurn, type Thread } from "./runtime.ts";
import { Team } from "./team.ts";

/** In ms: how long the calling thread works before it looks at messages and timers. */
const TURN = 10;

let lastId = 0;

/** The threads while one call has them. Workers start when a team first needs them. */
export class Crew {
  /** With the calling thread. */
  readonly threads: number;
  readonly sharesMemory = canShareMemory();
  readonly #worker: (index: number) => Thread;
  readonly #teams: { readonly team: number; readonly workers: Thread[] }[] = [];
  readonly #held = new Set<Thread>();
  readonly #rounds = new Map<number, (reply: Reply) => void>();
  readonly #failure = new AbortController();
  #wakers: (() => void)[] = [];
  #turnEnds = performance.now() + TURN;

  constructor(threads: number, worker: (index: number) => Thread) {
    this.threads = threads;
    this.#worker = worker;
  }

  /** Gets the workers for so many parts going, while the calling thread prepares their work. */
  start(parts: number): Thread[] {
    this.check();
    const length = Math.max(1, Math.min(parts, this.threads)) - 1;
    return Array.from({ length }, (_, index) => {
      const worker = this.#worker(index);
      worker.hold(true);
      this.#held.add(worker);
      return worker;
    });
  }

  /**
   * Opens a job on each of `parts` threads, until the call ends. It does not wait for the workers.
   * @param parts - At most `threads`. With 1, no worker is involved.
   */
  open<Setup, Input, Output>(
    job: Job<Setup, Input, Output>,
    setupOf: (part: number) => Setup,
    parts = this.threads,
  ): Team<Input, Output> {
    const workers = this.start(parts);
    parts = workers.length + 1;
    const team = ++lastId;
    this.#teams.push({ team, workers });
    workers.forEach((worker, index) => {
      const part = index + 1;
      worker.send({ kind: "open", team, job: job.name, setup: setupOf(part), part, parts });
    });
    const own = job.open(setupOf(0), this.#place(0, parts));
    return new Team(this, team, workers, own);
  }

  /**
   * Runs synchronous code that can call on all parts at once, such as a loop over time steps.
   * `step(command)` returns when each part has handled that integer. All else passes through arrays
   * from `sharedArray` in the setups. Without shared memory this thread runs the parts in turn.
   */
  async lockstep<Setup, T>(
    job: Job<Setup, number, void>,
    setupOf: (part: number) => Setup,
    body: (step: (command: number) => void) => T | Promise<T>,
    parts = this.threads,
  ): Promise<T> {
    if (this.sharesMemory) return this.open(job, setupOf, parts).lockstep(body);
    parts = Math.max(1, Math.min(parts, this.threads));
    const handlers = Array.from({ length: parts }, (_, part) =>
      job.open(setupOf(part), this.#place(part, parts)),
    );
    return body((command) => {
      handlers.forEach((handle, part) => {
        void handle(command, part);
      });
    });
  }

  /** Throws if the call was aborted, the pool closed or a worker lost. */
  check(): void {
    this.#failure.signal.throwIfAborted();
  }

  /** Rejects once {@link Crew.check} would throw, even if the call waits for something else. */
  failure(): Promise<never> {
    const { signal } = this.#failure;
    return new Promise((_, reject) => {
      const fail = () => {
        reject(signal.reason as Error);
      };
      if (signal.aborted) fail();
      signal.addEventListener("abort", fail);
    });
  }

  /** Lets replies and timers through. */
  async turn(): Promise<void> {
    await nextTurn();
    this.#turnEnds = performance.now() + TURN;
    this.check();
  }

  /** A turn, if one is due. */
  pause(): Promise<void> | undefined {
    return performance.now() > this.#turnEnds ? this.turn() : undefined;
  }

  /** Gives `body` the number of a new round, whose replies go to `receive` while it runs. */
  async round(receive: (reply: Reply) => void, body: (round: number) => Promise<void>) {
    const round = ++lastId;
    this.check();
    this.#rounds.set(round, receive);
    try {
      await body(round);
      this.check();
    } finally {
      this.#rounds.delete(round);
    }
  }

  /** Tests the condition after each reply. */
  async until(condition: () => boolean): Promise<void> {
    this.check();
    while (!condition()) {
      await new Promise<void>((wake) => this.#wakers.push(wake));
      this.check();
    }
  }

  receive(reply: Reply): void {
    try {
      this.#rounds.get(reply.round)?.(reply);
    } catch (error) {
      this.fail(error);
    }
    this.#wake();
  }

  fail(reason: unknown): void {
    this.#failure.abort(reason);
    this.#wake();
  }

  dismiss(): void {
    for (const { team, workers } of this.#teams) {
      for (const worker of workers) worker.send({ kind: "close", team });
    }
    for (const worker of this.#held) worker.hold(false);
  }

  #place(part: number, parts: number): Place {
    return { part, parts, giveAway: () => undefined, pause: () => this.pause() };
  }

  #wake(): void {
    for (const wake of this.#wakers.splice(0)) wake();
  }
}
