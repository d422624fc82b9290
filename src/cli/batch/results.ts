import { appendFileSync, closeSync, fsyncSync, ftruncateSync, openSync } from "node:fs";
import { refuse } from "../options.ts";
import { writeOutput } from "../output.ts";
import { indexRows, isWhole, readLine, type Calculation, type Entry } from "./rows.ts";

/** A results file that is open to grow. Its rows are the only record of what is done. */
export class Results {
  readonly path: string;
  readonly command: readonly string[];
  #handle: number;
  /** The ids that have a row, with their paths. */
  readonly #done = new Map<string, string>();

  constructor(path: string, command: readonly string[]) {
    this.path = path;
    this.command = command;
    this.#handle = this.#open();
  }

  #open(): number {
    const entries = this.entries();
    this.#done.clear();
    for (const { id, path } of entries) this.#done.set(id, path);
    const handle = openSync(this.path, "a");
    const last = entries.at(-1);
    ftruncateSync(handle, last?.end ?? 0); // a row that was cut off
    if (last && !isWhole(readLine(last))) appendFileSync(handle, "\n");
    return handle;
  }

  entries(): Entry[] {
    return indexRows(this.path, this.command).entries;
  }

  /** Those without a row. */
  missing(calculations: readonly Calculation[]): Calculation[] {
    const missing = calculations.filter(({ id }) => !this.#done.has(id));
    const paths = new Set(this.#done.values());
    const namesake = missing.find(({ path }) => paths.has(path));
    if (namesake === undefined) return missing;
    refuse(
      `${this.path} has a row for another ${namesake.path}: it was moved, or begun from another folder`,
    );
  }

  /** Does nothing if the calculation has a row. */
  add({ id, path }: Calculation, line: string | Uint8Array): void {
    if (this.#done.has(id)) return;
    appendFileSync(this.#handle, line);
    this.#done.set(id, path);
  }

  /** Removes the error rows of these calculations, all at once or not at all. */
  dropFailures(calculations: readonly Calculation[]): void {
    const ids = new Set(calculations.map(({ id }) => id));
    const kept = this.entries().filter(({ id, failed }) => !(failed && ids.has(id)));
    writeOutput(this.path, linesAt(kept));
    const replaced = this.#handle;
    this.#handle = this.#open();
    closeSync(replaced);
  }

  /** Returns when the rows are on the disk. */
  flush(): void {
    fsyncSync(this.#handle);
  }

  close(): void {
    this.flush();
    closeSync(this.#handle);
  }
}

function* linesAt(entries: readonly Entry[]): Generator<Uint8Array> {
  for (const entry of entries) yield readLine(entry);
}
