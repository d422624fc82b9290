import type { Cell, Fact } from "./messages.ts";

export function cellText(cell: Cell, decimals?: number): string {
  if (typeof cell === "string") return cell;
  if (cell === undefined || Number.isNaN(cell)) return "–";
  const text = decimals === undefined ? String(cell) : cell.toFixed(decimals);
  return Number(text) === 0 ? text.replace("-", "") : text;
}

export function factText({ value, decimals, unit }: Fact): string {
  return [cellText(value, decimals), unit].join(" ").trim();
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
