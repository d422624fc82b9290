// MAISE's neural networks: S. Hajinazar et al., Comput. Phys. Commun. 259, 107679 (2021).

import { descriptorsOf, type Basis } from "./network-inputs.ts";
import type { ForceKernel, Term } from "./term.ts";

/** The tables and the network of one species. */
export interface Network {
  readonly minimum: readonly number[];
  readonly maximum: readonly number[];
  readonly multiplier: readonly number[];
  /** Weights are [output][input]. All layers but the last end in tanh. */
  readonly layers: readonly { readonly biases: number[]; readonly weights: number[] }[];
}

export interface NetworkModel extends Basis {
  readonly kind: "network";
  readonly networks: readonly Network[];
}

/** How far an input may leave its training range without a warning, as a part of that range. */
const MARGIN = 0.1;

/** Returns an atom's energy, and writes its gradient by the inputs. */
function propagate(network: Network, inputs: Float64Array, gradient: Float64Array): number {
  const { minimum, multiplier, layers } = network;
  const values = [inputs.map((input, i) => (input - minimum[i]) * multiplier[i])];
  for (const [n, { biases, weights }] of layers.entries()) {
    const [from, to] = [values[n], new Float64Array(biases)];
    for (let j = 0; j < to.length; j++) {
      let sum = to[j];
      for (let i = 0; i < from.length; i++) sum += weights[j * from.length + i] * from[i];
      to[j] = n < layers.length - 1 ? Math.tanh(sum) : sum;
    }
    values.push(to);
  }
  let slopes = Float64Array.of(1);
  for (let n = layers.length - 1; n >= 0; n--) {
    const [from, { weights }] = [values[n], layers[n]];
    const back = new Float64Array(from.length);
    for (let j = 0; j < slopes.length; j++)
      for (let i = 0; i < from.length; i++) back[i] += weights[j * from.length + i] * slopes[j];
    for (let i = 0; i < from.length; i++) back[i] *= n > 0 ? 1 - from[i] ** 2 : multiplier[i];
    slopes = back;
  }
  gradient.set(slopes);
  return values[layers.length][0];
}

const extrapolates = ({ minimum, maximum }: Network, inputs: Float64Array) =>
  inputs.some((input, i) => {
    const margin = MARGIN * (maximum[i] - minimum[i]);
    return input > maximum[i] + margin || input < minimum[i] - margin;
  });

function networkKernel(model: NetworkModel): ForceKernel {
  let run = (): readonly string[] => [];
  return {
    load(list, types) {
      const positions = new Float64Array(4 * list.atoms.length);
      const forces = new Float64Array(positions.length);
      const { inputs, gradient, describe, addForces } = descriptorsOf(model, list, types);
      run = () => {
        let outside = false;
        for (let atom = 0; atom < list.atomCount; atom++) {
          const network = model.networks[types[list.atoms[atom]]];
          describe(atom, positions);
          outside ||= extrapolates(network, inputs);
          forces[4 * atom + 3] += propagate(network, inputs, gradient);
          addForces(atom, forces);
        }
        return outside
          ? ["the network extrapolates: an atom's inputs are outside the range of its training"]
          : [];
      };
      return { positions, forces };
    },
    run: () => run(),
  };
}

export function networkTerm(model: NetworkModel): Term {
  const { species, cutoff } = model;
  const createKernel = () => networkKernel(model);
  return { model, species, cutoff, list: "full", refusesOverlap: true, createKernel };
}
