/** A number with fixed decimals, never printed as minus zero. */
export function fixed(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
}

export function signed(value: number, decimals: number): string {
  const text = fixed(value, decimals);
  return Number(text) > 0 ? `+${text}` : text;
}

/** Lines of columns, the first `leftColumns` of them aligned left and the others right. */
export function table(rows: readonly (readonly string[])[], leftColumns = 0): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths.at(column) ?? 0, cell.length)));
  }
  const pad = (cell: string, column: number) =>
    column < leftColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

/** A label and its text, or nothing if that does not apply. */
export type Fact = readonly [label: string, text: string] | undefined;

export function facts(list: readonly Fact[]): string[] {
  return table(
    list.filter((fact) => fact !== undefined),
    2,
  );
}

export function withUnit(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name;
}
