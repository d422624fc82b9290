import { readVasprun, type Structure, type Valences, type Vasprun } from "../index.ts";
import { readFile } from "./files.ts";
import type { Folder } from "./folder.ts";
import { SETTINGS_FILE, readSettings, type Settings } from "./settings.ts";
import { describeError } from "./terminal.ts";

/** The options by which the user gives what a grid file does not hold. */
export interface ContextOptions {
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
  /** The folder's vasprun.xml, once someone has read it. */
  run: Vasprun | undefined;
  readonly #options: ContextOptions;
  #settings: Settings | undefined;

  constructor(folder: Folder, options: ContextOptions) {
    this.folder = folder;
    this.#options = options;
  }

  get settings(): Settings {
    return (this.#settings ??= readSettings(this.folder));
  }

  get vacuum(): number | undefined {
    return this.#options.vacuum ?? this.settings.vacuum;
  }

  async fermiEnergy(structure: Structure): Promise<Sourced<number> | undefined> {
    return (
      sourced(this.#options.fermi, "--fermi") ??
      sourced(this.settings.fermiEnergy, SETTINGS_FILE) ??
      sourced((await this.#runOf(structure))?.fermiEnergy, "vasprun.xml")
    );
  }

  async valences(structure: Structure): Promise<Sourced<Valences> | undefined> {
    return (
      sourced(this.#options.zval, "--zval") ??
      sourced(this.settings.valences, SETTINGS_FILE) ??
      sourced((await this.#runOf(structure))?.valences, "vasprun.xml")
    );
  }

  /** The run beside a grid, unless it is of other atoms or another cell. */
  async #runOf(structure: Structure): Promise<Vasprun | undefined> {
    const path = this.folder.find("vasprun.xml");
    if (path === undefined) return undefined;
    try {
      this.run ??= await readFile(path, (stream, options) =>
        readVasprun(stream, { ...options, include: [] }),
      );
    } catch (error) {
      this.warnings.push(`not used: ${describeError(error)}`);
      return undefined;
    }
    if (isSameSystem(structure, this.run.structure)) return this.run;
    this.warnings.push(`${path} is of another structure than the grid, and was not used with it`);
    return undefined;
  }
}

function sourced<T>(value: T | undefined, source: string): Sourced<T> | undefined {
  return value === undefined ? undefined : { value, source };
}

/** In Å. The last step of a relaxation can still move the cell a little after the grids are made. */
const SAME_CELL = 0.05;

function isSameSystem(grid: Structure, run: Structure): boolean {
  const sameAtoms = grid.hasElements
    ? grid.species.join() === run.species.join()
    : grid.atomCount === run.atomCount;
  return sameAtoms && grid.lattice.equals(run.lattice, SAME_CELL);
}
