// What a grid file does not hold: from bravais.json, else from the run or the POTCAR beside it.

import { parsePotcar, type Structure } from "../../index.ts";
import type { KnownFile } from "../messages.ts";
import { messageOf } from "../text.ts";
import { structureOf } from "./frames.ts";
import { filesOf, read, runFiles, runReaderOf, whole, type Run } from "./read.ts";
import type { Work } from "./view.ts";

export interface Context {
  /** In eV. */
  readonly fermiEnergy?: number | undefined;
  /** ZVAL by symbol. */
  readonly valences?: ReadonlyMap<string, number> | undefined;
  /** In e/Å³. */
  readonly vacuum?: number | undefined;
}

/** In Å. The last step of a relaxation can still move the cell a little after the grids are made. */
const SAME_CELL = 0.05;

function numberOf(value: unknown): number | undefined {
  if (value === undefined || typeof value === "number") return value;
  throw new Error(`expected a number, found ${JSON.stringify(value)}`);
}

/** From one for each atom. A species whose atoms differ gets none. */
function bySymbol(
  valences: readonly (number | undefined)[],
  { species }: Structure,
): Map<string, number> {
  if (valences.length !== species.length) throw new Error("it is for other atoms than the grid's");
  const found = new Map(species.map((symbol, atom) => [symbol, valences[atom] ?? NaN]));
  for (const [atom, symbol] of species.entries())
    if (found.get(symbol) !== valences[atom]) found.delete(symbol);
  return found;
}

async function contextIn(work: Work, file: KnownFile, structure: Structure): Promise<Context> {
  if (file.format === "settings") {
    const parse = (bytes: ArrayBuffer) =>
      JSON.parse(
        new TextDecoder(new Uint8Array(bytes)[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes),
      ) as Partial<Record<string, unknown>>;
    const {
      formatVersion = 1,
      fermiEnergy,
      vacuum,
      valences,
    } = await read(work, file, whole(parse));
    if (formatVersion !== 1) throw new Error("its formatVersion is not 1");
    const named = new Map(Object.entries(valences ?? {}));
    const listed: unknown[] = Array.isArray(valences)
      ? valences
      : structure.species.map((symbol): unknown => named.get(symbol));
    return {
      fermiEnergy: numberOf(fermiEnergy),
      vacuum: numberOf(vacuum),
      valences: valences === undefined ? undefined : bySymbol(listed.map(numberOf), structure),
    };
  }
  if (file.format === "potcar") {
    const entries = await read(work, file, whole(parsePotcar));
    const groups = structure.speciesGroups;
    const fits =
      entries.length === groups.length &&
      (!structure.hasElements || entries.every(({ symbol }, n) => symbol === groups[n].symbol));
    const valences = fits
      ? groups.flatMap(({ count }, n) => new Array<number>(count).fill(entries[n].valence))
      : [];
    return { valences: bySymbol(valences, structure) };
  }
  const run = await read<Run>(
    work,
    file,
    (stream, options) => runReaderOf(file)[1](stream, { ...options, include: [] }),
    "header",
  );
  const own = structureOf(run);
  const hasSameAtoms = structure.hasElements
    ? own.species.join() === structure.species.join()
    : own.atomCount === structure.atomCount;
  if (!hasSameAtoms || !own.lattice.equals(structure.lattice, SAME_CELL))
    throw new Error("it is of another structure than the grid");
  return {
    fermiEnergy: run.fermiEnergy,
    valences: run.valences.some(Number.isNaN) ? undefined : bySymbol(run.valences, structure),
  };
}

export async function lookUp<Key extends keyof Context>(
  work: Work,
  structure: Structure,
  key: Key,
): Promise<Context[Key]> {
  const { files } = work;
  const others =
    key === "vacuum"
      ? []
      : [...runFiles(files), ...(key === "valences" ? filesOf(files, "potcar") : [])];
  for (const file of [...filesOf(files, "settings"), ...others]) {
    try {
      const value = (await contextIn({ ...work, used: new Set() }, file, structure))[key];
      if (value !== undefined) return value;
    } catch (error) {
      work.warnings.push(`${file.name} was not used: ${messageOf(error)}`);
    }
  }
  return undefined;
}
