import { parsePotcar, type Structure, type Valences } from "../index.ts";
import { parseFile } from "./files.ts";
import type { Folder } from "./folder.ts";
import { RUN_FILES, partOf, readRun, type Run } from "./runs.ts";
import { SETTINGS_FILE, readSettings, type Settings } from "./settings.ts";
import { describeError } from "./terminal.ts";
import type { ThreadsOption } from "./threads.ts";

/** The options by which the user gives what a grid file does not hold. */
export interface ContextOptions extends ThreadsOption {
  readonly fermi?: number;
  readonly zval?: Valences;
  readonly vacuum?: number;
}

/** A value and where it came from. */
export interface Sourced<T> {
  readonly value: T;
  readonly source: string;
}

/** Finds what goes with a grid: in the options, else in bravais.json, else in the run beside it. */
export class Context {
  readonly folder: Folder;
  readonly warnings: string[] = [];
  /** The runs that someone has read, by path. */
  readonly runs = new Map<string, Run>();
  readonly #options: ContextOptions;
  #settings: Settings | undefined;

  constructor(folder: Folder, options: ContextOptions) {
    this.folder = folder;
    this.#options = options;
  }

  get settings(): Settings {
    return (this.#settings ??= readSettings(this.folder));
  }

  get threads(): number | undefined {
    return this.#options.threads;
  }

  get vacuum(): number | undefined {
    return this.#options.vacuum ?? this.settings.vacuum;
  }

  async fermiEnergy(structure: Structure): Promise<Sourced<number> | undefined> {
    return (
      sourced(this.#options.fermi, "--fermi") ??
      sourced(this.settings.fermiEnergy, SETTINGS_FILE) ??
      (await this.#fromRun(structure, (run) => run.fermiEnergy))
    );
  }

  async valences(structure: Structure): Promise<Sourced<Valences> | undefined> {
    return (
      sourced(this.#options.zval, "--zval") ??
      sourced(this.settings.valences, SETTINGS_FILE) ??
      (await this.#fromRun(structure, ({ valences }) =>
        valences.some(Number.isNaN) ? undefined : valences,
      )) ??
      sourced(this.#potcarValences(structure), "POTCAR")
    );
  }

  /** From the first run beside a grid that has the value, and the grid's atoms and cell. */
  async #fromRun<T>(
    structure: Structure,
    pick: (run: Run) => T | undefined,
  ): Promise<Sourced<T> | undefined> {
    for (const name of RUN_FILES) {
      const path = this.folder.find(name);
      if (path === undefined) continue;
      try {
        const run = this.runs.get(path) ?? (await readRun(path, []));
        this.runs.set(path, run);
        if (!isSameSystem(structure, partOf(run, "structure"))) {
          this.warnings.push(
            `${path} is of another structure than the grid, and was not used with it`,
          );
        } else if (pick(run) !== undefined) return sourced(pick(run), name);
      } catch (error) {
        this.warnings.push(`not used: ${describeError(error)}`);
      }
    }
    return undefined;
  }

  #potcarValences({ speciesGroups, hasElements }: Structure): number[] | undefined {
    const path = this.folder.find("POTCAR");
    if (path === undefined) return undefined;
    try {
      const entries = parseFile(path, parsePotcar);
      const fits =
        entries.length === speciesGroups.length &&
        (!hasElements || entries.every(({ symbol }, n) => symbol === speciesGroups[n].symbol));
      if (fits)
        return speciesGroups.flatMap(({ count }, n) =>
          new Array<number>(count).fill(entries[n].valence),
        );
      this.warnings.push(`${path} is for other atoms than the grid's, and was not used with it`);
    } catch (error) {
      this.warnings.push(`not used: ${describeError(error)}`);
    }
    return undefined;
  }
}

function sourced<T>(value: T | undefined, source: string): Sourced<T> | undefined {
  return value === undefined ? undefined : { value, source };
}

/** In Å. The last step of a relaxation can still move the cell a little after the grids are made. */
export const SAME_CELL = 0.05;

function isSameSystem(grid: Structure, run: Structure | undefined): boolean {
  if (run === undefined) return false;
  const sameAtoms = grid.hasElements
    ? grid.species.join() === run.species.join()
    : grid.atomCount === run.atomCount;
  return sameAtoms && grid.lattice.equals(run.lattice, SAME_CELL);
}
