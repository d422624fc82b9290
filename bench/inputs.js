// Large inputs, made by tiling small real ones.
import { closeSync, existsSync, openSync, readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parseChgcar, parseLocpot, writePoscar } from "bravais";

const shared = process.env.BRAVAIS_SHARED ?? "../shared";

export const CORPUS = join(shared, "corpus");

export const unpack = (path) => gunzipSync(readFileSync(path)).toString("latin1");

/** The text of a corpus file, or nothing without the corpus. */
export function fromCorpus(path) {
  const file = join(CORPUS, path);
  if (existsSync(file)) return unpack(file);
  console.log(`There is no ${file}, so its benchmark is left out.`);
  return undefined;
}

export function writePieces(path, pieces) {
  const file = openSync(path, "w");
  for (const piece of pieces) writeSync(file, piece, null, "latin1");
  closeSync(file);
  return path;
}

function vaspField(value) {
  const [mantissa, power] = Math.abs(value).toExponential(10).split("e");
  const exponent = Number(power) + 1;
  return ` ${value < 0 ? "-" : "0"}.${mantissa.replace(".", "")}E${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}`;
}

/**
 * Writes a grid file's supercell in VASP's layout.
 * @param options.vasp4 - Leaves out the symbols, as Trinkle's program needs.
 */
export function tileGrid(text, path, repeats, { density, vasp4 } = {}) {
  const { structure, shape, values } = (density ? parseChgcar : parseLocpot)(text);
  const supercell = structure.supercell(repeats);
  const fields = Array.from(values, (value) =>
    vaspField(density ? value * supercell.lattice.volume : value),
  );
  const [nx, ny, nz] = shape.map((count, axis) => count * repeats[axis]);
  const header = writePoscar(supercell)
    .split("\n")
    .filter((_, line) => !vasp4 || line !== 5);
  function* pieces() {
    yield `${header.join("\n")}\n  ${nx}  ${ny}  ${nz}\n`;
    for (let k = 0, count = 0; k < nz; k++) {
      const plane = [];
      for (let j = 0; j < ny; j++) {
        const row = shape[0] * ((j % shape[1]) + shape[1] * (k % shape[2]));
        for (let i = 0; i < nx; i++) {
          plane.push(fields[row + (i % shape[0])]);
          if (++count % 5 === 0 || count === nx * ny * nz) plane.push("\n");
        }
      }
      yield plane.join("");
    }
  }
  return writePieces(path, pieces());
}

/** Writes a text with each match of the pattern's only group repeated. */
export function tileText(text, path, pattern, copies) {
  return writePieces(
    path,
    text.split(pattern).flatMap((piece, index) => Array(index % 2 ? copies : 1).fill(piece)),
  );
}

/** Makes every sample as long, since the best of many short ones would flatter a small structure. */
export const callsFor = ({ atomCount }) => 100_000 / atomCount;
