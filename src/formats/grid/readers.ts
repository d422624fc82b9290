import type { GridKind } from "../../grid/components.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { gridKindOfName } from "../file-names.ts";
import { parseStream, parseWhole, type Parser } from "../text/drive.ts";
import type { FileContent, FileStream } from "../text/input.ts";
import { scanVaspGrid, type GridOptions } from "./vasp-grid.ts";

export interface VaspGridOptions extends GridOptions {
  /**
   * What the file holds, which its content does not tell. By default this is taken from `name`,
   * and failing that it is `field`: the first block's numbers as they are stored.
   */
  readonly kind?: GridKind | undefined;
}

export function vaspGridParser(options: VaspGridOptions): Parser<VolumetricGrid> {
  return (scanner) =>
    scanVaspGrid(scanner, options.kind ?? gridKindOfName(scanner.source) ?? "field", options);
}

/** Reads any of VASP's grid files, telling which it is by its name. */
export function parseVaspGrid(content: FileContent, options: VaspGridOptions = {}): VolumetricGrid {
  return parseWhole(vaspGridParser(options), content, options);
}

/** {@link parseVaspGrid} for a stream, in little more memory than the result takes. */
export function readVaspGrid(
  stream: FileStream,
  options: VaspGridOptions = {},
): Promise<VolumetricGrid> {
  return parseStream(vaspGridParser(options), stream, options);
}

/**
 * Reads a CHGCAR, CHG, AECCAR or PARCHG as a density in e/Å³.
 * @example parseChgcar(readFileSync("CHGCAR")).integrate() // electrons
 */
export function parseChgcar(content: FileContent, options: GridOptions = {}): VolumetricGrid {
  return parseVaspGrid(content, { ...options, kind: "density" });
}

/**
 * {@link parseChgcar} for a stream.
 * @example await readChgcar(createReadStream("CHGCAR"), { components: ["total"] })
 */
export function readChgcar(stream: FileStream, options: GridOptions = {}): Promise<VolumetricGrid> {
  return readVaspGrid(stream, { ...options, kind: "density" });
}

/** Reads a LOCPOT, the potential energy of an electron in eV. Two blocks are spin up and down. */
export function parseLocpot(content: FileContent, options: GridOptions = {}): VolumetricGrid {
  return parseVaspGrid(content, { ...options, kind: "potential" });
}

/** {@link parseLocpot} for a stream. */
export function readLocpot(stream: FileStream, options: GridOptions = {}): Promise<VolumetricGrid> {
  return readVaspGrid(stream, { ...options, kind: "potential" });
}

/** Reads an ELFCAR, the electron localisation function. Two blocks are spin up and down. */
export function parseElfcar(content: FileContent, options: GridOptions = {}): VolumetricGrid {
  return parseVaspGrid(content, { ...options, kind: "elf" });
}

/** {@link parseElfcar} for a stream. */
export function readElfcar(stream: FileStream, options: GridOptions = {}): Promise<VolumetricGrid> {
  return readVaspGrid(stream, { ...options, kind: "elf" });
}
