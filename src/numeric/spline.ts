/**
 * The cubic spline through points with rising `xs`. Its third derivative is continuous at the
 * second and the last but one point ("not a knot"), so that any cubic is reproduced exactly.
 * @returns The value within interval i, from `xs[i]` to `xs[i + 1]`, at the share t of its width.
 * @see C. de Boor, A Practical Guide to Splines (1978), chapter IV
 */
export function cubicSpline(
  xs: readonly number[],
  ys: readonly number[],
): (interval: number, t: number) => number {
  const widths = xs.slice(1).map((x, i) => x - xs[i]);
  const secants = widths.map((width, i) => (ys[i + 1] - ys[i]) / width);
  const slopes = xs.length > 3 ? notAKnotSlopes(widths, secants) : parabolaSlopes(widths, secants);
  return (i, t) => {
    const [left, right] = [slopes[i] - secants[i], slopes[i + 1] - secants[i]];
    return ys[i] + widths[i] * t * (secants[i] + (1 - t) * (left * (1 - t) - right * t));
  };
}

/** Of the line or the parabola through two or three points. */
function parabolaSlopes(widths: readonly number[], secants: readonly number[]): number[] {
  if (widths.length === 1) return [secants[0], secants[0]];
  const bend = (secants[1] - secants[0]) / (widths[0] + widths[1]);
  return [
    secants[0] - bend * widths[0],
    secants[0] + bend * widths[0],
    secants[1] + bend * widths[1],
  ];
}

function notAKnotSlopes(h: readonly number[], d: readonly number[]): number[] {
  const n = h.length;
  const end = (outer: number, inner: number) =>
    ((3 * h[outer] + 2 * h[inner]) * h[inner] * d[outer] + h[outer] ** 2 * d[inner]) /
    (h[outer] + h[inner]);
  // Each row: the entries left of, on and right of the diagonal, and the right-hand side.
  const rows = [
    [0, h[1], h[0] + h[1], end(0, 1)],
    ...h
      .slice(1)
      .map((width, i) => [width, 2 * (h[i] + width), h[i], 3 * (width * d[i] + h[i] * d[i + 1])]),
    [h[n - 1] + h[n - 2], h[n - 2], 0, end(n - 1, n - 2)],
  ];
  for (let i = 1; i <= n; i++) {
    const factor = rows[i][0] / rows[i - 1][1];
    rows[i][1] -= factor * rows[i - 1][2];
    rows[i][3] -= factor * rows[i - 1][3];
  }
  const slopes = new Array<number>(n + 2).fill(0);
  for (let i = n; i >= 0; i--) slopes[i] = (rows[i][3] - rows[i][2] * slopes[i + 1]) / rows[i][1];
  return slopes.slice(0, -1);
}
