import { element, isElementSymbol } from "../../core/elements.ts";
import { BOHR } from "../../core/units.ts";
import { scale, vectorAt, type Vector3 } from "../../core/vector.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";
import type { Structure } from "../../structure/structure.ts";
import { encodeText } from "../text/bytes.ts";
import { fieldBytes, writeFields } from "../text/fortran-fields.ts";
import { fixedFields } from "../text/write.ts";
import { contentComment, unitOf } from "./units.ts";
import { VALUE_FIELDS } from "./write-vasp.ts";

const CUBE_FIELDS = { ...VALUE_FIELDS, perLine: 6 };

/** 0 for what is no element. */
export const atomicNumberOf = (symbol: string) =>
  isElementSymbol(symbol) ? element(symbol).atomicNumber : 0;

export const titleLine = ({ title, formula }: Structure) =>
  title.replace(/\p{Cc}+/gu, " ").trim() || formula || "grid";

export function* cubeChunks(grid: VolumetricGrid): Generator<Uint8Array> {
  const { structure, shape, kind, values } = grid;
  const integer = (value: number) => String(value).padStart(5);
  // The usual six decimals of a step would leave the cell uncertain by 10⁻⁴ Å.
  const inBohr = (vector: Vector3) => fixedFields(scale(vector, 1 / BOHR), 18, 12);
  const header = [
    titleLine(structure),
    contentComment(grid, "atomic"),
    integer(structure.atomCount) + inBohr([0, 0, 0]),
    ...structure.lattice.matrix.map(
      (vector, axis) => integer(shape[axis]) + inBohr(scale(vector, 1 / shape[axis])),
    ),
    ...structure.species.map(atomicNumberOf).map((number, atom) => {
      const position = inBohr(vectorAt(structure.cartesian, atom));
      return integer(number) + fixedFields([number], 12, 6) + position;
    }),
  ];
  yield encodeText(`${header.join("\n")}\n`);

  // The third index is fastest, and each run of it begins a line.
  const [nx, ny, nz] = shape;
  const factor = 1 / unitOf(kind, "atomic");
  const run = new Float64Array(nz);
  for (let i = 0; i < nx; i++) {
    const plane = new DataView(new ArrayBuffer(ny * fieldBytes(nz, CUBE_FIELDS)));
    for (let j = 0, at = 0; j < ny; j++) {
      for (let k = 0; k < nz; k++) run[k] = values[i + nx * (j + ny * k)];
      at = writeFields(run, CUBE_FIELDS, factor, plane, at);
    }
    yield new Uint8Array(plane.buffer);
  }
}
