import { checkArgument } from "../../core/errors.ts";
import type { Tags } from "../vasprun/vasprun.ts";
import type { TagValue } from "../xml/value.ts";

/**
 * Writes tags as an INCAR, in their order. One whose value is `undefined` is left out.
 * @example writeIncar({ ...parseIncar(bytes), ENCUT: 520, NSW: undefined })
 */
export function writeIncar(tags: Tags): string {
  const lines = new Map<string, string>();
  for (const [name, value] of Object.entries(tags)) {
    if (value === undefined) continue;
    const tag = name.toUpperCase();
    checkArgument(/^[A-Z][\w/]*$/.test(tag), `${JSON.stringify(name)} cannot be a tag`);
    checkArgument(!lines.has(tag), `${tag} is given twice, in different letter case`);
    lines.set(tag, `${tag} = ${formatTag(tag, value)}\n`);
  }
  return [...lines.values()].join("");
}

function formatTag(tag: string, value: TagValue): string {
  if (typeof value === "boolean") return value ? ".TRUE." : ".FALSE.";
  if (typeof value === "string") {
    if (!/[;#!\n\r]|^["{\s]|[\\\s]$|^$/.test(value)) return value;
    checkArgument(!value.includes('"'), `${tag} needs quotation marks, so it cannot hold any`);
    return `"${value}"`;
  }
  if (!Array.isArray(value)) {
    checkArgument(Number.isFinite(value), `${tag} must be text, logicals or finite numbers`);
    return String(value);
  }
  checkArgument(value.length > 0, `${tag} has no values`);
  const items = value.map((item: TagValue) => formatTag(tag, item));
  // Other programs read repeats in MAGMOM only.
  return (tag === "MAGMOM" ? withRepeats(items) : items).join(" ");
}

function withRepeats(items: readonly string[]): string[] {
  const runs = [];
  for (let start = 0, end = 1; end <= items.length; end++) {
    if (items[end] === items[start]) continue;
    runs.push(
      end - start > 1 || items.length === 1 ? `${end - start}*${items[start]}` : items[start],
    );
    start = end;
  }
  return runs;
}
