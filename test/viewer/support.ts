import * as fs from "node:fs";
import { basename, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as main from "bravais";
import * as hdf5 from "bravais/hdf5";
import * as plot from "bravais/plot";
import * as symmetry from "bravais/symmetry";
import { expect } from "vitest";
import { filesToShow } from "../../src/cli/view/files.ts";
import { Desk } from "../../src/viewer/worker/desk.ts";
import { toFittedPlotly } from "../../src/viewer/worker/plotly.ts";

/** The worker's side of the viewer, with these files and folders open. */
export async function deskWith(...inputs) {
  const reports = [];
  const desk = new Desk((task, share) => reports.push({ task, share }));
  const files = filesToShow(inputs);
  const sources = files.map(({ path, size, location }) => ({
    path,
    size,
    content: new Blob([fs.readFileSync(location)]),
  }));
  const { calculations, problems } = await desk.open(sources);
  const request = (view, values) => ({
    view,
    values,
    calculations: view === "folder" ? calculations : [calculations[0]],
  });
  const show = (view, values = {}) => desk.show(request(view, values), [900, 500]);
  const save = (view, name, values = {}) => desk.save(request(view, values), name);
  const locate = (name) =>
    files.find(({ path }) => path === name || basename(path) === name).location;

  /** Runs the lines that a view shows, and holds its numbers and its figure to what they give. */
  async function showTruly(view, values = {}) {
    const screen = await show(view, values);
    expect(screen.error).toBeUndefined();
    const { printed, tables, written } = await runLines(screen.code, locate);
    if (view !== "folder") expect(printed).toEqual(screen.facts.map(({ value }) => value));
    if (screen.plot) {
      const { data } = toFittedPlotly(written[`${view}.svg`], [900, 500]);
      const shapes = (traces) => traces.map(({ x, y, z, name }) => [x, y, z, name]);
      expect(isDeepStrictEqual(shapes(data), shapes(screen.plot.data))).toBe(true);
    }
    const facts = Object.fromEntries(screen.facts.map(({ label, value }) => [label, value]));
    return { ...screen, facts, printed, tables, written };
  }
  return { calculations, problems, reports, show, save, showTruly };
}

async function runLines(code, locate) {
  const [printed, tables, written] = [[], [], {}];
  const modules = {
    bravais: main,
    // Drawing is slow, and the figure itself says more.
    "bravais/plot": { ...plot, toSvg: (figure) => figure },
    "bravais/symmetry": symmetry,
    "bravais/hdf5": hdf5,
    "node:fs": {
      readFileSync: (name) => fs.readFileSync(locate(name)),
      createReadStream: (name) => fs.createReadStream(locate(name)),
      writeFileSync: (name, text) => (written[name] = text),
    },
  };
  const console = {
    log: (...values) => printed.push(...values),
    table: (rows) => tables.push(rows),
  };
  const body = code.replace(/^import (\{.*\}) from (".*");$/gm, "const $1 = modules[$2];");
  await new (async () => {}).constructor("modules", "console", body)(modules, console);
  return { printed, tables, written };
}

export const example = (path) => join(import.meta.dirname, "../../examples", path);
export const fixture = (name) => join(import.meta.dirname, "../fixtures", name);
export const rowsOf = (csv) =>
  csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
