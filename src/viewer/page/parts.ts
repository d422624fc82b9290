// The page's large scripts are kept as text, so that it can be one file that opens from disk.

import type { Source } from "../messages.ts";
import { byId, element } from "./dom.ts";

interface Parts {
  readonly worker: string;
  /** `bravais view` adds the rest. */
  readonly plotly?: string;
  readonly h5wasm?: string;
  readonly sources?: readonly Source[];
}

export const parts = JSON.parse(byId("parts").textContent) as Parts;

/** Runs the copy of Plotly that `bravais/plot` embeds. The page's policy admits it by its hash. */
export async function runPlotly(): Promise<void> {
  const address = new URL("../assets/plotly.js", location.href).href;
  const text =
    parts.plotly ??
    (await import(address).then(
      (module: { default: string }) => module.default,
      () => {
        throw new Error(
          `Figures need ${address}, from a web server. "bravais view -o viewer.html" writes a page that needs nothing.`,
        );
      },
    ));
  document.head.append(element("script", { text }));
}
