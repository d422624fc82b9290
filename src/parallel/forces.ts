// The calling thread's side of an evaluation that threads share.

import { SumCalculator, withCalculator, type Geometry } from "../potentials/calculator.ts";
import type { Potential } from "../potentials/potential.ts";
import type { Term } from "../potentials/term.ts";
import { ListedTerm, type TermSet, type Totals } from "../potentials/verlet.ts";
import type { Structure } from "../structure/structure.ts";
import type { Crew } from "./crew.ts";
import {
  COMMANDS,
  forcesJob,
  readNote,
  totalsIn,
  writeGeometry,
  type ForcesSetup,
} from "./forces-job.ts";
import { sharedArray } from "./memory.ts";
import { alone, mostThreads, termsOf } from "./models.ts";

/** A potential for one calculator of one set of atoms. It works only within `on`. */
export interface SharedForces {
  readonly potential: Potential;
  /** It can be called again with other threads, and no digit depends on that. */
  on<T>(crew: Crew, body: () => Promise<T>): Promise<T>;
}

const NOTE_LENGTH = 2 ** 14;

export function shareForces(
  potential: Potential,
  structure: Structure,
  threads: number,
): SharedForces {
  const terms = termsOf(potential);
  const parts = terms ? Math.min(threads, mostThreads(terms, structure.atomCount)) : 1;
  if (!terms || parts < 2)
    return {
      potential: terms || threads === 1 ? potential : alone(potential),
      on: (_, body) => body(),
    };
  const shared = new SharedTerms(terms, structure, parts);
  return {
    potential: withCalculator(
      potential,
      (atoms, skin) => new SumCalculator(terms, atoms, skin, shared),
    ),
    on: (crew, body) => shared.on(crew, body),
  };
}

class SharedTerms implements TermSet {
  readonly cutoff: number;
  readonly #setup: ForcesSetup;
  #step: (command: number) => void = () => undefined;
  #isListed = false;

  constructor(terms: readonly Term[], structure: Structure, parts: number) {
    const { species, periodic, occupancies, atomCount } = structure;
    const doubles = (length: number) => sharedArray(Float64Array, length);
    const each = <T>(make: () => T) => Array.from({ length: parts }, make);
    const summed = (length: number) => ({
      shares: each(() => doubles(length)),
      sum: doubles(length),
    });
    this.cutoff = Math.max(...terms.map(({ cutoff }) => cutoff));
    this.#setup = {
      models: terms.map(({ model }) => model),
      atoms: { species, periodic, occupancies },
      geometry: doubles(9 + 3 * atomCount),
      anchor: doubles(10 + 3 * atomCount),
      densities: terms.map((term) => summed(new ListedTerm(term, structure).densityCount)),
      totals: summed(4 * atomCount + 6),
      notes: each(() => sharedArray(Uint16Array, NOTE_LENGTH)),
    };
  }

  on<T>(crew: Crew, body: () => Promise<T>): Promise<T> {
    const run = (step: (command: number) => void) => {
      this.#step = step;
      if (this.#isListed) step(COMMANDS.list);
      return body();
    };
    return crew.lockstep(forcesJob, () => this.#setup, run, this.#setup.notes.length);
  }

  relist(geometry: Geometry, skin: number): void {
    const { anchor } = this.#setup;
    writeGeometry(anchor, geometry);
    anchor[anchor.length - 1] = skin;
    this.#step(COMMANDS.list);
    this.#isListed = true;
  }

  findOverlap(): readonly [number, number] | undefined {
    this.#step(COMMANDS.findOverlap);
    const atoms = this.#setup.notes.flatMap(readNote).map(Number);
    return atoms.length > 0 ? [atoms[0], atoms[1]] : undefined;
  }

  compute({ forces, atomEnergies, virial }: Totals, now: Geometry): readonly string[] {
    const { geometry, densities, totals, notes } = this.#setup;
    writeGeometry(geometry, now);
    this.#step(COMMANDS.begin);
    if (densities.some(({ sum }) => sum.length > 0)) this.#step(COMMANDS.sumDensities);
    this.#step(virial ? COMMANDS.finishWithVirial : COMMANDS.finish);
    this.#step(COMMANDS.sumTotals);
    const sums = totalsIn(totals.sum);
    forces.set(sums.forces);
    atomEnergies.set(sums.atomEnergies);
    virial?.set(sums.virial);
    return [...new Set(notes.flatMap(readNote))];
  }
}
