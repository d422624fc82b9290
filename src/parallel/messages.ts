import type { PackedError } from "./errors.ts";

/** The pieces of a round that one thread takes. */
export interface Claim {
  readonly count: number;
  /** Holds the next piece that nobody has taken. Without it, each thread takes every nth. */
  readonly counter: Int32Array | undefined;
}

export type Request = { readonly team: number } & (
  | { kind: "open"; job: string; setup: unknown; part: number; parts: number }
  | { kind: "run"; round: number; input: unknown; claim: Claim }
  | { kind: "report"; round: number; /** To wait at afterwards. */ gate?: Int32Array }
  | { kind: "close" }
);

export interface Reply {
  readonly round: number;
  readonly piece: number;
  readonly output?: unknown;
  readonly error?: PackedError;
}

/** Either end of the line between the calling thread and a worker. */
export interface Port<Sent, Received> {
  send(message: Sent, transfer?: ArrayBuffer[]): void;
  listen(receive: (message: Received) => void): void;
}

export function* claimed({ count, counter }: Claim, part: number, parts: number) {
  for (let turn = part; ; turn += parts) {
    const piece = counter ? Atomics.add(counter, 0, 1) : turn;
    if (piece >= count) return;
    yield piece;
  }
}
