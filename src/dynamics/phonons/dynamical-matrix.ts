import { inverse, transform } from "../../core/matrix.ts";
import { addScaled, dot, norm, subtract, vectorAt, type Vector3 } from "../../core/vector.ts";
import { imageBasis, minimumImageOf } from "../../structure/images.ts";
import { surroundingSteps } from "../../structure/reduce.ts";
import type { ForceConstants } from "./force-constants.ts";

/** Images whose distances differ by less than this, in Å, share a force constant equally. */
const TIE = 1e-5;

/** Constants below this share of the largest are rounding, and are skipped. */
const NEGLIGIBLE = 1e-13;

/** The share of the strongest coupling that those at the supercell's edge may have. */
const DECAYED = 0.005;

/**
 * Where the edge begins, as a share of the supercell's shortest repeat. At just ½ it would miss the
 * second neighbours in 3×3×3 cells of an fcc metal, whose frequencies are off by up to 4 %.
 */
const EDGE = 0.465;

/** In Å. In a shorter supercell an atom surely feels its own images, which no difference shows. */
const SHORTEST_SUPERCELL = 6;

/** The coupling of an atom of the cell to one of the supercell. */
interface Coupling {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** [row, column]: Φ/√(m m′). */
  readonly block: readonly number[];
  /** The shortest vectors between the two, in fractions of the cell. */
  readonly separations: readonly Vector3[];
}

/** D(q) = Σ Φ exp(iq·d)/√(m m′), where d goes from atom to atom and not from cell to cell. */
export class DynamicalMatrix {
  readonly size: number;
  /** That the supercell is too small to interpolate between its own wave vectors, if it is. */
  readonly warnings: string[] = [];
  readonly #couplings: Coupling[] = [];

  constructor({ structure, supercell, directions, values, masses }: ForceConstants) {
    this.size = directions.length;
    const { cartesian, atomCount, periodic } = supercell;
    const copies = atomCount / structure.atomCount;
    const rowsOf = structure.species.map((): number[] => []);
    directions.forEach(({ atom }, row) => rowsOf[atom].push(row));
    const toFractional = inverse(structure.lattice.matrix);
    const shortest = minimumImageOf(supercell);
    const { basis } = imageBasis(supercell);
    const steps = surroundingSteps()
      .filter((step) => step.every((n, axis) => n === 0 || periodic[axis]))
      .map((step) => transform(step, basis));
    const largest = values.data.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    const repeat = Math.min(...steps.map(norm));

    let [strongest, strongestAtEdge] = [0, 0];
    rowsOf.forEach((rows, atom) => {
      for (let other = 0; other < atomCount; other++) {
        const partner = Math.floor(other / copies);
        const columns = rowsOf[partner];
        const constants = rows.flatMap((row) =>
          columns.map((k) =>
            dot(vectorAt(values.data, row * atomCount + other), directions[k].direction),
          ),
        );
        const strength = Math.max(...constants.map(Math.abs));
        if (strength <= NEGLIGIBLE * largest) continue;
        const d = shortest(
          subtract(vectorAt(cartesian, other), vectorAt(cartesian, atom * copies)),
        );
        const ties = steps
          .map((step) => addScaled(d, step, 1))
          .filter((e) => norm(e) < norm(d) + TIE);
        if (other !== atom * copies) strongest = Math.max(strongest, strength);
        if (norm(d) > EDGE * repeat) strongestAtEdge = Math.max(strongestAtEdge, strength);
        this.#couplings.push({
          rows,
          columns,
          block: constants.map((value) => value / Math.sqrt(masses[atom] * masses[partner])),
          separations: [d, ...ties].map((e) => transform(e, toFractional)),
        });
      }
    });
    if (repeat < SHORTEST_SUPERCELL || strongestAtEdge > DECAYED * strongest) {
      const percent = Number(((100 * strongestAtEdge) / strongest).toPrecision(2));
      const left =
        percent > 100 * DECAYED ? `: at its edge they are ${percent} % of the strongest` : "";
      this.warnings.push(
        `the force constants have not decayed within the supercell, which repeats after ${repeat.toFixed(1)} Å${left}. Check frequencies between its own wave vectors against a larger one`,
      );
    }
  }

  /** Hermitian and row-major, at a wave vector in fractions of the reciprocal vectors. */
  at(q: Vector3): { real: Float64Array; imaginary: Float64Array } {
    const { size } = this;
    const [real, imaginary] = [new Float64Array(size ** 2), new Float64Array(size ** 2)];
    for (const { rows, columns, block, separations } of this.#couplings) {
      let cos = 0;
      let sin = 0;
      for (const separation of separations) {
        const phase = 2 * Math.PI * dot(q, separation);
        cos += Math.cos(phase);
        sin += Math.sin(phase);
      }
      const share = 0.5 / separations.length;
      let n = 0;
      for (const row of rows) {
        for (const column of columns) {
          const half = share * block[n++];
          real[row * size + column] += half * cos;
          real[column * size + row] += half * cos;
          imaginary[row * size + column] += half * sin;
          imaginary[column * size + row] -= half * sin;
        }
      }
    }
    return { real, imaginary };
  }
}
