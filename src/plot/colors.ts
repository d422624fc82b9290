import { element, isElementSymbol } from "../core/elements.ts";

/** Told apart with any kind of colour blindness: M. Okabe and K. Ito, Color Universal Design (2008). */
const SERIES = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8c6d31"];

/** The palette's red, green and blue. */
export const MIX_COLORS = ["#d55e00", "#009e73", "#0050c8"];

/** Viridis, by S. van der Walt and N. Smith, at five points, short of the yellow that white paper drowns. */
export const SEQUENTIAL = ["#440154", "#3b528b", "#21918c", "#5ec962", "#c8e020"];

export const DIVERGING = ["#0050a0", "#5f9ed1", "#b4b4b4", "#e08a5a", "#b22c00"];

/** For filled areas, where zero should be as blank as the paper. */
export const DIVERGING_FILL = ["#0050a0", "#74add9", "#ffffff", "#eb9868", "#b22c00"];

/** From black through copper, as STM images are usually shown; its lightness rises steadily. */
export const TOPOGRAPHY = ["#0a0402", "#5c1e05", "#b05a10", "#eaa93c", "#fff7d6"];

export const INK = "#1a1a1a";
export const FAINT = "#9a9a9a";

export function seriesColor(index: number): string {
  return SERIES[index % SERIES.length];
}

/** The weighted mean of colours written as #rrggbb. */
export function mixColors(colors: readonly string[], weights: readonly number[]): string {
  const total = weights.reduce((sum, weight) => sum + weight);
  if (!(total > 0)) return FAINT;
  const channel = (at: number) =>
    Math.round(
      colors.reduce(
        (sum, color, i) => sum + weights[i] * parseInt(color.slice(at, at + 2), 16),
        0,
      ) / total,
    );
  return `#${[1, 3, 5].map((at) => channel(at).toString(16).padStart(2, "0")).join("")}`;
}

/** The colour at a share from 0 to 1 along a scale. */
export function scaleColor(colors: readonly string[], share: number): string {
  const position = Math.max(0, Math.min(1, share)) * (colors.length - 1);
  return mixColors(
    colors,
    colors.map((_, i) => Math.max(0, 1 - Math.abs(position - i))),
  );
}

/** Jmol's colours, by atomic number. */
const ELEMENT_COLORS =
  "ffffff d9ffff cc80ff c2ff00 ffb5b5 909090 3050f8 ff0d0d 90e050 b3e3f5 ab5cf2 8aff00 " +
  "bfa6a6 f0c8a0 ff8000 ffff30 1ff01f 80d1e3 8f40d4 3dff00 e6e6e6 bfc2c7 a6a6ab 8a99c7 " +
  "9c7ac7 e06633 f090a0 50d050 c88033 7d80b0 c28f8f 668f8f bd80e3 ffa100 a62929 5cb8d1 " +
  "702eb0 00ff00 94ffff 94e0e0 73c2c9 54b5b5 3b9e9e 248f8f 0a7d8c 006985 c0c0c0 ffd98f " +
  "a67573 668080 9e63b5 d47a00 940094 429eb0 57178f 00c900 70d4ff ffffc7 d9ffc7 c7ffc7 " +
  "a3ffc7 8fffc7 61ffc7 45ffc7 30ffc7 1fffc7 00ff9c 00e675 00d452 00bf38 00ab24 4dc2ff " +
  "4da6ff 2194d6 267dab 266696 175487 d0d0e0 ffd123 b8b8d0 a6544d 575961 9e4fb5 ab5c00 " +
  "754f45 428296 420066 007d00 70abfa 00baff 00a1ff 008fff 0080ff 006bff 545cf2 785ce3 " +
  "8a4fe3 a136d4 b31fd4 b31fba b30da6 bd0d87 c70066 ";

export function elementColor(symbol: string): string | undefined {
  const hex = isElementSymbol(symbol)
    ? ELEMENT_COLORS.split(" ").at(element(symbol).atomicNumber - 1)
    : undefined;
  return hex ? `#${hex}` : undefined;
}
