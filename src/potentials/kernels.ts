// The two shapes of built-in kernel.

import { ForceMemory, type ForceLoops, type Keeps } from "../kernels/forces.ts";
import type { SiteList } from "../structure/sites.ts";
import type { ForceKernel } from "./term.ts";

/** Runs over the centre atoms from `first` up to `last`. */
type Pass = (loops: ForceLoops, first: number, last: number) => void;

export function onePassKernel(
  parameters: number[],
  typeCount: number,
  keeps: Keeps,
  pass: Pass,
): ForceKernel {
  const memory = new ForceMemory(parameters, typeCount);
  let atomCount = 0;
  return {
    load(list, types) {
      memory.load(list, types, keeps);
      atomCount = list.atomCount;
      return memory;
    },
    run() {
      pass(memory.loops, 0, atomCount);
      return [];
    },
  };
}

/** Replaces each atom's density with F′(ρ), writes F(ρ) to `energies`, and returns warnings. */
export type Embedding = (
  densities: Float64Array,
  types: Int32Array,
  energies: Float64Array,
) => readonly string[];

export interface EmbeddedModel {
  readonly parameters: ArrayLike<number>;
  readonly typeCount: number;
  /** Whether the first pass keeps one slope of ρ for both atoms of a pair. */
  readonly symmetric: boolean;
  readonly sumPairs: Pass;
  readonly embed: Embedding;
}

/** E = Σ φ(r) + Σ F(ρ): every density must be whole before any force is known. */
export function embeddedKernel(model: EmbeddedModel): ForceKernel {
  const memory = new ForceMemory(model.parameters, model.typeCount);
  let atoms: SiteList["atoms"] = new Int32Array(0);
  let centres = 0;
  let met = atomsMet(atoms, new Int32Array(0));
  return {
    load(list, types) {
      memory.load(list, types, "pairs");
      [atoms, centres] = [list.atoms, list.atomCount];
      met = atomsMet(atoms, types);
      return memory;
    },
    addDensities(sums) {
      memory.densities.fill(0);
      model.sumPairs(memory.loops, 0, centres);
      gatherDensities(atoms, memory.densities, sums);
    },
    run(sums) {
      const { distinct, slots, types, slopes, energies } = met;
      for (let slot = 0; slot < distinct.length; slot++) slopes[slot] = sums[distinct[slot]];
      const warnings = model.embed(slopes, types, energies);
      spreadSlopes(slots, centres, slopes, energies, memory.densities, memory.forces);
      memory.loops.pairForces(0, centres, model.symmetric);
      return warnings;
    },
  };
}

/** The atoms that a list has sites of, which are all that it needs embedded, and each site's slot among them. */
function atomsMet(atoms: Int32Array, typeOfAtom: Int32Array) {
  const slotOfAtom = new Int32Array(typeOfAtom.length).fill(-1);
  const [distinct, types] = [slotOfAtom.slice(), slotOfAtom.slice()];
  const slots = new Int32Array(atoms.length);
  let count = 0;
  for (let site = 0; site < atoms.length; site++) {
    const atom = atoms[site];
    if (slotOfAtom[atom] < 0) {
      distinct[count] = atom;
      types[count] = typeOfAtom[atom];
      slotOfAtom[atom] = count++;
    }
    slots[site] = slotOfAtom[atom];
  }
  const [slopes, energies] = [new Float64Array(count), new Float64Array(count)];
  return { distinct: distinct.subarray(0, count), slots, types, slopes, energies };
}

function gatherDensities(atoms: Int32Array, bySite: Float64Array, byAtom: Float64Array): void {
  for (let site = 0; site < atoms.length; site++) byAtom[atoms[site]] += bySite[2 * site];
}

/** Gives each site its atom's F′, and its energy. */
function spreadSlopes(
  slots: Int32Array,
  centres: number,
  slopes: Float64Array,
  energies: Float64Array,
  bySite: Float64Array,
  forces: Float64Array,
): void {
  for (let site = 0; site < slots.length; site++) {
    bySite[2 * site] = slopes[slots[site]];
    forces[4 * site + 3] = bySite[2 * site + 1] + (site < centres ? energies[slots[site]] : 0);
  }
}
