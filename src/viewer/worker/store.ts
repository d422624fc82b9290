import type { TaskOptions } from "../../index.ts";
import type { Report, Source } from "../messages.ts";

/** How many bytes of files the kept values may stand for. The latest few are kept whatever their size. */
const BUDGET = 1e9;
const [FEWEST, MOST] = [4, 24];

export async function streamOf({ content, path }: Source): Promise<ReadableStream<Uint8Array>> {
  if (typeof content !== "string") return content.stream();
  const response = await fetch(content).catch(() => undefined);
  if (response?.ok && response.body) return response.body;
  throw new Error(
    `${path}: it could not be fetched. Is "bravais view" still running, and the file still there?`,
  );
}

/** Keeps what was read or worked out last, so that moving a slider repeats neither. */
export class Store {
  readonly #report: Report;
  readonly #kept = new Map<string, { value: unknown; size: number }>();

  constructor(report: Report) {
    this.#report = report;
  }

  /** @param inputs - The files, and then all settings, that decide the value. */
  async keep<T>(
    task: string,
    inputs: readonly [readonly Source[], ...unknown[]],
    make: (options: TaskOptions) => T | Promise<T>,
  ): Promise<T> {
    const [sources, ...settings] = inputs;
    const key = JSON.stringify([task, sources.map(({ path }) => path), settings]);
    let entry = this.#kept.get(key);
    if (entry === undefined) {
      this.#makeRoom();
      this.#report(task);
      const value = await make({
        onProgress: ({ done, total = sources[0].size }) => {
          this.#report(task, done / total);
        },
      });
      // A grid is about as large as its gzipped text, and half as large as its plain text.
      entry = { value, size: sources[0].size * (sources[0].path.endsWith(".gz") ? 2 : 0.5) };
      this.#report("Working");
    }
    this.#kept.delete(key);
    this.#kept.set(key, entry);
    return entry.value as T;
  }

  #makeRoom(): void {
    for (const key of this.#kept.keys()) {
      const total = [...this.#kept.values()].reduce((sum, { size }) => sum + size, 0);
      if (this.#kept.size < MOST && (this.#kept.size <= FEWEST || total <= BUDGET)) return;
      this.#kept.delete(key);
    }
  }
}
