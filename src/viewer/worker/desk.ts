import { writeCsv } from "../../index.ts";
import { toSvg } from "../../plot.ts";
import type { Catalogue, Report, Screen, Size, Source, ViewRequest } from "../messages.ts";
import { messageOf } from "../text.ts";
import { catalogueOf } from "./catalogue.ts";
import { Form } from "./form.ts";
import { toFittedPlotly } from "./plotly.ts";
import { Script } from "./script.ts";
import { Store } from "./store.ts";
import type { Output, Work } from "./view.ts";
import { VIEWS } from "./views/all.ts";

/** Does the worker's jobs. It needs no browser. */
export class Desk {
  readonly #report: Report;
  readonly #store: Store;

  constructor(report: Report) {
    this.#report = report;
    this.#store = new Store(report);
  }

  open(sources: readonly Source[]): Promise<Catalogue> {
    return catalogueOf(sources);
  }

  async show(request: ViewRequest, size: Size): Promise<Screen> {
    const work = this.#begin(request);
    const { controls } = work.form;
    try {
      const output = await VIEWS[request.view].make(work);
      const { facts = [], table, targets, figure, guides } = output;
      const known = facts.filter(({ value }) => value !== undefined);
      const names = Object.keys(exportsOf(output, request.view));
      return {
        controls,
        facts: known,
        table,
        targets,
        plot:
          figure &&
          toFittedPlotly(figure, table ? [Math.min(size[0], 640), size[1]] : size, guides),
        warnings: [...new Set([...work.warnings, ...(figure?.warnings ?? [])])],
        code: work.script.text(known, figure && `${request.view}.svg`),
        downloads: names.flatMap((name) =>
          name.endsWith(".svg") ? [name, name.replace(/svg$/, "png")] : name,
        ),
      };
    } catch (error) {
      const message = messageOf(error);
      const paths = [...work.used].map(({ path }) => path);
      const isNamed = paths.length === 0 || paths.some((path) => message.includes(path));
      return { controls, error: isNamed ? message : `${paths.join(", ")}: ${message}` };
    }
  }

  async save(request: ViewRequest, name: string): Promise<string> {
    const output = await VIEWS[request.view].make(this.#begin(request));
    const write = new Map(Object.entries(exportsOf(output, request.view))).get(name);
    if (write === undefined) throw new Error(`as it is set now, this view has no ${name}`);
    return write();
  }

  #begin({ calculations, values }: ViewRequest): Work {
    this.#report("Working");
    return {
      calculations,
      files: calculations[0].files,
      form: new Form(values),
      script: new Script(),
      store: this.#store,
      used: new Set(),
      warnings: [],
    };
  }
}

/** The view's own files, its figure, and its table and facts to full precision. */
function exportsOf(
  { files, figure, table, facts }: Output,
  view: string,
): Record<string, () => string> {
  return {
    ...files,
    ...(figure && { [`${view}.svg`]: () => toSvg(figure) }),
    ...(table && {
      [`${view}.csv`]: () => writeCsv([table.columns.map(([label]) => label), ...table.rows]),
    }),
    ...(facts && {
      "values.csv": () =>
        writeCsv([
          ["quantity", "value", "unit"],
          ...facts
            .filter(({ value }) => value !== undefined)
            .map(({ label, value, unit }) => [label, value, unit]),
        ]),
    }),
  };
}
