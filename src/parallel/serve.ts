import { packError } from "./errors.ts";
import type { Handler, Job } from "./job.ts";
import { follow } from "./lockstep.ts";
import { weighWithin } from "./memory.ts";
import { claimed, type Port, type Reply, type Request } from "./messages.ts";

interface Member {
  readonly part: number;
  readonly parts: number;
  readonly handle: Handler<unknown, unknown>;
}

/** A worker's whole life: it answers requests, in their order. */
export function serve(port: Port<Reply, Request>, jobs: readonly Job<never, never, unknown>[]) {
  const members = new Map<number, Member>();
  const gifts = new Set<ArrayBuffer>();
  const giveAway = ({ buffer }: ArrayBufferView) => {
    if (buffer instanceof ArrayBuffer) gifts.add(buffer);
  };

  const pause = () => undefined;

  function open({ job: name, setup, part, parts }: Request & { kind: "open" }): Member {
    try {
      const job = jobs.find((known) => known.name === name);
      if (!job) throw new Error(`the worker's script is of another version: it lacks "${name}"`);
      weighWithin(setup);
      const handle = job.open(setup as never, { part, parts, giveAway, pause }) as Member["handle"];
      return { part, parts, handle };
    } catch (error) {
      // Nobody waits for the opening, so its failure is that of the first call.
      const handle = () => {
        throw error;
      };
      return { part, parts, handle };
    }
  }

  async function run({ round, input, claim }: Request & { kind: "run" }, member: Member) {
    for (const piece of claimed(claim, member.part, member.parts)) {
      try {
        const output = await member.handle(input, piece);
        port.send({ round, piece, output }, [...gifts]);
      } catch (error) {
        port.send({ round, piece, error: packError(error) });
        return;
      } finally {
        gifts.clear();
      }
    }
  }

  async function answer(request: Request): Promise<void> {
    const member = members.get(request.team);
    if (request.kind === "open") members.set(request.team, open(request));
    else if (!member || request.kind === "close") members.delete(request.team);
    else if (request.kind === "run") await run(request, member);
    else {
      port.send({ round: request.round, piece: member.part });
      if (request.gate) follow(request.gate, (command) => member.handle(command, member.part));
    }
  }

  let queue = Promise.resolve();
  port.listen((request) => {
    queue = queue.then(() => answer(request));
  });
}
