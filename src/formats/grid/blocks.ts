// Which spin component each block of a VASP grid file holds.

import { isPerVolume, type ComponentName, type GridKind } from "../../grid/components.ts";

/** The blocks' names in a file that has `count` of them, or `undefined` if VASP writes no such file. */
export function blockNames(kind: GridKind, count: number): readonly ComponentName[] | undefined {
  if (count === 1) return ["total"];
  if (count === 2) return isPerVolume(kind) ? ["total", "m"] : ["up", "down"];
  return count === 4 && kind !== "elf" ? ["total", "mx", "my", "mz"] : undefined;
}

/** Whether a block is needed for the wanted components, in a file of `count` blocks. */
export function isNeeded(
  block: number,
  count: number,
  kind: GridKind,
  wanted: readonly ComponentName[],
): boolean {
  const names = blockNames(kind, count) ?? [];
  if (block >= names.length) return false;
  if (count !== 2) return wanted.includes(names[block]);
  // With collinear spin, a component that is not stored takes both blocks.
  const collinear = wanted.map((name) => (name === "mz" ? "m" : name));
  return collinear.some((name) => name === names[block] || !names.includes(name));
}
