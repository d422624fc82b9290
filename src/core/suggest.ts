/** Insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
          ? rows[i - 2][j - 2] + 1
          : Infinity;
      row.push(Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, change, swap));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The end of a message about an unknown name: the nearest known one, if any is near, and all of them. */
export function suggest(name: string, known: readonly string[]): string {
  const word = name.slice(0, 40).toLowerCase();
  const distances = known.map((candidate) => editDistance(word, candidate.toLowerCase()));
  const least = Math.min(...distances);
  const nearest =
    least <= Math.ceil(word.length / 3)
      ? `Did you mean "${known[distances.indexOf(least)]}"? `
      : "";
  return `${nearest}There is: ${known.join(", ")}`;
}
