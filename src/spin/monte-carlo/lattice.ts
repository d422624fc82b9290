import { BravaisError } from "../../core/errors.ts";
import { vectorFrom, type Vector3 } from "../../core/vector.ts";
import { modulo } from "../../numeric/whole-numbers.ts";
import type { SpinNetwork } from "./network.ts";

/** Their table takes 1 GiB. */
const MAX_LINKS = 2 ** 28;

/** A share of a tensor that is rounding. */
const ROUNDING = 1e-12;

/** A network's supercell, repeated with periodic boundaries. Spins run through the sites first. */
export class SpinLattice {
  readonly size: Vector3;
  readonly siteCount: number;
  readonly spinCount: number;
  /** K of each site, row after row; nothing if all are zero. */
  readonly anisotropies: Float64Array | undefined;
  /** Whether every bond is a plain J e·e. */
  readonly isHeisenberg: boolean;
  /** In eV; no field on a unit spin can be stronger. */
  readonly strongestField: number;
  /** Where each site's links begin, and then their count in one cell. */
  readonly #starts: Int32Array;
  /** For each link of one cell, J or the nine numbers of W. */
  readonly #couplings: Float64Array;
  /** For each link of each cell, the index of its far end's x. */
  readonly #ends: Int32Array;

  constructor({ sites }: SpinNetwork, size: Vector3) {
    const links = sites.flatMap((site) => site.links);
    const cellCount = size[0] * size[1] * size[2];
    if (cellCount * links.length > MAX_LINKS) {
      const message = `${size.join("×")} cells have over ${MAX_LINKS / 2} bonds; lower the size or the cutoff`;
      throw new BravaisError("too-large", message);
    }
    this.size = size;
    this.siteCount = sites.length;
    this.spinCount = cellCount * sites.length;
    const anisotropies = Float64Array.from(sites.flatMap(({ anisotropy }) => anisotropy.flat()));
    this.anisotropies = anisotropies.some((value) => value !== 0) ? anisotropies : undefined;

    const tensors = links.map(({ tensor }) => tensor.flat());
    this.isHeisenberg = tensors.every((w) =>
      w.every(
        (value, n) => Math.abs(value - (n % 4 === 0 ? w[0] : 0)) <= ROUNDING * Math.abs(w[0]),
      ),
    );
    this.#couplings = Float64Array.from(
      this.isHeisenberg ? tensors.map(([j]) => j) : tensors.flat(),
    );
    this.#starts = new Int32Array(sites.length + 1);
    this.strongestField = 0;
    for (const [n, site] of sites.entries()) {
      this.#starts[n + 1] = this.#starts[n] + site.links.length;
      const field = site.links.reduce((sum, { tensor }) => sum + Math.hypot(...tensor.flat()), 0);
      this.strongestField = Math.max(this.strongestField, field);
    }
    this.#ends = new Int32Array(cellCount * links.length);
    for (let cell = 0, at = 0; cell < cellCount; cell++) {
      const [a, b, c] = this.placeOf(cell);
      for (const { to, shift } of links) {
        this.#ends[at++] =
          3 * (this.cellAt(a + shift[0], b + shift[1], c + shift[2]) * sites.length + to);
      }
    }
  }

  placeOf(cell: number): Vector3 {
    const [na, nb] = this.size;
    return vectorFrom((axis) => Math.floor(cell / [1, na, na * nb][axis]) % this.size[axis]);
  }

  cellAt(a: number, b: number, c: number): number {
    const [na, nb, nc] = this.size;
    return modulo(a, na) + na * (modulo(b, nb) + nb * modulo(c, nc));
  }

  /** Writes h = Σ W e over the bonds of one spin, which add e·h to the energy. */
  field(spins: Float64Array, cell: number, site: number, out: Float64Array): void {
    const w = this.#couplings;
    const ends = this.#ends;
    const offset = cell * this.#starts[this.siteCount];
    const stop = this.#starts[site + 1];
    let x = 0;
    let y = 0;
    let z = 0;
    if (this.isHeisenberg) {
      for (let link = this.#starts[site]; link < stop; link++) {
        const end = ends[offset + link];
        const exchange = w[link];
        x += exchange * spins[end];
        y += exchange * spins[end + 1];
        z += exchange * spins[end + 2];
      }
    } else {
      for (let link = this.#starts[site], n = 9 * link; link < stop; link++, n += 9) {
        const end = ends[offset + link];
        const ex = spins[end];
        const ey = spins[end + 1];
        const ez = spins[end + 2];
        x += w[n] * ex + w[n + 1] * ey + w[n + 2] * ez;
        y += w[n + 3] * ex + w[n + 4] * ey + w[n + 5] * ez;
        z += w[n + 6] * ex + w[n + 7] * ey + w[n + 8] * ez;
      }
    }
    out[0] = x;
    out[1] = y;
    out[2] = z;
  }

  /** The fields on all spins, flat. */
  fields(spins: Float64Array, out = new Float64Array(spins.length)): Float64Array {
    const field = new Float64Array(3);
    for (let cell = 0, at = 0; at < out.length; cell++) {
      for (let site = 0; site < this.siteCount; site++) {
        this.field(spins, cell, site, field);
        for (let axis = 0; axis < 3; axis++) out[at++] = field[axis];
      }
    }
    return out;
  }

  /** eᵀ K e */
  siteEnergy(site: number, x: number, y: number, z: number): number {
    const k = this.anisotropies;
    if (k === undefined) return 0;
    const n = 9 * site;
    const crossed = k[n + 1] * x * y + k[n + 2] * x * z + k[n + 5] * y * z;
    return k[n] * x * x + k[n + 4] * y * y + k[n + 8] * z * z + 2 * crossed;
  }

  /** In eV, without the model's constant. */
  energy(spins: Float64Array): number {
    const fields = this.fields(spins);
    let energy = 0;
    for (let spin = 0, i = 0; i < spins.length; spin++, i += 3) {
      const [x, y, z] = [spins[i], spins[i + 1], spins[i + 2]];
      energy += (x * fields[i] + y * fields[i + 1] + z * fields[i + 2]) / 2;
      energy += this.siteEnergy(spin % this.siteCount, x, y, z);
    }
    return energy;
  }
}
