import type { Control, KnownFile, Limits, Values } from "../messages.ts";

/** A view asks it for each setting, and so declares the control that the page shows for it. */
export class Form {
  readonly controls: Control[] = [];
  readonly values: Values;

  constructor(values: Values) {
    this.values = values;
  }

  /** There is no control unless there is a choice. */
  choice<T extends string>(
    name: string,
    label: string,
    options: readonly T[],
    initial = options[0],
  ): T {
    const value = options.find((option) => option === this.values[name]) ?? initial;
    if (options.length > 1) this.controls.push({ kind: "choice", name, label, value, options });
    return value;
  }

  file(files: readonly KnownFile[]): KnownFile {
    const names = files.map(({ name }) => name);
    return files[names.indexOf(this.choice("file", "File", names))];
  }

  toggle(name: string, label: string, initial: boolean): boolean {
    const value = this.values[name] ?? String(initial);
    this.controls.push({ kind: "toggle", name, label, value });
    return value === "true";
  }

  text(
    name: string,
    label: string,
    initial: string,
    hint?: string,
    kind: "text" | "route" | "label" = "text",
  ): string {
    const value = this.values[name] ?? initial;
    this.controls.push({ kind, name, label, value, hint });
    return value.trim();
  }

  /** `undefined` if the field is empty. */
  number(
    name: string,
    label: string,
    initial: number | undefined,
    hint?: string,
  ): number | undefined {
    const value = this.values[name] ?? String(initial ?? "");
    this.controls.push({ kind: "number", name, label, value, hint });
    return value === "" ? undefined : Number(value);
  }

  /** A number that is typed beside the slider counts as it is, even beyond the slider's ends. */
  slider(
    name: string,
    label: string,
    initial: number,
    limits: Limits,
    kind: "slider" | "player" = "slider",
  ): number {
    const value = this.values[name] || String(initial);
    this.controls.push({ kind, name, label, value, ...limits });
    return Number(value);
  }

  /** A whole number from 1 to `max`. */
  count(name: string, label: string, initial: number, max: number, kind?: "player"): number {
    const value = this.slider(name, label, initial, { min: 1, max, step: 1 }, kind);
    if (Number.isInteger(value) && value >= 1 && value <= max) return value;
    throw new Error(`"${label}" must be a whole number from 1 to ${max}, not ${value}`);
  }
}
