// A worker's script with a job that does what a test tells it to.
import { BravaisError, ParseError } from "../../src/core/errors.ts";
import { parentPort } from "../../src/parallel/runtime.ts";
import { serve } from "../../src/parallel/serve.ts";
import { isMainThread } from "node:worker_threads";

export const probe = {
  name: "probe",
  open({ cells, refuses } = {}, { part, giveAway }) {
    if (refuses === part) throw new BravaisError("too-large", "no room");
    let calls = 0;
    return (input, piece) => {
      calls++;
      if (input === -1 && part > 0) throw new ParseError("bad", { code: "truncated", line: 3 });
      if (input === -2 && part > 0) throw new BravaisError("unstable", "long ".repeat(2000));
      if (typeof input === "number") cells[part] += input * (part + 1);
      if (input.failing?.includes(piece)) throw new RangeError(`piece ${piece}`);
      if (input === "exit" && part > 0) process.exit(3);
      while (input === "hang" && part > 0);
      const array = Float64Array.of(piece);
      giveAway(array);
      return { part, calls, array };
    };
  },
};

if (!isMainThread) serve(parentPort(), [probe]);
