import { indices } from "../core/strided.ts";
import type { Quantity } from "../grid/quantity.ts";
import { scaleColor } from "./colors.ts";
import { extremesOf } from "./contour-levels.ts";
import type { ColorKey } from "./model.ts";
import { numberText, quantityText } from "./value-text.ts";

/** One for each band. Those of signed data are the palette's middle at zero, whatever the range. */
export function bandColors(
  edges: readonly number[],
  palette: readonly string[],
  signed: boolean,
): string[] {
  const count = edges.length - 1;
  const [below, above] = [edges.filter((edge) => edge < 0), edges.filter((edge) => edge > 0)].map(
    (side) => side.length,
  );
  const zero = (below + count - above) / 2;
  const reach = Math.max(below, above);
  // With bands to spare, the two at zero are alike, so that the noise of a vacuum is not drawn.
  const blank = reach >= 4 ? 0.5 : 0;
  return indices(count).map((n) => {
    if (!signed) return scaleColor(palette, n / Math.max(1, count - 1));
    const offset = n + 0.5 - zero;
    return scaleColor(palette, 0.5 + (offset - blank * Math.sign(offset)) / (2 * (reach - blank)));
  });
}

/** Labels the roundest of the edges that fit, and marks an end beyond which there are values. */
export function bandKey(
  edges: readonly number[],
  colors: readonly string[],
  quantity: Quantity,
  values: Float64Array,
): ColorKey {
  const [least, most] = extremesOf(values);
  const count = colors.length;
  const roundest = roundestRun(edges);
  const clipped = [least < edges[0] ? 0 : [], most > edges[count] ? count : []].flat();
  const labelled = [
    ...clipped,
    ...roundest.filter((n) => clipped.every((end) => Math.abs(n - end) > count / 9)),
  ];
  const finest = Math.min(
    ...edges.slice(1).map((edge, n) => (edge - edges[n]) / Math.max(edge, -edges[n])),
  );
  const digits = Math.max(3, Math.ceil(1.5 - Math.log10(finest)));
  const ticks = labelled.map((at) => ({
    at,
    label: [
      { text: clipped.includes(at) ? (at === 0 ? "≤" : "≥") : "" },
      ...numberText(edges[at], digits),
    ],
  }));
  return { kind: "bands", label: quantityText(quantity), colors, ticks };
}

/** The indices of three to seven evenly spaced edges, with as few digits as can be. */
function roundestRun(edges: readonly number[]): number[] {
  const all = indices(edges.length);
  const count = edges.length - 1;
  const runs = all
    .filter((stride) => stride >= count / 6 && stride <= Math.max(1, count / 2.5))
    .flatMap((stride) => indices(stride).map((start) => all.filter((n) => n % stride === start)));
  const digitsOf = (value: number) =>
    Number(Math.abs(value).toPrecision(9)).toExponential().indexOf("e");
  const cost = (run: number[]) => {
    const own = run.map((n) => edges[n]);
    const step = Number((own[1] - own[0]).toPrecision(9));
    const isRegular =
      /^[125]e/.test(step.toExponential()) &&
      Math.abs(own[0] / step - Math.round(own[0] / step)) < 1e-6;
    const digits = own.reduce((sum, edge) => sum + digitsOf(edge), 0) / run.length;
    const hasLandmark = own.some((edge) => /^[01]e/.test(edge.toExponential()));
    return digits - run.length / 4 - 2 * Number(isRegular) - Number(hasLandmark);
  };
  return runs.reduce((best, run) => (cost(run) < cost(best) ? run : best));
}
