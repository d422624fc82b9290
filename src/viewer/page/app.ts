import type { Calculation, Screen, Source, Values, ViewName, ViewRequest } from "../messages.ts";
import { addPoint } from "../route.ts";
import { messageOf } from "../text.ts";
import { Analyst, Cancelled } from "./analyst.ts";
import { showControls, showValue } from "./controls.ts";
import { button, byId, element } from "./dom.ts";
import { download, pngOf } from "./download.ts";
import { figureSize, loadPlotly } from "./figure.ts";
import { showScreen } from "./screen.ts";
import { showErrors, showProgress, whileBusy } from "./status.ts";
import { showTabs } from "./tabs.ts";

/** The shortest time for which a frame of a trajectory is shown, in ms. */
const FRAME_TIME = 80;

/** What is open and what has been set. Each change asks the worker for the screen anew. */
export class App {
  readonly #analyst = new Analyst(showProgress);
  /** By subject. */
  readonly #values = new Map<string, Values>();
  #calculations: readonly Calculation[] = [];
  #problems: readonly string[] = [];
  #index = 0;
  #view: ViewName = "summary";
  #screen: Screen | undefined;
  #isDrawing = false;
  #isOutdated = false;
  #playing: number | undefined;

  get #subject(): string {
    return `${this.#view} ${this.#index}`;
  }

  get #request(): ViewRequest {
    const calculations =
      this.#view === "folder" ? this.#calculations : [this.#calculations[this.#index]];
    return { view: this.#view, calculations, values: this.#values.get(this.#subject) ?? {} };
  }

  open(found: Promise<readonly Source[]>): void {
    this.#analyst.stop();
    void this.#attempt(async () => {
      const { calculations, problems } = await this.#analyst.ask("open", { sources: await found });
      if (calculations.length === 0) {
        showErrors(problems);
        return;
      }
      [this.#calculations, this.#problems] = [calculations, problems];
      this.#values.clear();
      byId("calculation").replaceChildren(
        ...calculations.map(({ path }) => element("option", {}, path)),
      );
      for (const id of ["calculation", "tabs", "view"]) byId(id).hidden = false;
      byId("welcome").hidden = true;
      this.go(0, calculations.length > 1 ? "folder" : "summary");
    });
  }

  go(index: number, wanted: ViewName = this.#view === "folder" ? "summary" : this.#view): void {
    if (index !== this.#index) this.#analyst.stop();
    const { views: own, path } = this.#calculations[index];
    const views = this.#calculations.length > 1 ? [...own, "folder" as const] : own;
    this.#index = index;
    this.#view = views.includes(wanted) ? wanted : views[0];
    this.#screen = undefined;
    this.#play(false);
    document.title = `${path} – Bravais viewer`;
    (byId("calculation") as HTMLSelectElement).selectedIndex = index;
    byId("view").classList.add("stale");
    showControls([], {}, this);
    showTabs(views, this.#view, (view) => {
      this.go(this.#index, view);
    });
    this.refresh();
  }

  readonly set = (name: string, value: string | undefined): void => {
    // What was set for one file, such as a level, means nothing for another.
    const kept = name === "file" ? {} : this.#request.values;
    this.#values.set(this.#subject, { ...kept, [name]: value });
    if (value !== undefined) showValue(name, value);
    this.refresh();
  };

  readonly choose = (key: string): void => {
    if (this.#view === "folder") this.go(Number(key));
    else if (this.#view === "kpath") this.set("route", addPoint(this.#valueOf("route"), key));
    else this.set("chosen", key === this.#valueOf("chosen") ? undefined : key);
  };

  readonly save = (name: string): void => {
    void this.#attempt(async () => {
      const request = { ...this.#request, name: name.replace(/\.png$/, ".svg") };
      const text = await this.#analyst.ask("save", request);
      download(name, name.endsWith(".png") ? await pngOf(text) : text);
    });
  };

  readonly togglePlaying = (): void => {
    this.#play(this.#playing === undefined);
  };

  cancel(): void {
    if (document.body.ariaBusy !== "true") return;
    this.#isOutdated = false;
    this.#play(false);
    this.#analyst.stop();
    if (this.#calculations.length === 0) return;
    byId("view").classList.add("stale");
    showErrors(["Cancelled."], button("Start again", this.refresh));
  }

  /** Of the changes that come while the worker is busy, as from a slider, only the last is worked out. */
  readonly refresh = (): void => {
    if (this.#calculations.length === 0) return;
    this.#isOutdated = true;
    if (this.#isDrawing) return;
    this.#isDrawing = true;
    void whileBusy(async () => {
      while (this.#isOutdated) {
        this.#isOutdated = false;
        await this.#attempt(() => this.#draw());
      }
      this.#isDrawing = false;
    });
  };

  async #draw(): Promise<void> {
    const [subject, calculations] = [this.#subject, this.#calculations];
    if (!this.#screen) showErrors(this.#problems);
    const answer = this.#analyst.ask("show", { ...this.#request, size: figureSize() });
    const [screen] = await Promise.all([answer, loadPlotly()]);
    if (subject !== this.#subject || calculations !== this.#calculations) return;
    const isFirst = this.#screen === undefined;
    this.#screen = screen;
    showControls(screen.controls, this.#request.values, this);
    showErrors([...this.#problems, ...(screen.error === undefined ? [] : [screen.error])]);
    byId("view").classList.toggle("stale", screen.error !== undefined && !isFirst);
    if (screen.error === undefined || isFirst) await showScreen(screen, subject, this);
  }

  async #attempt(work: () => Promise<void>): Promise<void> {
    try {
      await whileBusy(work);
    } catch (error) {
      if (!(error instanceof Cancelled)) showErrors([messageOf(error)]);
    }
  }

  #valueOf(name: string): string {
    const control = this.#screen?.controls.find((each) => each.name === name);
    return this.#request.values[name] ?? control?.value ?? "";
  }

  #play(isOn: boolean): void {
    clearInterval(this.#playing);
    document.getElementById("play")?.replaceChildren(isOn ? "Pause" : "Play");
    const advance = () => {
      const player = this.#screen?.controls.find(({ kind }) => kind === "player");
      if (player?.kind !== "player") this.#play(false);
      else if (!this.#isDrawing)
        this.set(player.name, String((Number(player.value) % player.max) + 1));
    };
    this.#playing = isOn ? window.setInterval(advance, FRAME_TIME) : undefined;
  }
}
