import { allocate } from "../core/allocate.ts";
import { BravaisError, checkArgument } from "../core/errors.ts";
import { indicesIn, type IndexRange } from "../core/index-range.ts";
import { transformAll } from "../core/matrix.ts";
import { rowMajor, type StridedArray } from "../core/strided.ts";
import { Lattice } from "./lattice.ts";
import { Structure, type AxisFlags } from "./structure.ts";

/** What a {@link Trajectory} is made from. */
export interface TrajectoryData {
  readonly species: readonly string[];
  /** One for each frame, or a single one for a fixed cell. */
  readonly lattices: readonly (Lattice | readonly ArrayLike<number>[])[];
  /** [frame, atom, 3], or those numbers flat in this order. A `Float64Array` is not copied. */
  readonly fractional: StridedArray | ArrayLike<number>;
  /** True by default. */
  readonly periodic?: boolean | AxisFlags | undefined;
  readonly title?: string | undefined;
  readonly types?: readonly number[] | undefined;
  readonly warnings?: readonly string[] | undefined;
}

/**
 * Frames of one set of atoms, in a cell that may vary. A trajectory never changes, so treat its
 * arrays as read-only.
 * @example
 * const trajectory = parseXdatcar(bytes).slice({ from: 1000, stride: 10 });
 * for (const structure of trajectory) console.log(structure.lattice.volume);
 */
export class Trajectory implements Iterable<Structure> {
  /** One symbol for each atom. */
  readonly species: readonly string[];
  /** One for each frame. */
  readonly lattices: readonly Lattice[];
  /** [frame, atom, 3], row-major, and neither wrapped nor unwrapped. */
  readonly fractional: StridedArray;
  readonly periodic: AxisFlags;
  readonly title: string;
  /** For each atom, its POTCAR entry from 0, if known. */
  readonly types: readonly number[] | undefined;
  readonly warnings: readonly string[];
  #cartesian: StridedArray | undefined;

  constructor(data: TrajectoryData) {
    const { species, lattices, periodic, title, types, warnings = [] } = data;
    const flat = flatPositions(data.fractional, species.length);
    const frameCount = flat.length / (3 * species.length);
    checkArgument(
      Number.isInteger(frameCount) && frameCount > 0,
      `${flat.length} coordinates are not one or more frames of ${species.length} atoms`,
    );
    checkArgument(
      lattices.length === 1 || lattices.length === frameCount,
      `${frameCount} frames need one lattice or one each, not ${lattices.length}`,
    );
    const cells = lattices.map((lattice) => ("matrix" in lattice ? lattice : new Lattice(lattice)));
    const fractional = flat.subarray(0, 3 * species.length);
    const first = new Structure({ lattice: cells[0], species, fractional, periodic, title, types });
    this.species = first.species;
    this.lattices = Object.freeze(
      Array.from({ length: frameCount }, (_, frame) => cells[frame % cells.length]),
    );
    this.fractional = rowMajor(flat, [frameCount, species.length, 3]);
    this.periodic = first.periodic;
    this.title = first.title;
    this.types = first.types;
    this.warnings = Object.freeze([...warnings]);
  }

  /**
   * Joins structures that have the same atoms in the same order. Of each it keeps the cell and the
   * positions, and of the first the title, the types and the periodicity.
   * @example Trajectory.fromStructures(run.steps.map((step) => step.structure))
   */
  static fromStructures(structures: Iterable<Structure>): Trajectory {
    const frames = [...structures];
    checkArgument(
      frames.length > 0 && frames.every((frame) => "lattice" in frame),
      "a trajectory needs one or more structures; of a step or a frame, pass its structure",
    );
    const { species, periodic, title, types } = frames[0];
    const fractional = allocate(3 * species.length * frames.length, "the trajectory");
    frames.forEach((frame, index) => {
      if (frame.species !== species && frame.species.join() !== species.join()) {
        const message = `structure ${index + 1} (${frame.formula}) does not have the atoms of the first (${frames[0].formula}) in the same order`;
        throw new BravaisError("incompatible", message);
      }
      fractional.set(frame.fractional, 3 * species.length * index);
    });
    const lattices = frames.map(({ lattice }) => lattice);
    return new Trajectory({ species, lattices, fractional, periodic, title, types });
  }

  get frameCount(): number {
    return this.lattices.length;
  }

  get atomCount(): number {
    return this.species.length;
  }

  /** Whether every frame has exactly the first one's cell. */
  get hasFixedCell(): boolean {
    return this.lattices.every((lattice) => lattice.equals(this.lattices[0], 0));
  }

  /** [frame, atom, 3], row-major, in Å. */
  get cartesian(): StridedArray {
    if (this.#cartesian) return this.#cartesian;
    const { data, shape, stride } = this.fractional;
    const cartesian = new Float64Array(data.length);
    this.lattices.forEach(({ matrix }, frame) => {
      cartesian.set(transformAll(this.#positionsIn(frame), matrix), frame * stride[0]);
    });
    return (this.#cartesian = rowMajor(cartesian, shape));
  }

  /** One frame, counted from 0, or from the end if negative. Only its positions are copied. */
  frame(index: number): Structure {
    const { frameCount, species, periodic, title, types } = this;
    checkArgument(
      Number.isInteger(index) && index >= -frameCount && index < frameCount,
      `there is no frame ${index}; indices run from 0 to ${frameCount - 1}`,
    );
    const frame = (index + frameCount) % frameCount;
    const [lattice, fractional] = [this.lattices[frame], this.#positionsIn(frame)];
    return new Structure({ lattice, species, fractional, periodic, title, types });
  }

  /**
   * A copy of some of the frames, of which there must be at least one.
   * @example trajectory.slice({ from: -1000, stride: 10 })
   */
  slice(range: IndexRange): Trajectory {
    const { species, periodic, title, types, warnings } = this;
    const frames = indicesIn(range, this.frameCount);
    checkArgument(frames.length > 0, `the range holds none of the ${this.frameCount} frames`);
    const fractional = new Float64Array(3 * species.length * frames.length);
    frames.forEach((frame, index) => {
      fractional.set(this.#positionsIn(frame), 3 * species.length * index);
    });
    const lattices = frames.map((frame) => this.lattices[frame]);
    return new Trajectory({ species, lattices, fractional, periodic, title, types, warnings });
  }

  *[Symbol.iterator](): Iterator<Structure> {
    for (let frame = 0; frame < this.frameCount; frame++) yield this.frame(frame);
  }

  #positionsIn(frame: number): Float64Array {
    const { data, stride } = this.fractional;
    return data.subarray(frame * stride[0], (frame + 1) * stride[0]);
  }
}

function flatPositions(positions: TrajectoryData["fractional"], atomCount: number): Float64Array {
  if (!("shape" in positions)) {
    checkArgument(
      typeof positions[0] !== "object",
      "the positions must be flat, or a strided array",
    );
    return positions instanceof Float64Array ? positions : Float64Array.from(positions);
  }
  const { data, shape, stride } = positions;
  const size = 3 * atomCount;
  checkArgument(
    shape.slice(1).join() === `${atomCount},3` && data.length === shape[0] * size,
    `the positions need the shape [frame, ${atomCount}, 3], not [${shape.join(", ")}]`,
  );
  if (stride.join() === `${size},3,1`) return data;
  return data.map((_, i) => {
    const [frame, atom] = [Math.floor(i / size), Math.floor(i / 3) % atomCount];
    return data[frame * stride[0] + atom * stride[1] + (i % 3) * stride[2]];
  });
}
