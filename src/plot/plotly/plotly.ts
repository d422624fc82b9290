import { scale } from "../../core/vector.ts";
import { DEFAULT_VIEW, cameraOf } from "../camera.ts";
import { INK } from "../colors.ts";
import { layOut, type PlacedPanel } from "../layout.ts";
import { legendMarks, plainText } from "../legend.ts";
import { imageAddress } from "../marks.ts";
import type { Figure, Panel, PlotAxis } from "../model.ts";
import { PIXELS_PER_POINT, plotlyText, tracesOf, type PlotlyObject } from "./traces.ts";

/** What `Plotly.newPlot` takes. */
export interface PlotlyFigure {
  readonly data: PlotlyObject[];
  readonly layout: PlotlyObject;
}

/** The figure as Plotly's JSON, in which 3-D panels can be turned. */
export function toPlotly(figure: Figure): PlotlyFigure {
  const { width, height, panels } = layOut(figure, true);
  const data: PlotlyObject[] = [];
  const annotations: PlotlyObject[] = [];
  const layout: PlotlyObject = {
    width: Math.round(PIXELS_PER_POINT * width),
    height: Math.round(PIXELS_PER_POINT * height),
    margin: { l: 0, r: 0, t: 0, b: 0 },
    font: { family: "Arimo, Arial, Helvetica, sans-serif", size: 15, color: INK },
    paper_bgcolor: "#fff",
    plot_bgcolor: "#fff",
    showlegend: true,
    annotations,
  };
  const images = panels.flatMap(({ panel }, index) => imagesOf(panel, idOf(index)));
  if (images.length > 0) layout.images = images;
  panels.forEach(({ panel, box, titleY }: PlacedPanel, index) => {
    const id = idOf(index);
    const domain = {
      x: [box.left / width, (box.left + box.width) / width],
      y: [1 - (box.top + box.height) / height, 1 - box.top / height],
    };
    const home = {
      legend: `legend${id}`,
      ...(panel.z ? { scene: `scene${id}` } : { xaxis: `x${id}`, yaxis: `y${id}` }),
    };
    if (panel.z) {
      layout[`scene${id}`] = { domain, ...sceneOf(panel, panel.z) };
    } else {
      const aspect = panel.equalAspect ? { scaleanchor: `x${id}` } : {};
      layout[`xaxis${id}`] = { ...axisOf(panel.x, panel), domain: domain.x, anchor: `y${id}` };
      layout[`yaxis${id}`] = {
        ...axisOf(panel.y, panel),
        domain: domain.y,
        anchor: `x${id}`,
        ...aspect,
      };
    }
    layout[`legend${id}`] = {
      orientation: "h",
      x: domain.x[0],
      y: domain.y[1],
      xanchor: "left",
      yanchor: "bottom",
      bgcolor: "rgba(0,0,0,0)",
      itemsizing: "constant",
    };
    if (panel.title) {
      annotations.push({
        text: plotlyText(panel.title),
        x: domain.x[0],
        y: 1 - titleY / height,
        xref: "paper",
        yref: "paper",
        xanchor: "left",
        yanchor: "middle",
        showarrow: false,
      });
    }
    for (const trace of [...markTraces(panel, id), ...keyTraces(panel, domain)])
      data.push({ ...trace, ...home });
  });
  // Plotly reads a key without a value as a wish for the default, but JSON has no such thing.
  return JSON.parse(JSON.stringify({ data, layout })) as PlotlyFigure;
}

function idOf(panelIndex: number): string {
  return panelIndex === 0 ? "" : String(panelIndex + 1);
}

function imagesOf({ marks }: Panel, id: string): PlotlyObject[] {
  return marks
    .filter((mark) => mark.kind === "image")
    .map((mark) => ({
      source: imageAddress(mark),
      xref: `x${id}`,
      yref: `y${id}`,
      x: mark.x[0],
      y: mark.y[1],
      sizex: mark.x[1] - mark.x[0],
      sizey: mark.y[1] - mark.y[0],
      sizing: "stretch",
      opacity: mark.opacity,
    }));
}

