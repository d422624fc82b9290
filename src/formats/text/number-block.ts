import { allocate } from "../../core/allocate.ts";
import { BravaisError } from "../../core/errors.ts";
import { LINE_FEED, decodeText, isWhitespace, quote } from "./bytes.ts";
import { judgeLastNumber } from "./field-width.ts";
import { FixedRows, equalFields } from "./fixed-rows.ts";
import { scanNumbers } from "./numbers.ts";
import { Scanner, type Reading } from "./scanner.ts";

export const CUT_OFF_HINT =
  "The file is cut off. Was the job stopped while writing it, or a copy interrupted?";

/** A declared size is believed only once this much of the block has arrived. */
const EVIDENCE_BYTES = 1 << 16;

/** A block that nobody asked for passes through a buffer of this many numbers. */
const SCRATCH_LENGTH = 1 << 14;

/** A run of numbers whose count a header has declared. */
export interface NumberBlock {
  readonly count: number;
  /** For messages, such as "the 48×48×48 grid". */
  readonly name: string;
  /** Receives what is doubtful about the block. */
  readonly warnings: string[];
}

/** Reads the block, however it is broken into lines, and drops what is left of its last line. */
export function* readNumberBlock(scanner: Scanner, block: NumberBlock): Reading<Float64Array> {
  const { count, name, warnings } = block;
  const believed = yield* scanner.require(Math.min(count, EVIDENCE_BYTES));
  const length = believed ? count : scanner.available + 1;
  const values = allocateAt(scanner, length, name, scanner.createBlock);
  const overflows = scanner.overflows;
  const open = (scanner.openBlock = { values, rows: new FixedRows(equalFields), found: 0 });
  while (open.found < count && (yield* scanner.require())) {
    open.found = readLines(scanner, open.rows, values, open.found);
    if (open.found < count && scanner.available > 0) throw interrupted(scanner, block, open.found);
  }
  scanner.openBlock = undefined;
  if (open.found < count) throw endsEarly(scanner, block, open.found);
  checkLastNumber(scanner, block);
  if (scanner.overflows > overflows) {
    const fields = scanner.overflows - overflows;
    warnings.push(`${name} has asterisks (an overflow) or NaN for ${fields} of its values`);
  }
  finishLine(scanner);
  return values;
}

/** Whether a text is that many whole lines of plain numbers, which just fill `out`. */
export function readWholeRows(text: Uint8Array, rows: number, out: Float64Array): boolean {
  const scanner = new Scanner();
  // A view of its own, by which the kernel knows that the bytes are new.
  scanner.bytes = text.subarray(0);
  const found = readLines(scanner, new FixedRows(equalFields), out, 0);
  if (found < out.length || scanner.overflows > 0 || text.at(-1) !== LINE_FEED) return false;
  if (!text.subarray(scanner.position).every(isWhitespace)) return false;
  scanner.position = text.length;
  return scanner.line === rows + 1;
}

/** Passes over the block in constant memory. A word that is no number counts as one here. */
export function* skipNumberBlock(scanner: Scanner, block: NumberBlock): Reading<void> {
  yield* readLoosely(scanner, block, new Float64Array(Math.min(block.count, SCRATCH_LENGTH)));
}

/** Reads a block that is a side matter, in which a word that is no number is NaN and no error. */
export function* readLooseBlock(scanner: Scanner, block: NumberBlock): Reading<Float64Array> {
  const believed = yield* scanner.require(Math.min(block.count, EVIDENCE_BYTES));
  const values = allocateAt(scanner, believed ? block.count : scanner.available + 1, block.name);
  yield* readLoosely(scanner, block, values);
  return values;
}

/** A buffer that is shorter than the block is filled again and again. */
function* readLoosely(scanner: Scanner, block: NumberBlock, buffer: Float64Array): Reading<void> {
  const rows = new FixedRows(equalFields);
  for (let found = 0; found < block.count;) {
    if (!(yield* scanner.require())) throw endsEarly(scanner, block, found);
    const start = buffer.length === block.count ? found : 0;
    const batch = buffer.subarray(start, start + block.count - found);
    const read = readLines(scanner, rows, batch, 0);
    found += read;
    if (read < batch.length && scanner.available > 0) {
      const word = /^\S*/.exec(restOfLine(scanner))?.[0] ?? "";
      scanner.position += Math.max(word.length, 1);
      batch[read] = NaN;
      found++;
    }
  }
  finishLine(scanner);
}

function allocateAt(
  scanner: Scanner,
  length: number,
  name: string,
  create?: Scanner["createBlock"],
): Float64Array {
  try {
    return allocate(length, name, create);
  } catch (error) {
    throw error instanceof BravaisError
      ? scanner.error(error.message, { code: error.code })
      : error;
  }
}

/** Reads until `out` is full, the window ends or a word is no number. */
function readLines(scanner: Scanner, rows: FixedRows, out: Float64Array, at: number): number {
  while (at < out.length && scanner.available > 0) {
    at = rows.read(scanner, out, at);
    const { bytes, position, lineEnd } = scanner;
    const next = scanNumbers(scanner, lineEnd, out, at);
    if (scanner.position < lineEnd) return next;
    rows.learn(bytes, position, lineEnd, next - at);
    at = next;
  }
  return at;
}

function finishLine(scanner: Scanner): void {
  if (scanner.bytes[scanner.position - 1] !== LINE_FEED) scanner.position = scanner.lineEnd;
}

function restOfLine({ bytes, position, lineEnd }: Scanner): string {
  return decodeText(bytes, position, Math.min(lineEnd, position + 200));
}

function checkLastNumber(scanner: Scanner, block: NumberBlock): void {
  if (!scanner.ended || scanner.available > 0) return;
  const verdict = judgeLastNumber(scanner.bytes);
  if (verdict === "cut") throw endsEarly(scanner, block, block.count - 1);
  if (verdict === "doubtful") {
    block.warnings.push(
      `the file ends with no line break: the last value of ${block.name} may be cut short`,
    );
  }
}

function endsEarly(scanner: Scanner, { name, count }: NumberBlock, found: number): Error {
  return scanner.error(`${name} needs ${count} values, but the file ends after ${found}`, {
    code: "truncated",
    hint: CUT_OFF_HINT,
  });
}

function interrupted(scanner: Scanner, block: NumberBlock, found: number): Error {
  const text = restOfLine(scanner);
  // Half a number, or the zero bytes that a crash leaves, and then nothing.
  const isStump = scanner.ended && scanner.lineEnd === scanner.bytes.length && /^\S*$/.test(text);
  if (isStump || /^\S*\0/.test(text)) return endsEarly(scanner, block, found);
  const cause = `${block.name} needs ${block.count} values, but after ${found} comes ${quote(text)}`;
  return scanner.error(cause, { hint: numberHint(text) });
}

/** The likely reason why some text did not read as numbers. */
export function numberHint(text: string): string | undefined {
  if (/\d,\d/.test(text)) return "Write numbers with a decimal point and blanks between them.";
  return undefined;
}
