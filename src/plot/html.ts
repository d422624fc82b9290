import { plainText } from "./legend.ts";
import type { Figure } from "./model.ts";
import { toPlotly } from "./plotly/plotly.ts";
import { escapeText } from "./text.ts";

/** The figure as one interactive page that works offline. It holds Plotly, and so is about 5 MB. */
export async function toHtml(figure: Figure): Promise<string> {
  const { default: plotly } = await import("#assets/plotly");
  // With no "<" in it, no text in the figure can end the script.
  const json = JSON.stringify(toPlotly(figure)).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeText(plainText(figure.rows.flat().find(({ title }) => title)?.title ?? "Figure"))}</title>
<link rel="icon" href="data:,">
</head>
<body>
<div id="figure" style="width: fit-content; margin: 2em auto"></div>
<script>${plotly}</script>
<script type="application/json" id="data">${json}</script>
<script>
const { data, layout } = JSON.parse(document.getElementById("data").textContent);
Plotly.newPlot("figure", data, layout, { displaylogo: false, modeBarButtonsToRemove: ["sendChartToCloud"] });
</script>
</body>
</html>
`;
}