function markTraces(panel: Panel, id: string): PlotlyObject[] {
  const unlisted = new Set(legendMarks(panel).map(({ label }) => plainText(label)));
  return panel.marks.flatMap((mark) =>
    tracesOf(mark, panel).map((trace) => {
      const { label } = mark;
      if (label === undefined) return { ...trace, name: "", showlegend: false };
      return {
        ...trace,
        name: plotlyText(label),
        legendgroup: `${id}:${plainText(label)}`,
        showlegend: unlisted.delete(plainText(label)),
      };
    }),
  );
}

/** Traces without points, which carry the colour key. */
function keyTraces(
  { colorKey: key, z }: Panel,
  domain: { x: number[]; y: number[] },
): PlotlyObject[] {
  if (key === undefined) return [];
  const empty = {
    type: z ? "scatter3d" : "scatter",
    x: [null],
    y: [null],
    ...(z && { z: [null] }),
    mode: "markers",
  };
  if (key.kind === "mix")
    return key.labels.map((label, i) => ({
      ...empty,
      name: plotlyText(label),
      marker: { color: key.colors[i] },
      showlegend: true,
    }));
  const colorbar = {
    title: { text: plotlyText(key.label), side: "right" },
    x: domain.x[1],
    y: (domain.y[0] + domain.y[1]) / 2,
    len: 0.7 * (domain.y[1] - domain.y[0]),
    thickness: 12,
    ...(key.kind === "bands" && {
      tickvals: key.ticks.map(({ at }) => at),
      ticktext: key.ticks.map(({ label }) => plotlyText(label)),
    }),
  };
  const count = key.colors.length;
  const isBanded = key.kind === "bands";
  const colorscale = isBanded
    ? key.colors.flatMap((color, i) => [i, i + 1].map((edge) => [edge / count, color]))
    : key.colors.map((color, i) => [i / (count - 1), color]);
  const [cmin, cmax] = isBanded ? [0, count] : key.range;
  return [
    {
      ...empty,
      showlegend: false,
      marker: {
        color: [cmin],
        cmin,
        cmax,
        colorscale,
        colorbar,
        showscale: true,
      },
    },
  ];
}

function axisOf({ range, label, ticks, shared }: PlotAxis, { bare, z }: Panel): PlotlyObject {
  return {
    range,
    visible: !bare,
    title: {
      text: plotlyText(label ?? ""),
      font: { size: z ? 13 : 16 },
      ...(!z && { standoff: 8 }),
    },
    ...(z && { nticks: 4, tickfont: { size: 11 } }),
    showticklabels: !shared,
    zeroline: false,
    ...(!z && { showgrid: false, showline: true, mirror: true, linecolor: INK, ticks: "inside" }),
    ...(ticks && {
      tickmode: "array",
      tickvals: ticks.map(({ at }) => at),
      ticktext: ticks.map((tick) => plotlyText(tick.label)),
      tickangle: 0,
    }),
  };
}

function sceneOf(panel: Panel, z: PlotAxis): PlotlyObject {
  const spans = [panel.x, panel.y, z].map(({ range }) =>
    panel.equalAspect ? range[1] - range[0] : 1,
  );
  const ratios = spans.map((span) => ((panel.bare ? 1.6 : 1.1) * span) / Math.max(...spans));
  const eye = scale(cameraOf(panel.view ?? DEFAULT_VIEW)[2], 2);
  return {
    xaxis: axisOf(panel.x, panel),
    yaxis: axisOf(panel.y, panel),
    zaxis: axisOf(z, panel),
    aspectmode: "manual",
    aspectratio: { x: ratios[0], y: ratios[1], z: ratios[2] },
    camera: { eye: { x: eye[0], y: eye[1], z: eye[2] }, projection: { type: "orthographic" } },
  };
}
