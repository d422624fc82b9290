import type { Screen } from "../messages.ts";
import { factText } from "../text.ts";
import { button, byId, element, refill } from "./dom.ts";
import { showFigure } from "./figure.ts";
import { showTable } from "./table.ts";
import { showTargets } from "./targets.ts";

export interface ScreenEvents {
  /** A row of the table or a point of the figure. */
  readonly choose: (key: string) => void;
  readonly save: (name: string) => void;
}

function highlighted(code: string): HTMLElement[] {
  return code.split(/("(?:[^"\\]|\\.)*"|\/\/.*)/).map((text, n) => {
    const className = text.startsWith('"') ? "string" : "comment";
    return element("span", n % 2 === 1 ? { className } : {}, text);
  });
}

export async function showScreen(
  screen: Screen,
  subject: string,
  { choose, save }: ScreenEvents,
): Promise<void> {
  const {
    facts = [],
    warnings = [],
    downloads = [],
    targets = [],
    code = "",
    plot,
    table,
  } = screen;
  byId("facts").replaceChildren(
    ...facts.map((fact) =>
      element("div", {}, element("dt", {}, fact.label), element("dd", {}, factText(fact))),
    ),
  );
  byId("warnings").replaceChildren(...warnings.map((warning) => element("li", {}, warning)));
  byId("code").replaceChildren(...highlighted(code));
  const buttons = downloads.map((name) =>
    button(name, () => {
      save(name);
    }),
  );
  if (byId("downloads").textContent !== downloads.join("")) refill(byId("downloads"), buttons);
  byId("api").hidden = code === "";
  byId("export").hidden = downloads.length === 0;
  byId("stage").hidden = plot === undefined;
  showTable(table, choose);
  if (plot) await showFigure(plot, subject);
  showTargets(targets, choose);
}
