// A grid's text can be longer than any string, so these give bytes.

import { BravaisError, checkChoice } from "../../core/errors.ts";
import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import type { GridKind } from "../../grid/components.ts";
import { checkGrid, type VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { fieldBytes } from "../text/fortran-fields.ts";
import { cubeChunks } from "./write-cube.ts";
import { VALUE_FIELDS, blocksToWrite, vaspGridChunks } from "./write-vasp.ts";
import { xsfChunks } from "./write-xsf.ts";

/** A format in which a grid is written. `vasp` is VASP's layout, for a grid of any kind. */
export type GridFormat = "chgcar" | "locpot" | "elfcar" | "vasp" | "cube" | "xsf";

interface Writer {
  readonly chunks: (grid: VolumetricGrid) => Generator<Uint8Array>;
  /** The only kind that the format holds. */
  readonly kind?: GridKind;
}

const WRITERS: Record<GridFormat, Writer> = {
  chgcar: { chunks: vaspGridChunks, kind: "density" },
  locpot: { chunks: vaspGridChunks, kind: "potential" },
  elfcar: { chunks: vaspGridChunks, kind: "elf" },
  vasp: { chunks: vaspGridChunks },
  cube: { chunks: cubeChunks },
  xsf: { chunks: xsfChunks },
};

/** Node.js 20 has no longer array of bytes. */
const MAX_FILE_BYTES = 2 ** 32;

/** The components that go into the file, once it is sure that the format takes the grid. */
function writtenComponents(grid: VolumetricGrid, format: GridFormat) {
  checkGrid(grid);
  checkChoice("the format", format, Object.keys(WRITERS));
  const { chunks, kind = grid.kind } = WRITERS[format];
  if (kind !== grid.kind) {
    const remedy = grid.kind === "field" ? "; say what it holds when you read it" : "";
    const message = `${format.toUpperCase()} holds a grid of the kind ${kind}, not ${grid.kind}`;
    throw new BravaisError("incompatible", message + remedy);
  }
  const blocks = blocksToWrite(grid);
  return chunks === vaspGridChunks ? blocks : (["total"] as const);
}

const estimateBytes = (grid: VolumetricGrid, format: GridFormat) =>
  writtenComponents(grid, format).length * fieldBytes(grid.pointCount, VALUE_FIELDS);

/**
 * A grid's file in pieces, each made when it is asked for, so that the whole is never in memory.
 * Progress is in bytes, of an estimated total.
 * @example await writeFile("CHGCAR", writeGridChunks(rho, "chgcar")) // of node:fs/promises
 */
export function writeGridChunks(
  grid: VolumetricGrid,
  format: GridFormat,
  options: TaskOptions = {},
): Generator<Uint8Array, void> {
  const estimate = estimateBytes(grid, format);
  return (function* () {
    let done = 0;
    for (const chunk of WRITERS[format].chunks(grid)) {
      done += chunk.length;
      checkpoint(options, done, Math.max(done, estimate));
      if (chunk.length > 0) yield chunk;
    }
  })();
}

/** What a file in this format would lack: spin components, the name of one, or the records for a restart. */
export function gridWritingWarnings(grid: VolumetricGrid, format: GridFormat): string[] {
  const written = writtenComponents(grid, format);
  const warnings = [];
  if (written.length < Object.keys(grid.storedComponents).length) {
    warnings.push(`of the grid's spin components, the file has only: ${written.join(", ")}`);
  }
  const isVasp = WRITERS[format].chunks === vaspGridChunks;
  if (isVasp && grid.componentName !== "total") {
    const { name, unit } = grid.quantity;
    warnings.push(
      `the values are the component ${grid.componentName} (${name}${unit && ` in ${unit}`}), ` +
        "which the file cannot say: it will be read as a total",
    );
  }
  if (isVasp && grid.kind === "density" && !grid.restart?.[0].augmentation.length) {
    warnings.push(
      "the file has no augmentation records, which VASP needs to restart from it; " +
        "only an unchanged CHGCAR keeps them",
    );
  }
  return warnings;
}

function writeWhole(grid: VolumetricGrid, format: GridFormat, options: TaskOptions): Uint8Array {
  if (estimateBytes(grid, format) > MAX_FILE_BYTES) {
    throw new BravaisError("too-large", "the file would be over 4 GiB; use writeGridChunks");
  }
  const chunks = [...writeGridChunks(grid, format, options)];
  const whole = new Uint8Array(chunks.reduce((size, { length }) => size + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/**
 * Writes a density as a CHGCAR, with its spin blocks. A grid that is as it was read has its
 * augmentation records too, so that VASP can restart from the file.
 * @example writeFileSync("CHGDIFF", writeChgcar(whole.subtract(parts)))
 */
export function writeChgcar(grid: VolumetricGrid, options: TaskOptions = {}): Uint8Array {
  return writeWhole(grid, "chgcar", options);
}

/** Writes a potential as a LOCPOT. With collinear spin, the blocks are up and down. */
export function writeLocpot(grid: VolumetricGrid, options: TaskOptions = {}): Uint8Array {
  return writeWhole(grid, "locpot", options);
}

/** Writes the electron localisation function as an ELFCAR, with the eleven digits of a CHGCAR. */
export function writeElfcar(grid: VolumetricGrid, options: TaskOptions = {}): Uint8Array {
  return writeWhole(grid, "elfcar", options);
}

/** Writes a grid's total as a Gaussian cube file, in bohr and hartree. A field is not converted. */
export function writeCube(grid: VolumetricGrid, options: TaskOptions = {}): Uint8Array {
  return writeWhole(grid, "cube", options);
}

/** Writes a grid's total as an XSF file, in Å and eV, with the far faces that XSF requires. */
export function writeXsf(grid: VolumetricGrid, options: TaskOptions = {}): Uint8Array {
  return writeWhole(grid, "xsf", options);
}
