import { readFileSync, rmSync, statSync, utimes, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { refuse } from "../options.ts";

const HEARTBEAT_MS = 10_000;

/** Of a process on another machine, only its heartbeat tells that it lives. */
const SILENCE_MS = 60_000;

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code;

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

function liveHolder(lock: string): string | undefined {
  const match = /^([1-9]\d*) (.*)\n$/.exec(readFileSync(lock, "utf8"));
  if (!match) return undefined;
  const [, pid, host] = match;
  const lives =
    host === hostname() ? isRunning(Number(pid)) : Date.now() - statSync(lock).mtimeMs < SILENCE_MS;
  return lives ? `process ${pid} on ${host}` : undefined;
}

/** What a lock holds for a process of this machine. */
export const lockText = (pid: number) => `${pid} ${hostname()}\n`;

/** Refuses to go on if the lock, which must exist, is of a process that lives. */
export function checkReleased(lock: string, file: string): void {
  const holder = liveHolder(lock);
  if (holder) refuse(`${file} is being written by ${holder}; if that has ended, remove ${lock}`);
}

/** Keeps a second run from a results file. The lock of a run that was killed is taken over. */
export async function withLock<T>(file: string, work: () => Promise<T>): Promise<T> {
  const lock = `${file}.lock`;
  const take = () => {
    writeFileSync(lock, lockText(process.pid), { flag: "wx" });
  };
  try {
    take();
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
    checkReleased(lock, file);
    rmSync(lock);
    take();
  }
  const heartbeat = setInterval(() => {
    utimes(lock, new Date(), new Date(), () => undefined);
  }, HEARTBEAT_MS).unref();
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    rmSync(lock, { force: true });
  }
}
