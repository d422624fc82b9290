import { transpose } from "../../core/matrix.ts";
import { vectorFrom, type Vector3 } from "../../core/vector.ts";
import { spinKernel, type SpinKernel } from "../../kernels/spins.ts";
import { modulo } from "../../numeric/whole-numbers.ts";
import type { SpinNetwork } from "./network.ts";

/** A share of a tensor that is rounding. */
const ROUNDING = 1e-12;

/** A network's supercell, repeated with periodic boundaries. Spins run through the sites first. */
export class SpinLattice {
  readonly size: Vector3;
  readonly siteCount: number;
  readonly spinCount: number;
  /** Whether every bond is a plain J e·e. */
  readonly isHeisenberg: boolean;
  /** The largest entry of any site's K, in eV. */
  readonly anisotropy: number;
  /** In eV; no field on a unit spin can be stronger. */
  readonly strongestField: number;
  readonly kernel: SpinKernel;

  constructor({ sites }: SpinNetwork, size: Vector3) {
    const cellCount = size[0] * size[1] * size[2];
    this.size = size;
    this.siteCount = sites.length;
    this.spinCount = cellCount * sites.length;

    const links = sites.flatMap((site) => site.links);
    const tensors = links.map(({ tensor }) => transpose(tensor).flat());
    this.isHeisenberg = tensors.every((w) =>
      w.every(
        (value, n) => Math.abs(value - (n % 4 === 0 ? w[0] : 0)) <= ROUNDING * Math.abs(w[0]),
      ),
    );
    const anisotropies = sites.flatMap(({ anisotropy }) => anisotropy.flat());
    this.anisotropy = anisotropies.reduce((most, k) => Math.max(most, Math.abs(k)), 0);
    this.strongestField = Math.max(
      ...sites.map((site) =>
        site.links.reduce((sum, { tensor }) => sum + Math.hypot(...tensor.flat()), 0),
      ),
    );

    const starts = [0];
    sites.forEach((site, n) => starts.push(starts[n] + site.links.length));
    const cellLinks = {
      starts,
      couplings: this.isHeisenberg ? tensors.map(([j]) => j) : tensors.flat(),
      anisotropies: this.anisotropy > 0 ? anisotropies : [],
    };
    this.kernel = spinKernel(cellLinks, cellCount, (cell) => {
      const [a, b, c] = this.placeOf(cell);
      return links.map(
        ({ to, shift }) =>
          this.cellAt(a + shift[0], b + shift[1], c + shift[2]) * sites.length + to,
      );
    });
  }

  placeOf(cell: number): Vector3 {
    const [na, nb] = this.size;
    return vectorFrom((axis) => Math.floor(cell / [1, na, na * nb][axis]) % this.size[axis]);
  }

  cellAt(a: number, b: number, c: number): number {
    const [na, nb, nc] = this.size;
    return modulo(a, na) + na * (modulo(b, nb) + nb * modulo(c, nc));
  }
}
