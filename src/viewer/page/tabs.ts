import { VIEW_TITLES, type ViewName } from "../messages.ts";
import { byId, element, refill } from "./dom.ts";

export function showTabs(
  views: readonly ViewName[],
  current: ViewName,
  choose: (view: ViewName) => void,
): void {
  const tabs = views.map((view, place) =>
    element(
      "button",
      {
        id: `tab-${view}`,
        role: "tab",
        ariaSelected: String(view === current),
        tabIndex: view === current ? 0 : -1,
        onclick: () => {
          choose(view);
        },
        // Arrows move and Enter opens, so that passing a tab starts no long analysis.
        onkeydown: ({ key }) => {
          const next = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: -1 }[key];
          if (next !== undefined) tabs.at(next % tabs.length)?.focus();
        },
      },
      VIEW_TITLES[view],
    ),
  );
  refill(byId("tabs"), tabs);
  byId("view").setAttribute("aria-labelledby", `tab-${current}`);
}
