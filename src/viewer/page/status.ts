// Progress and errors.

import { byId, element } from "./dom.ts";

/** In ms. Work that is over sooner shows no progress bar. */
const PATIENCE = 250;

let running = 0;
let timer: number | undefined;

export function showProgress(task: string, share?: number): void {
  if (byId("task").textContent !== task) byId("task").textContent = task;
  if (share === undefined) byId("progress").removeAttribute("value");
  else byId("progress").setAttribute("value", String(share));
}

export async function whileBusy<T>(work: () => Promise<T>): Promise<T> {
  if (running++ === 0) {
    showProgress("Working");
    document.body.ariaBusy = "true";
    timer = window.setTimeout(() => (byId("status").hidden = false), PATIENCE);
  }
  try {
    return await work();
  } finally {
    if (--running === 0) {
      clearTimeout(timer);
      byId("status").hidden = true;
      document.body.ariaBusy = "false";
    }
  }
}

export function showErrors(messages: readonly string[], remedy?: HTMLElement): void {
  const paragraphs = messages.map((message) => element("p", {}, message));
  if (remedy) paragraphs.at(-1)?.append(remedy);
  byId("errors").replaceChildren(...paragraphs);
}
