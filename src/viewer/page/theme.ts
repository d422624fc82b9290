import { byId } from "./dom.ts";

export const isDark = () => document.documentElement.dataset.theme === "dark";

/** Follows the system's setting, and the button. */
export function startTheme(onChange: () => void): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = (dark: boolean) => {
    document.documentElement.dataset.theme = dark ? "dark" : "light";
    byId("theme").ariaPressed = String(dark);
    onChange();
  };
  system.onchange = () => {
    apply(system.matches);
  };
  byId("theme").onclick = () => {
    apply(!isDark());
  };
  apply(system.matches);
}

/** The colours of figures that would be lost on a dark ground. */
const ON_DARK = new Map([
  ["#fff", "#1b212a"],
  ["#1a1a1a", "#e6eaf0"],
  ["#555555", "#a9b4c2"],
  ["#0072b2", "#4aa8e6"],
]);

function recoloured(color: string, key: string): string {
  if (isDark()) return ON_DARK.get(color) ?? color;
  // Hydrogen is white. A white fill stands for zero, and stays.
  return key === "color" && color === "#ffffff" ? "#e2e2e2" : color;
}

/** A copy of Plotly's JSON in the page's colours. Arrays of numbers are shared. */
export function themed<T>(value: T, key = ""): T {
  if (typeof value === "string")
    return (key.endsWith("color") ? recoloured(value, key) : value) as T;
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value))
    return (
      typeof value[0] === "number" ? value : value.map((item: unknown) => themed(item, key))
    ) as T;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name, themed(item, name)]),
  ) as T;
}
