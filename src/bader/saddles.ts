import { wrapIndex, type Landscape } from "./landscape.ts";
import { PairTable } from "./pair-table.ts";

/** For each pair of basins that touch, the highest way from one to the other. */
export interface Saddles {
  readonly first: readonly number[];
  readonly second: readonly number[];
  /** The flat index of the lower of the two points on either side of the boundary. */
  readonly points: readonly number[];
}

/** Rows (j, k) that hold one of each opposite pair of the 26 neighbours. */
const FORWARD_ROWS = [
  [0, 0],
  [1, 0],
  [-1, 1],
  [0, 1],
  [1, 1],
];

/** Basins touch where one has a point among the 26 neighbours of a point of the other. */
export function findSaddles({ shape, reference }: Landscape, labels: Int32Array): Saddles {
  const [nx, ny, nz] = shape;
  const pairs = new PairTable();
  const points: number[] = [];
  const compareRun = (start: number, offset: number, count: number) => {
    for (let point = start; point < start + count; point++) {
      const here = labels[point];
      const there = labels[point + offset];
      if (here === there || here < 0 || there < 0) continue;
      const lower = reference[point] <= reference[point + offset] ? point : point + offset;
      const pair = pairs.indexOf(here, there);
      if (pair === points.length || reference[lower] > reference[points[pair]])
        points[pair] = lower;
    }
  };
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const row = nx * (j + ny * k);
      for (const [dj, dk] of FORWARD_ROWS) {
        const offset = nx * (wrapIndex(j + dj, ny) + ny * wrapIndex(k + dk, nz)) - row;
        for (let di = dj === 0 && dk === 0 ? 1 : -1; di <= 1; di++) {
          const step = wrapIndex(di, nx);
          compareRun(row, offset + step, nx - step);
          compareRun(row + nx - step, offset + step - nx, step);
        }
      }
    }
  }
  return { first: pairs.first, second: pairs.second, points };
}
