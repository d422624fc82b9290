import { vectorAt, type Vector3 } from "../../core/vector.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { encodeText } from "../text/bytes.ts";
import { formatFields } from "../text/fortran-fields.ts";
import { fixedFields } from "../text/write.ts";
import { contentComment } from "./units.ts";
import { atomicNumberOf, titleLine } from "./write-cube.ts";
import { VALUE_FIELDS } from "./write-vasp.ts";

export function* xsfChunks(grid: VolumetricGrid): Generator<Uint8Array> {
  const { structure, shape, kind, values } = grid;
  const row = (vector: Vector3) => fixedFields(vector, 18, 12);
  const cell = structure.lattice.matrix.map(row);
  const header = [
    `# ${titleLine(structure)}`,
    `# ${contentComment(grid, "angstrom-ev")}`,
    "CRYSTAL",
    "PRIMVEC",
    ...cell,
    "PRIMCOORD",
    ` ${structure.atomCount} 1`,
    ...structure.species.map(
      (symbol, atom) =>
        String(atomicNumberOf(symbol)).padStart(4) + row(vectorAt(structure.cartesian, atom)),
    ),
    "BEGIN_BLOCK_DATAGRID_3D",
    kind,
    `BEGIN_DATAGRID_3D_${kind}`,
    shape.map((count) => ` ${count + 1}`).join(""),
    row([0, 0, 0]),
    ...cell,
  ];
  yield encodeText(`${header.join("\n")}\n`);

  // Both ends are included, so the last plane along each axis repeats the first.
  const [nx, ny, nz] = shape;
  const plane = new Float64Array((nx + 1) * (ny + 1));
  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      const start = nx * ((j % ny) + ny * (k % nz));
      plane.set(values.subarray(start, start + nx), j * (nx + 1));
      plane[j * (nx + 1) + nx] = values[start];
    }
    yield formatFields(plane, VALUE_FIELDS);
  }
  yield encodeText("END_DATAGRID_3D\nEND_BLOCK_DATAGRID_3D\n");
}
