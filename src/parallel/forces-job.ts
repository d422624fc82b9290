// One thread's part of an evaluation. It lists the neighbours of its own slab of atoms, and runs the
// usual kernels on that list. Its sums go to shared arrays, which are added up in a fixed order.

import { matrixFromFlat } from "../core/matrix.ts";
import type { Geometry } from "../potentials/calculator.ts";
import {
  ListedTerm,
  clearTotals,
  findOverlap,
  type AtomSet,
  type Totals,
} from "../potentials/verlet.ts";
import { rangeOf, type Job } from "./job.ts";
import { termOf, type Model } from "./models.ts";

/** What each thread adds up by itself, and the sum of that over the threads. */
export interface Summed {
  readonly shares: readonly Float64Array[];
  readonly sum: Float64Array;
}

/** All its arrays are on shared memory. */
export interface ForcesSetup {
  readonly models: readonly Model[];
  readonly atoms: AtomSet;
  /** See {@link writeGeometry}. */
  readonly geometry: Float64Array;
  /** The geometry of the lists, and then the skin. */
  readonly anchor: Float64Array;
  /** For each term. */
  readonly densities: readonly Summed[];
  /** See {@link totalsIn}. */
  readonly totals: Summed;
  /** For each thread, its answer to the last command that has one: see {@link readNote}. */
  readonly notes: readonly Uint16Array[];
}

export const COMMANDS = {
  list: 0,
  findOverlap: 1,
  begin: 2,
  sumDensities: 3,
  finish: 4,
  finishWithVirial: 5,
  sumTotals: 6,
} as const;

/** The cell, and then the positions. */
export function writeGeometry(array: Float64Array, { cell, positions }: Geometry): void {
  array.set(cell.flat());
  array.set(positions, 9);
}

export function totalsIn(array: Float64Array): Totals & { readonly virial: Float64Array } {
  const atomCount = (array.length - 6) / 4;
  return {
    forces: array.subarray(0, 3 * atomCount),
    atomEnergies: array.subarray(3 * atomCount, -6),
    virial: array.subarray(-6),
  };
}

/** A note is its length, and then lines of text. Lines that do not fit are left out. */
export function readNote(note: Uint16Array): string[] {
  return note[0] ? String.fromCharCode(...note.subarray(1, note[0])).split("\n") : [];
}

function writeNote(note: Uint16Array, lines: readonly string[]): void {
  const all = lines.map((line) => `${line}\n`).join("");
  const length = all.lastIndexOf("\n", note.length - 2) + 1;
  for (let i = 0; i < length; i++) note[i + 1] = all.charCodeAt(i);
  note[0] = length;
}

function addUp({ shares, sum }: Summed, part: number): void {
  const [from, to] = rangeOf(sum.length, part, shares.length);
  for (let n = 1; n < shares.length; n++) {
    const [before, share] = [n === 1 ? shares[0] : sum, shares[n]];
    for (let i = from; i < to; i++) sum[i] = before[i] + share[i];
  }
}

export const forcesJob: Job<ForcesSetup, number, void> = {
  name: "forces",
  open({ models, atoms, geometry, anchor, densities, totals, notes }, { part, parts }) {
    const terms = models.map((model) => new ListedTerm(termOf(model), atoms));
    const own = totalsIn(totals.shares[part]);
    const geometryIn = (array: Float64Array): Geometry => ({
      cell: matrixFromFlat(array.subarray(0, 9)),
      positions: array.subarray(9, geometry.length),
    });
    return (command) => {
      switch (command) {
        case COMMANDS.list:
          for (const term of terms)
            term.relist(geometryIn(anchor), anchor[geometry.length], { part, parts });
          break;
        case COMMANDS.findOverlap:
          writeNote(notes[part], findOverlap(terms, geometryIn(anchor))?.map(String) ?? []);
          break;
        case COMMANDS.begin:
          clearTotals(own);
          terms.forEach((term, n) => {
            term.begin(geometryIn(geometry), densities[n].shares[part]);
          });
          break;
        case COMMANDS.sumDensities:
          for (const summed of densities) addUp(summed, part);
          break;
        case COMMANDS.sumTotals:
          addUp(totals, part);
          break;
        default: {
          const wanted = command === COMMANDS.finish ? { ...own, virial: undefined } : own;
          writeNote(
            notes[part],
            terms.flatMap((term, n) => term.finish(wanted, densities[n].sum)),
          );
        }
      }
    };
  },
};
