import { BravaisError } from "../core/errors.ts";
import type { TaskOptions } from "../core/progress.ts";
import { Crew } from "./crew.ts";
import { later, type Spawn, type Thread } from "./runtime.ts";

/** In ms. An idle worker collects no garbage, so only its end gives back what it last held. */
const IDLE_LIFE = 5000;

/** Owns a pool's workers, and lends them to one call at a time. */
export class Workers {
  /** With the calling thread. */
  readonly threads: number;
  readonly #loadSpawn: () => Promise<Spawn>;
  #running: Thread[] = [];
  #crew: Crew | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #closed = false;
  #cancelRetirement: (() => void) | undefined;

  constructor(threads: number, loadSpawn: () => Promise<Spawn>) {
    this.threads = threads;
    this.#loadSpawn = loadSpawn;
  }

  /** Runs `body` once earlier calls have ended. It must not wait for another call of this pool. */
  lend<T>(task: TaskOptions | undefined, body: (crew: Crew) => T | Promise<T>): Promise<T> {
    const signal = task?.signal;
    return new Promise((resolve, reject) => {
      const leaveQueue = () => {
        reject(signal?.reason as Error);
      };
      signal?.throwIfAborted();
      signal?.addEventListener("abort", leaveQueue);
      this.#queue = this.#queue
        .then(() => {
          signal?.removeEventListener("abort", leaveQueue);
          return this.#run(signal, body);
        })
        .then(resolve, reject);
    });
  }

  close(): void {
    this.#closed = true;
    this.#crew?.fail(closedError());
    this.#stop();
  }

  async #run<T>(signal: AbortSignal | undefined, body: (crew: Crew) => T | Promise<T>): Promise<T> {
    const spawn = this.threads > 1 ? await this.#loadSpawn() : undefined;
    if (this.#closed) throw closedError();
    signal?.throwIfAborted();
    this.#cancelRetirement?.();
    const crew = new Crew(this.threads, (index) => (this.#running[index] ??= this.#start(spawn)));
    const abort = () => {
      crew.fail(signal?.reason);
    };
    this.#crew = crew;
    signal?.addEventListener("abort", abort);
    try {
      const result = await Promise.race([body(crew), crew.failure()]);
      signal?.throwIfAborted();
      crew.dismiss();
      if (this.#running.length > 0)
        this.#cancelRetirement = later(IDLE_LIFE, () => {
          this.#stop();
        });
      return result;
    } catch (error) {
      // They may be deep in work that nobody wants. The next call starts new ones.
      this.#stop();
      throw error;
    } finally {
      this.#crew = undefined;
      signal?.removeEventListener("abort", abort);
    }
  }

  #start(spawn: Spawn | undefined): Thread {
    const lost = (reason: string) =>
      new BravaisError("worker-failed", `a worker thread failed: ${reason}`);
    let thread: Thread;
    try {
      thread = (spawn as Spawn)((reason) => {
        if (!this.#running.includes(thread)) return;
        this.#crew?.fail(lost(reason));
        this.#stop();
      });
    } catch (error) {
      throw lost(String(error));
    }
    thread.listen((reply) => {
      if (this.#running.includes(thread)) this.#crew?.receive(reply);
    });
    return thread;
  }

  #stop(): void {
    this.#cancelRetirement?.();
    for (const thread of this.#running.splice(0)) thread.stop();
  }
}

function closedError(): BravaisError {
  return new BravaisError("invalid-argument", "the pool is closed");
}
