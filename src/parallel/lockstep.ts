// A round trip by messages takes about 0.1 ms and needs the event loop. Through a gate, a few words
// of shared memory, it takes microseconds and can be made from synchronous code.

import { packError, unpackError, type PackedError } from "./errors.ts";
import { sharedArray } from "./memory.ts";

// Words of the gate. Those that different threads write lie on different cache lines.
const STEP = 0;
const COMMAND = 1;
const RELEASED = 2;
const BUSY = 16;
const ERROR_LENGTH = 32;
const ERROR_TEXT = 33;
const WORDS = 4096;

/** Looks at a word before sleeping, for about 0.2 ms: waking can take as long as a small step. */
const SPINS = 20_000;

export function newGate(): Int32Array {
  return sharedArray(Int32Array, WORDS);
}

/** Has the workers run a command while this thread runs its own part. */
export function step(gate: Int32Array, workers: number, command: number, own: () => void): void {
  Atomics.store(gate, COMMAND, command);
  Atomics.store(gate, BUSY, workers);
  advance(gate);
  try {
    own();
  } finally {
    for (let busy; (busy = Atomics.load(gate, BUSY)) > 0;) waitWhile(gate, BUSY, busy);
  }
  const length = Atomics.exchange(gate, ERROR_LENGTH, 0);
  if (length === 0) return;
  const text = String.fromCharCode(...gate.subarray(ERROR_TEXT, ERROR_TEXT + length));
  throw unpackError(JSON.parse(text) as PackedError);
}

export function release(gate: Int32Array): void {
  Atomics.store(gate, RELEASED, 1);
  advance(gate);
}

/** A worker's side. It returns once the gate is released. */
export function follow(gate: Int32Array, run: (command: number) => void): void {
  for (let seen = 0; ; seen = (seen + 1) | 0) {
    waitWhile(gate, STEP, seen);
    if (Atomics.load(gate, RELEASED)) return;
    try {
      run(Atomics.load(gate, COMMAND));
    } catch (error) {
      report(gate, packError(error));
    }
    if (Atomics.sub(gate, BUSY, 1) === 1) Atomics.notify(gate, BUSY);
  }
}

function advance(gate: Int32Array): void {
  Atomics.add(gate, STEP, 1);
  Atomics.notify(gate, STEP);
}

/** Only the first error of a step is kept. */
function report(gate: Int32Array, error: PackedError): void {
  let text = JSON.stringify(error);
  if (text.length > WORDS - ERROR_TEXT) {
    const { code } = error.fields as { code?: string };
    const message = error.message.slice(0, 500);
    text = JSON.stringify({ name: error.name, message, fields: { code } });
  }
  if (Atomics.compareExchange(gate, ERROR_LENGTH, 0, text.length) !== 0) return;
  for (let i = 0; i < text.length; i++) gate[ERROR_TEXT + i] = text.charCodeAt(i);
}

function waitWhile(gate: Int32Array, word: number, value: number): void {
  // A page's own thread may not sleep.
  const spins = "document" in globalThis ? Infinity : SPINS;
  for (let looks = 0; Atomics.load(gate, word) === value; looks++) {
    if (looks > spins) Atomics.wait(gate, word, value);
  }
}
