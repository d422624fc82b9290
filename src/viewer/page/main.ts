import { App } from "./app.ts";
import { byId } from "./dom.ts";
import { loadPlotly } from "./figure.ts";
import { parts } from "./parts.ts";
import { listenForFiles } from "./picking.ts";
import { startTheme } from "./theme.ts";

const app = new App();
const chooser = byId("calculation") as HTMLSelectElement;

/** A cancelled analysis must not start again just because the page looks different. */
function redraw(): void {
  if (!byId("view").classList.contains("stale") && !byId("stage").hidden) app.refresh();
}

startTheme(redraw);
listenForFiles((sources) => {
  app.open(sources);
});
window.onresize = redraw;
chooser.onchange = () => {
  app.go(chooser.selectedIndex);
};
byId("cancel").onclick = () => {
  app.cancel();
};
document.onkeydown = ({ key }) => {
  if (key === "Escape") app.cancel();
};
// A page that is not served securely has no clipboard.
byId("copy").hidden = !isSecureContext;
byId("copy").onclick = () => navigator.clipboard.writeText(byId("code").textContent);

// Starting Plotly holds the page up for a moment, which goes unnoticed before any file is read.
// If it cannot be had, the first figure says so.
loadPlotly().catch(() => undefined);

const served = (parts.sources ?? []).map((source) => ({
  ...source,
  content: new URL(source.content as string, location.href).href,
}));
if (served.length > 0) app.open(Promise.resolve(served));
