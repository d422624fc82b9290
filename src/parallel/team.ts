import type { Crew } from "./crew.ts";
import { unpackError } from "./errors.ts";
import type { Handler } from "./job.ts";
import { newGate, release, step } from "./lockstep.ts";
import { sharedArray } from "./memory.ts";
import { claimed, type Claim, type Reply } from "./messages.ts";
import type { Thread } from "./runtime.ts";

/**
 * Gives an input to a worker if one has room, and otherwise returns false. Workers make room only
 * while the calling thread awaits {@link Crew.turn}.
 */
export type Offer<Input, Output> = (
  prepare: () => Input,
  take: (output: Output) => void,
  /** Memory of the input that goes along in place of a copy, and is lost here. */
  transfer?: ArrayBuffer[],
) => boolean;

/** Enough inputs to keep a worker busy while the calling thread handles one itself. */
const BACKLOG = 3;

/** One job, open on several threads. Part 0 is the calling thread, and part n is always worker n. */
export class Team<Input, Output> {
  readonly parts: number;
  /** Part 0, for work that the calling thread does by itself. */
  readonly own: Handler<Input, Output>;
  readonly #crew: Crew;
  readonly #id: number;
  readonly #workers: readonly Thread[];

  constructor(crew: Crew, id: number, workers: readonly Thread[], own: Handler<Input, Output>) {
    this.parts = workers.length + 1;
    this.#crew = crew;
    this.#id = id;
    this.#workers = workers;
    this.own = own;
  }

  /** Calls each part once, with its own number as the piece. The outputs are in that order. */
  async call(inputOf: (part: number) => Input): Promise<Output[]> {
    const outputs = new Array<Output>(this.parts);
    await this.#round(inputOf, { count: this.parts, counter: undefined }, (output, piece) => {
      outputs[piece] = output;
    });
    return outputs;
  }

  /**
   * Handles the pieces 0 … count − 1, each on whichever thread is free, so that a worker that is
   * slow or still starting holds nothing up. An output must not depend on which thread that is.
   * @param take - Gets the outputs as they come, in any order.
   */
  spread(input: Input, count: number, take: (output: Output, piece: number) => void) {
    const counter = this.#crew.sharesMemory ? sharedArray(Int32Array, 1) : undefined;
    return this.#round(() => input, { count, counter }, take);
  }

  /** For work that only the calling thread can get ready. It ends when every offer is answered. */
  async feed(body: (offer: Offer<Input, Output>) => Promise<void>): Promise<void> {
    const [crew, team] = [this.#crew, this.#id];
    // A worker has no list until it has started.
    const backlogs = new Map<number, ((output: Output) => void)[]>();
    const receive = ({ piece: part, output, error }: Reply) => {
      if (error) throw unpackError(error);
      if (backlogs.has(part)) backlogs.get(part)?.shift()?.(output as Output);
      else backlogs.set(part, []);
    };
    await crew.round(receive, async (round) => {
      for (const worker of this.#workers) worker.send({ kind: "report", team, round });
      const claim = { count: this.parts, counter: undefined };
      await body((prepare, take, transfer) => {
        const free = [...backlogs].filter(([, { length }]) => length < BACKLOG);
        if (free.length === 0) return false;
        const [part, backlog] = free.reduce((a, b) => (b[1].length < a[1].length ? b : a));
        backlog.push(take);
        this.#workers[part - 1].send(
          { kind: "run", team, round, input: prepare(), claim },
          transfer,
        );
        return true;
      });
      await crew.until(() => [...backlogs.values()].every(({ length }) => length === 0));
    });
  }

  /** See {@link Crew.lockstep}. */
  async lockstep<T>(
    this: Team<number, void>,
    body: (step: (command: number) => void) => T | Promise<T>,
  ): Promise<T> {
    const gate = newGate();
    const workers = this.#workers;
    let ready = 0;
    try {
      await this.#crew.round(
        () => ready++,
        (round) => {
          for (const worker of workers)
            worker.send({ kind: "report", team: this.#id, round, gate });
          return this.#crew.until(() => ready === workers.length);
        },
      );
      return await body((command) => {
        this.#crew.check();
        step(gate, workers.length, command, () => {
          void this.own(command, 0);
        });
      });
    } finally {
      release(gate);
    }
  }

  /** Of several failures it throws that of the lowest piece, as one thread would. */
  async #round(
    inputOf: (part: number) => Input,
    claim: Claim,
    take: (output: Output, piece: number) => void,
  ): Promise<void> {
    const crew = this.#crew;
    const done = new Uint8Array(claim.count);
    let [firstOpen, end] = [0, claim.count];
    let failure: unknown;
    const succeed = (output: Output, piece: number) => {
      take(output, piece);
      done[piece] = 1;
      while (done[firstOpen]) firstOpen++;
    };
    const fail = (error: unknown, piece: number) => {
      if (piece < end) [end, failure] = [piece, error];
    };
    const receive = ({ piece, output, error }: Reply) => {
      if (error) fail(unpackError(error), piece);
      else succeed(output as Output, piece);
    };
    await crew.round(receive, async (round) => {
      this.#workers.forEach((worker, index) => {
        worker.send({ kind: "run", team: this.#id, round, input: inputOf(index + 1), claim });
      });
      const input = inputOf(0);
      for (const piece of claimed(claim, 0, this.parts)) {
        if (piece > end) break;
        let output: Output;
        try {
          output = await this.own(input, piece);
        } catch (error) {
          fail(error, piece);
          break;
        }
        succeed(output, piece);
        await crew.pause();
        crew.check();
      }
      await crew.until(() => firstOpen >= end);
    });
    if (end < claim.count) throw failure;
  }
}
