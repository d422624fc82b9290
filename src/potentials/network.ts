// MAISE's neural networks: S. Hajinazar and others, Comput. Phys. Commun. 259, 107679 (2021).

import type { SiteList } from "../structure/sites.ts";
import { SymmetryFunctions, type Basis } from "./symmetry-functions.ts";
import type { ForceKernel, Term } from "./term.ts";

/** The tables and the network of one species. */
export interface Network {
  /** Of each input in the training set. The network sees (input − minimum) · multiplier. */
  readonly minimum: Float64Array;
  readonly maximum: Float64Array;
  readonly multiplier: Float64Array;
  /** Weights are [output][input]. All layers but the last end in tanh. */
  readonly layers: readonly { readonly biases: Float64Array; readonly weights: Float64Array }[];
}

export interface NetworkModel extends Basis {
  readonly kind: "network";
  /** One for each species, all of one shape. */
  readonly networks: readonly Network[];
}

export function networkTerm(model: NetworkModel): Term {
  const { species, cutoff } = model;
  const createKernel = () => networkKernel(model);
  return { model, species, cutoff, list: "full", refusesOverlap: true, createKernel };
}

function networkKernel(model: NetworkModel): ForceKernel {
  const functions = new SymmetryFunctions(model);
  const [{ minimum, layers }] = model.networks;
  const values = [minimum, ...layers.map(({ biases }) => biases)].map((sized) => sized.slice());
  let list: Pick<SiteList, "atomCount" | "atoms"> = { atomCount: 0, atoms: new Int32Array(0) };
  let types: Int32Array = new Int32Array(0);
  return {
    load(...loaded) {
      [list, types] = loaded;
      functions.load(...loaded);
      return functions.memory;
    },
    run() {
      const { inputs, memory } = functions;
      let isOutside = false;
      for (let centre = 0; centre < list.atomCount; centre++) {
        const network = model.networks[types[list.atoms[centre]]];
        functions.describe(centre);
        isOutside ||= extrapolates(network, inputs);
        memory.forces[4 * centre + 3] += feedForward(network, inputs, values);
        propagateBack(network, values, inputs);
        functions.addForces();
      }
      return isOutside
        ? ["the network extrapolates: an atom's inputs are outside the range of its training"]
        : [];
    },
  };
}

/** An input may leave its training range by this share of the range without a warning. */
const MARGIN = 0.1;

function extrapolates({ minimum, maximum }: Network, inputs: Float64Array): boolean {
  for (let i = 0; i < inputs.length; i++) {
    const margin = MARGIN * (maximum[i] - minimum[i]);
    if (inputs[i] > maximum[i] + margin || inputs[i] < minimum[i] - margin) return true;
  }
  return false;
}

/** Returns the atom's energy, and leaves the scaled inputs and each layer's outputs in `values`. */
function feedForward(network: Network, inputs: Float64Array, values: Float64Array[]): number {
  const { minimum, multiplier, layers } = network;
  for (let i = 0; i < inputs.length; i++) values[0][i] = (inputs[i] - minimum[i]) * multiplier[i];
  layers.forEach(({ biases, weights }, n) => {
    const [from, to] = [values[n], values[n + 1]];
    for (let j = 0; j < to.length; j++) {
      let sum = biases[j];
      for (let i = 0; i < from.length; i++) sum += weights[j * from.length + i] * from[i];
      to[j] = n < layers.length - 1 ? Math.tanh(sum) : sum;
    }
  });
  return values[layers.length][0];
}

/** Writes ∂E/∂input to `gradient`. Each layer's outputs are replaced with ∂E/∂sum on the way. */
function propagateBack(network: Network, values: Float64Array[], gradient: Float64Array): void {
  const { multiplier, layers } = network;
  values[layers.length][0] = 1;
  for (let n = layers.length - 1; n >= 0; n--) {
    const [from, slopes, { weights }] = [values[n], values[n + 1], layers[n]];
    for (let i = 0; i < from.length; i++) {
      let sum = 0;
      for (let j = 0; j < slopes.length; j++) sum += weights[j * from.length + i] * slopes[j];
      if (n > 0) from[i] = sum * (1 - from[i] ** 2);
      else gradient[i] = sum * multiplier[i];
    }
  }
}
