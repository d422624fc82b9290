// Structures, from whatever file holds one or many.

import {
  parseCif,
  parsePoscar,
  parseXsfStructure,
  readExtxyz,
  readXdatcar,
  type Structure,
  type VolumetricGrid,
} from "../../index.ts";
import type { KnownFile } from "../messages.ts";
import {
  bytesCode,
  filesOf,
  gridFiles,
  read,
  readGrid,
  readRun,
  runFiles,
  streamCode,
  whole,
  type Run,
} from "./read.ts";
import type { Work } from "./view.ts";

export interface Frame {
  readonly structure: Structure;
  readonly energy?: number | undefined;
  readonly forces?: Float64Array | undefined;
}

export interface Frames {
  readonly count: number;
  readonly at: (index: number) => Frame;
  /** The expression for a frame's structure. */
  readonly code: (index: number) => string;
  /** The expression for the list of frames, if they can have energies. */
  readonly list?: string;
  readonly run?: Run;
  readonly grid?: VolumetricGrid;
}

/** Results before inputs, and small files before grids. */
export function structureFiles(files: readonly KnownFile[]): KnownFile[] {
  const poscars = filesOf(files, "poscar");
  return [
    ...runFiles(files),
    ...filesOf(files, "xdatcar", "extxyz", "xyz"),
    ...poscars.filter(({ name }) => /contcar/i.test(name)),
    ...poscars.filter(({ name }) => !/contcar/i.test(name)),
    ...filesOf(files, "cif"),
    ...gridFiles(files),
  ];
}

const single = (structure: Structure, code: string): Frames => ({
  count: 1,
  at: () => ({ structure }),
  code: () => code,
});

function several(frames: readonly Frame[], list: string): Frames {
  return {
    count: frames.length,
    at: (index) => frames[index],
    code: (index) => `${list}[${index}].structure`,
    list,
  };
}

export async function readFrames(work: Work, file: KnownFile): Promise<Frames> {
  switch (file.format) {
    case "poscar":
      return single(await read(work, file, whole(parsePoscar)), `parsePoscar(${bytesCode(file)})`);
    case "cif":
      return single(await read(work, file, whole(parseCif)), `parseCif(${bytesCode(file)})`);
    case "xsf":
      return single(
        await read(work, file, whole(parseXsfStructure), "structure"),
        `parseXsfStructure(${bytesCode(file)})`,
      );
    case "vasp-grid":
    case "cube": {
      const grid = await readGrid(work, file);
      return { ...single(grid.structure, "grid.structure"), grid };
    }
    case "xdatcar": {
      const trajectory = await read(work, file, readXdatcar);
      work.script.define("trajectory", `await readXdatcar(${streamCode(file)})`);
      return {
        count: trajectory.frameCount,
        at: (index) => ({ structure: trajectory.frame(index) }),
        code: (index) => `trajectory.frame(${index})`,
      };
    }
    case "xyz":
    case "extxyz": {
      const frames = await read(work, file, readExtxyz);
      if (frames.length === 0) throw new Error("it has no whole frame");
      work.script.define("frames", `await readExtxyz(${streamCode(file)})`);
      work.warnings.push(...frames.flatMap(({ warnings }) => warnings));
      return several(frames, "frames");
    }
    default: {
      const run = await readRun(work, file);
      return {
        ...(run.steps.length > 0
          ? several(run.steps, "run.steps")
          : single(structureOf(run), "run.structure")),
        run,
      };
    }
  }
}

export function structureOf(run: Run): Structure {
  const { structure } = run as { structure: Structure | undefined };
  if (structure === undefined) throw new Error("the run ends before its first structure");
  return structure;
}

/** The script names it `structure`. */
export function frameAt(work: Work, frames: Frames, index = frames.count - 1): Frame {
  work.script.define("structure", frames.code(index));
  return frames.at(index);
}

/** In eV/Å. */
export function largestForce({ forces }: Pick<Frame, "forces">): number | undefined {
  if (forces === undefined) return undefined;
  let largest = 0;
  for (let i = 0; i < forces.length; i += 3)
    largest = Math.max(largest, Math.hypot(forces[i], forces[i + 1], forces[i + 2]));
  return largest;
}
