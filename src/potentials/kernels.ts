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
  let types: Int32Array = new Int32Array(0);
  let centres = 0;
  let [byAtom, energies] = [new Float64Array(0), new Float64Array(0)];
  return {
    load(list, atomTypes) {
      memory.load(list, atomTypes, "pairs");
      [atoms, types, centres] = [list.atoms, atomTypes, list.atomCount];
      if (byAtom.length !== types.length)
        [byAtom, energies] = [new Float64Array(types.length), new Float64Array(types.length)];
      return memory;
    },
    addDensities(sums) {
      memory.densities.fill(0);
      model.sumPairs(memory.loops, 0, centres);
      gatherDensities(atoms, memory.densities, sums);
    },
    run(sums) {
      byAtom.set(sums);
      const warnings = model.embed(byAtom, types, energies);
      spreadSlopes(atoms, centres, byAtom, energies, memory.densities, memory.forces);
      memory.loops.pairForces(0, centres, model.symmetric);
      return warnings;
    },
  };
}

function gatherDensities(atoms: Int32Array, bySite: Float64Array, byAtom: Float64Array): void {
  for (let site = 0; site < atoms.length; site++) byAtom[atoms[site]] += bySite[2 * site];
}

/** Gives each site its atom's F′, and its energy. */
function spreadSlopes(
  atoms: Int32Array,
  centres: number,
  slopes: Float64Array,
  energies: Float64Array,
  bySite: Float64Array,
  forces: Float64Array,
): void {
  for (let site = 0; site < atoms.length; site++) {
    bySite[2 * site] = slopes[atoms[site]];
    forces[4 * site + 3] = bySite[2 * site + 1] + (site < centres ? energies[atoms[site]] : 0);
  }
}
