// All that differs between runtimes. Node, Deno and Bun have node:worker_threads, which alone can
// let a process end while a worker idles; browsers have Web Workers.

import type { Port, Reply, Request } from "./messages.ts";

export interface Thread extends Port<Request, Reply> {
  /** Whether it keeps the process alive. */
  hold(held: boolean): void;
  stop(): void;
}

/** Starts a worker, and reports if it cannot start or ends unasked. */
export type Spawn = (onLoss: (reason: string) => void) => Thread;

interface Builtins {
  "node:os": typeof import("node:os");
  "node:timers": typeof import("node:timers");
  "node:worker_threads": typeof import("node:worker_threads");
}

/** An import would break a bundle for the browser. */
function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  const host = globalThis as { process?: { getBuiltinModule?: (name: Name) => Builtins[Name] } };
  return host.process?.getBuiltinModule?.(name);
}

export function hasWorkers(): boolean {
  return builtin("node:worker_threads") !== undefined || typeof Worker === "function";
}

export function availableCores(): number {
  const host = globalThis as { navigator?: { hardwareConcurrency?: number } };
  return builtin("node:os")?.availableParallelism() ?? host.navigator?.hardwareConcurrency ?? 1;
}

/** The script is embedded as text, so that no bundler has to know of it. */
export async function loadSpawn(workerUrl: string | URL | undefined): Promise<Spawn> {
  const threads = builtin("node:worker_threads");
  if (workerUrl !== undefined)
    return threads ? nodeSpawn(() => new threads.Worker(workerUrl)) : webSpawn(workerUrl);
  const { default: script } = await import("#assets/worker-text");
  if (threads) return nodeSpawn(() => new threads.Worker(script, { eval: true, execArgv: [] }));
  return webSpawn(
    (scriptUrl ??= URL.createObjectURL(new Blob([script], { type: "text/javascript" }))),
  );
}

let scriptUrl: string | undefined;

function nodeSpawn(start: () => import("node:worker_threads").Worker): Spawn {
  return (onLoss) => {
    const worker = start();
    worker.on("error", (error) => {
      onLoss(String(error));
    });
    worker.on("exit", (code) => {
      onLoss(`it exited with code ${code}`);
    });
    return {
      send: worker.postMessage.bind(worker),
      listen: (receive) => worker.on("message", receive),
      hold(held) {
        if (held) worker.ref();
        else worker.unref();
      },
      stop: () => void worker.terminate(),
    };
  };
}

function webSpawn(url: string | URL): Spawn {
  return (onLoss) => {
    const worker = new Worker(url);
    worker.onerror = (event) => {
      event.preventDefault();
      onLoss(
        event.message ||
          "its script did not load. Under a content-security policy, allow worker-src blob: " +
            "or give workerUrl",
      );
    };
    worker.onmessageerror = () => {
      onLoss("its answer could not be received");
    };
    return { ...webPort(worker), hold: () => undefined, stop: worker.terminate.bind(worker) };
  };
}

function webPort<Sent, Received>(end: Worker): Port<Sent, Received> {
  return {
    send(message, transfer = []) {
      end.postMessage(message, transfer);
    },
    listen(receive) {
      end.onmessage = ({ data }: MessageEvent<Received>) => {
        receive(data);
      };
    },
  };
}

/** In a worker, the line to the thread that started it. */
export function parentPort(): Port<Reply, Request> {
  const port = builtin("node:worker_threads")?.parentPort;
  if (!port) return webPort(globalThis as unknown as Worker);
  return { send: port.postMessage.bind(port), listen: (receive) => port.on("message", receive) };
}

/** Lets messages and timers through. Browsers delay a timer, by a second in a hidden tab. */
export function nextTurn(): Promise<unknown> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") setImmediate(resolve);
    else {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(0);
    }
  });
}

/** A timer that does not keep a process alive. It returns the means to cancel it. */
export function later(milliseconds: number, run: () => void): () => void {
  const timers = builtin("node:timers");
  const timer = timers?.setTimeout(run, milliseconds).unref() ?? setTimeout(run, milliseconds);
  return () => {
    (timers?.clearTimeout ?? clearTimeout)(timer);
  };
}
