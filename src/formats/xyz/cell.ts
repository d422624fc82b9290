import { matrixFromFlat } from "../../core/matrix.ts";
import { norm, vectorFrom } from "../../core/vector.ts";
import { completeCell } from "../../structure/open-cell.ts";
import { Lattice, spansVolume } from "../../structure/lattice.ts";
import type { AxisFlags } from "../../structure/structure.ts";
import { isFlag, isNumber, type Header } from "./header.ts";

interface Cell {
  readonly lattice: Lattice;
  readonly periodic: AxisFlags;
  /** Whether the file has all three vectors. */
  readonly isGiven: boolean;
}

/** Gives each frame's cell. Frames that spell it alike share one. */
export class CellReader {
  #last: { lattice: string | undefined; pbc: string | undefined; cell: Cell } | undefined;

  read(header: Header, cartesian: Float64Array, warnings: string[]): Cell {
    const [lattice, pbc] = [header.peek("lattice"), header.peek("pbc")];
    const last = this.#last;
    if (last?.cell.isGiven && last.lattice === lattice && last.pbc === pbc) {
      header.drop("lattice");
      header.drop("pbc");
      return last.cell;
    }
    const cell = cellOf(header, cartesian, warnings);
    this.#last = header.comment === undefined ? { lattice, pbc, cell } : undefined;
    return cell;
  }
}

function cellOf(header: Header, cartesian: Float64Array, warnings: string[]): Cell {
  const numbers = header.take("lattice", isNumber, 9, 3) ?? [0, 0, 0];
  const [a, b, c] = numbers;
  const vectors = matrixFromFlat(numbers.length === 9 ? numbers : [a, 0, 0, 0, b, 0, 0, 0, c]);
  const flags = header.take("pbc", isFlag, 3, 1);
  const lengths = vectorFrom((axis) => norm(vectors[axis]));
  const repeats = (axis: number) => {
    const wanted = Boolean(flags?.[axis % flags.length] ?? lengths[axis]);
    if (wanted && !lengths[axis])
      warnings.push(`pbc is true along ${"abc"[axis]}, which has no lattice vector`);
    return wanted && lengths[axis] > 0;
  };
  const isGiven = !lengths.includes(0);
  const matrix = isGiven ? vectors : completeCell(vectors, cartesian);
  if (lengths.includes(NaN) || !spansVolume(matrix)) {
    throw header.error(
      "the lattice vectors or the positions are not finite, or the vectors lie in one plane",
    );
  }
  const periodic: AxisFlags = [repeats(0), repeats(1), repeats(2)];
  return { lattice: new Lattice(matrix), periodic, isGiven };
}
