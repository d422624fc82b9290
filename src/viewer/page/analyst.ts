import type { Jobs, Reply, Report } from "../messages.ts";
import { parts } from "./parts.ts";

/** What a job that was cancelled is rejected with. */
export class Cancelled extends Error {}

/** Has a worker do one job after another. */
export class Analyst {
  readonly #report: Report;
  readonly #rejections = new Set<(error: Error) => void>();
  #script: string | undefined;
  #worker: Worker | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(report: Report) {
    this.#report = report;
  }

  ask<Job extends keyof Jobs>(
    job: Job,
    request: Jobs[Job]["request"],
  ): Promise<Jobs[Job]["answer"]> {
    const before = this.#queue;
    const answer = new Promise<Jobs[Job]["answer"]>((resolve, reject) => {
      this.#rejections.add(reject);
      void before.then(() => {
        if (!this.#rejections.has(reject)) return;
        const worker = this.#start();
        worker.onmessage = ({ data }: MessageEvent<Reply>) => {
          if (data.kind === "progress") {
            this.#report(data.task, data.share);
            return;
          }
          this.#rejections.delete(reject);
          if (data.kind === "answer") resolve(data.answer);
          else reject(new Error(data.message));
        };
        worker.postMessage({ job, request });
      });
    });
    this.#queue = answer.catch(() => undefined);
    return answer;
  }

  /** Ends the worker, since one in a synchronous analysis reads no message. What it had read goes with it. */
  stop(reason: Error = new Cancelled()): void {
    if (this.#worker) this.#worker.onmessage = null;
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const reject of this.#rejections) reject(reason);
    this.#rejections.clear();
  }

  #start(): Worker {
    const type = "text/javascript";
    this.#script ??= URL.createObjectURL(
      new Blob([parts.h5wasm ?? "", ";", parts.worker], { type }),
    );
    this.#worker ??= new Worker(this.#script);
    this.#worker.onerror = ({ message }) => {
      this.stop(new Error(`The analysis stopped: ${message}`));
    };
    return this.#worker;
  }
}
