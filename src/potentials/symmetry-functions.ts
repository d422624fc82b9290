// What a neural network sees of an atom's neighbours.

import { ForceMemory } from "../kernels/forces.ts";
import type { SiteList } from "../structure/sites.ts";

/** Lengths are in Å, and each `eta` in 1/Å². */
export interface Basis {
  /** At most three. */
  readonly species: readonly string[];
  readonly cutoff: number;
  readonly radial: readonly { readonly eta: number; readonly centre: number }[];
  /** `zeta` is a positive integer, and `lambda` is ±1. */
  readonly angular: readonly {
    readonly eta: number;
    readonly zeta: number;
    readonly lambda: number;
  }[];
}

export function inputCountOf({ species: { length }, radial, angular }: Basis): number {
  return length * radial.length + ((length * (length + 1)) / 2) * angular.length;
}

/**
 * A neighbour's kind is its type counted from the centre's. The inputs come in blocks by kind:
 * R(0) A(0,0) R(1) A(0,1) A(1,1) R(2) A(0,2) A(2,2) A(1,2).
 */
function parametersOf({ cutoff, radial, angular }: Basis) {
  const at = (radials: number, angulars: number) =>
    radials * radial.length + angulars * angular.length;
  const etas = [...new Set(angular.map(({ eta }) => eta))];
  const powers = [...new Set(angular.map(({ zeta, lambda }) => zeta * lambda))];
  const values = [
    [cutoff, radial.length, etas.length, powers.length, angular.length],
    [at(0, 0), at(1, 1), at(2, 3)],
    [at(1, 0), at(2, 1), at(3, 3), at(2, 1), at(2, 2), at(3, 5), at(3, 3), at(3, 5), at(3, 4)],
    radial.flatMap(({ eta, centre }) => [eta, centre]),
    etas,
    powers.flatMap((power) => [Math.abs(power), Math.sign(power)]),
    angular.flatMap(({ eta, zeta, lambda }) => [etas.indexOf(eta), powers.indexOf(zeta * lambda)]),
  ].flat();
  return { values, triangleBytes: 40 + 8 * etas.length + 16 * powers.length };
}

/** Blocks of triangles, each of which is padded by at most this many. */
const PADDING = 6 * 2;

export class SymmetryFunctions {
  readonly memory: ForceMemory;
  /** Of the atom last described. Write ∂E/∂input over them before `addForces`. */
  inputs = new Float64Array(0);
  readonly #inputsAt: number;
  readonly #room: (bondCount: number) => number;

  constructor(basis: Basis) {
    const { values, triangleBytes } = parametersOf(basis);
    this.#inputsAt = values.length;
    const withInputs = new Float64Array(values.length + inputCountOf(basis));
    withInputs.set(values);
    this.memory = new ForceMemory(withInputs, basis.species.length);
    this.#room = (bonds) =>
      48 * basis.angular.length +
      8 * (basis.radial.length + 1) * bonds +
      triangleBytes * (Math.ceil(bonds ** 2 / 2) + PADDING);
  }

  load(list: SiteList, types: Int32Array): void {
    this.memory.load(list, types, this.#room);
    this.inputs = this.memory.parameters.subarray(this.#inputsAt);
  }

  describe(centre: number): void {
    this.inputs.fill(0);
    this.memory.loops.describeAtom(centre);
  }

  addForces(): void {
    this.memory.loops.pullAtom();
  }
}
