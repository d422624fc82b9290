import type { Control, Values } from "../messages.ts";
import { addBreak, removeLast } from "../route.ts";
import { button, byId, element } from "./dom.ts";

export interface ControlEvents {
  /** `undefined` gives the control its default again. */
  readonly set: (name: string, value: string | undefined) => void;
  readonly togglePlaying: () => void;
}

type Field = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

function fieldsOf(control: Control): Field[] {
  switch (control.kind) {
    case "choice":
      return [
        element(
          "select",
          {},
          ...control.options.map((value) => element("option", { value }, value)),
        ),
      ];
    case "toggle":
      return [element("input", { type: "checkbox" })];
    case "route":
      return [element("textarea", { rows: 2, spellcheck: false })];
    case "number":
      return [element("input", { type: "number", step: "any", placeholder: control.hint ?? "" })];
    case "text":
      return [
        element("input", { type: "text", spellcheck: false, placeholder: control.hint ?? "" }),
      ];
    case "label":
      return [element("input", { type: "text", ariaLabel: `Label of ${control.label}` })];
    default: {
      const [min, max, step] = [control.min, control.max, control.step].map(String);
      return [
        element("input", { type: "number", step }),
        element("input", { type: "range", min, max, step, ariaLabel: `${control.label} slider` }),
      ];
    }
  }
}

function extrasOf(
  control: Control,
  field: Field,
  { set, togglePlaying }: ControlEvents,
): HTMLElement[] {
  if (control.kind === "player")
    return [element("button", { id: "play", onclick: togglePlaying }, "Play")];
  if (control.kind !== "route") return [];
  const edit = (label: string, change: (route: string) => string | undefined) =>
    button(label, () => {
      set(control.name, change(field.value));
    });
  return [
    edit("Break", addBreak),
    edit("Undo", removeLast),
    edit("Clear", () => ""),
    edit("Standard", () => undefined),
    element("small", {}, control.hint ?? ""),
  ];
}

function rowOf(control: Control, events: ControlEvents): HTMLElement {
  const fields = fieldsOf(control);
  const id = (fields[0].id = `control-${control.name}`);
  for (const field of fields) {
    field.name = control.name;
    // Half of a typed value would only give an error.
    field.addEventListener(field.type === "range" ? "input" : "change", () => {
      const isToggle = field instanceof HTMLInputElement && field.type === "checkbox";
      events.set(control.name, isToggle ? String(field.checked) : field.value);
    });
    field.addEventListener("keydown", (event) => {
      if (control.kind !== "route" || (event as KeyboardEvent).key !== "Enter") return;
      event.preventDefault();
      events.set(control.name, field.value);
    });
  }
  const label = element("label", { htmlFor: id }, control.label);
  const extras = extrasOf(control, fields[0], events);
  return element("div", { className: `control ${control.kind}` }, label, ...fields, ...extras);
}

let rows = new Map<string, HTMLElement>();
/** The value last put in each field. What has been typed over it since is left alone. */
const written = new WeakMap<Field, string>();

export function showValue(name: string, value: string): void {
  for (const field of document.getElementsByName(name) as NodeListOf<Field>) {
    if (field instanceof HTMLInputElement && field.type === "checkbox")
      field.checked = value === "true";
    else if (written.get(field) !== value || field !== document.activeElement) field.value = value;
    written.set(field, value);
  }
}

/** Keeps the rows that are there already, so that neither the focus nor a drag is lost. */
export function showControls(
  controls: readonly Control[],
  values: Values,
  events: ControlEvents,
): void {
  const parent = byId("controls");
  const before = rows;
  rows = new Map(
    controls.map((control) => {
      const key = JSON.stringify({ ...control, value: undefined });
      return [key, before.get(key) ?? rowOf(control, events)];
    }),
  );
  for (const [key, row] of before) if (!rows.has(key)) row.remove();
  [...rows.values()].forEach((row, place) => {
    if (parent.children.item(place) !== row) parent.insertBefore(row, parent.children.item(place));
  });
  for (const { name, value } of controls) showValue(name, values[name] ?? value);
}
