// A band path as the editor's text holds it: points set apart by spaces, and `|` at each break.

export const wordsOf = (route: string): string[] => route.match(/\||[^\s|]+/g) ?? [];

export function addPoint(route: string, point: string): string {
  const words = wordsOf(route);
  return (words.at(-1) === point ? words : [...words, point]).join(" ");
}

export function addBreak(route: string): string {
  return wordsOf(route).length === 0 ? "" : addPoint(route, "|");
}

export function removeLast(route: string): string {
  return wordsOf(route).slice(0, -1).join(" ");
}

/** The unbroken stretches of a route. */
export function stretchesOf(route: string): string[][] {
  return route
    .split("|")
    .map(wordsOf)
    .filter((words) => words.length > 0);
}
