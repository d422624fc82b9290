// The one parser reads a grid file on the calling thread, but is not shown the middle of a long block.
// Rows of one length tell where each piece's numbers belong, so any thread can read a piece. One that
// turns out otherwise goes back to the parser, with all after it, so errors and warnings are the same.

import { checkpoint } from "../core/progress.ts";
import { readVaspGrid, vaspGridParser, type VaspGridOptions } from "../formats/grid/readers.ts";
import { LINE_FEED } from "../formats/text/bytes.ts";
import { parseStream, refusePath, type Parser } from "../formats/text/drive.ts";
import { openStream, type FileStream } from "../formats/text/input.ts";
import { readWholeRows } from "../formats/text/number-block.ts";
import type { OpenBlock, Scanner } from "../formats/text/scanner.ts";
import type { VolumetricGrid } from "../grid/volumetric-grid.ts";
import type { RowLayout } from "../kernels/scan.ts";
import { Chunks } from "./chunks.ts";
import type { Crew } from "./crew.ts";
import type { Job } from "./job.ts";
import { sharedArray } from "./memory.ts";

interface Piece {
  readonly text: Uint8Array;
  /** Where its numbers begin in the block. */
  readonly at: number;
}

interface RowsSetup {
  readonly values: Float64Array;
  /** Of a piece. */
  readonly rows: number;
  readonly count: number;
}

const PIECE_BYTES = 2 ** 20;
const SLICE_BYTES = 120 * 1024;

/** The parser judges a block's last number by the rows before it. */
const ROWS_LEFT_TO_PARSER = 256;

/** One thread fetches all the text, and cannot keep more than this many busy. */
const MOST_THREADS = 4;

/** Pieces whose text is kept because one before them is not yet read. */
const MOST_UNSETTLED = 4 * MOST_THREADS;

const GZIP_START = 0x1f;

/** The text comes back, to be used again. It is not shared, since unaligned copies of that are slow. */
interface Verdict {
  text: Uint8Array;
  fits?: boolean;
}

export const rowsJob: Job<RowsSetup, Piece, Verdict> = {
  name: "rows",
  open({ values, rows, count }, { giveAway }) {
    return ({ text, at }) => {
      giveAway(text);
      return { text, fits: readWholeRows(text, rows, values.subarray(at, at + count)) };
    };
  },
};

export async function readGridOn(
  crew: Crew,
  stream: FileStream,
  options: VaspGridOptions,
): Promise<VolumetricGrid> {
  if (crew.threads === 1 || !crew.sharesMemory) return readVaspGrid(stream, options);
  refusePath(stream);
  const opened = openStream(stream);
  const chunks = new Chunks(opened);
  const report = () => {
    checkpoint(options, chunks.position, opened.size);
  };
  let scanner: Scanner | undefined;
  const parser: Parser<VolumetricGrid> = (given) => {
    scanner = given;
    scanner.createBlock = (length) => sharedArray(Float64Array, length);
    return vaspGridParser(options)(scanner);
  };

  async function* textForParser() {
    const tried = new WeakSet<OpenBlock>();
    let isPacked: boolean | undefined;
    try {
      for (let slice; (slice = await chunks.take(SLICE_BYTES)); await crew.pause()) {
        if (slice.length > 0) isPacked ??= slice[0] === GZIP_START;
        const wholeLines = isPacked ? 0 : slice.lastIndexOf(LINE_FEED) + 1;
        if (wholeLines > 0) chunks.putBack(slice.subarray(wholeLines));
        report();
        yield wholeLines > 0 ? slice.subarray(0, wholeLines) : slice;
        const block = scanner?.openBlock;
        if (wholeLines === 0 || !block?.rows.layout || tried.has(block)) continue;
        tried.add(block);
        const rows = await readMiddle(crew, chunks, block, report);
        scanner?.countLines(rows);
      }
    } finally {
      await chunks.close();
    }
  }
  return parseStream(parser, textForParser(), { name: options.name ?? opened.name });
}

/** Reads on from the start of a line, for as long as the rows are alike. Returns how many it read. */
async function readMiddle(crew: Crew, chunks: Chunks, block: OpenBlock, report: () => void) {
  const { sample, bounds } = block.rows.layout as RowLayout;
  const columns = bounds.length - 1;
  const rows = Math.ceil(PIECE_BYTES / sample.length);
  const [start, count, length] = [block.found, rows * columns, rows * sample.length];
  const pieces = Math.floor((block.values.length - start - ROWS_LEFT_TO_PARSER * columns) / count);
  if (pieces < 2) return 0;

  const unsettled: Verdict[] = [];
  const spare: Uint8Array[] = [];
  const settle = () => {
    for (; unsettled[0]?.fits; unsettled.shift()) {
      spare.push(unsettled[0].text);
      block.found += count;
    }
  };
  const hasMisfit = () => unsettled.some(({ fits }) => fits === false);
  const team = crew.open(rowsJob, () => ({ values: block.values, rows, count }), MOST_THREADS);
  await team.feed(async (offer) => {
    for (let n = 0; n < pieces && !hasMisfit(); n++) {
      const text = await chunks.fill(spare.pop() ?? new Uint8Array(length));
      const entry: Verdict = { text };
      unsettled.push(entry);
      const piece = { text, at: start + n * count };
      const take = (verdict: Verdict) => {
        Object.assign(entry, verdict);
        settle();
      };
      if (text.length < length) entry.fits = false;
      else if (!offer(() => piece, take, [text.buffer as ArrayBuffer]))
        take(await team.own(piece, 0));
      report();
      await crew.turn();
      await crew.until(() => unsettled.length < MOST_UNSETTLED || hasMisfit());
    }
  });
  for (const { text } of unsettled.reverse()) chunks.putBack(text);
  return (block.found - start) / columns;
}
