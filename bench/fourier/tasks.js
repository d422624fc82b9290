// Runs one task on a made-up density of a given shape, and prints the times and an answer to check.
import * as bravais from "bravais";

const [name, shapeText, repeats] = process.argv.slice(2);
const shape = shapeText.split(",").map(Number);

/** A peak with a ripple on it. peers.py makes the same values. */
function density() {
  const [x, y, z] = shape.map((count) =>
    Array.from({ length: count }, (_, i) => Math.exp(4 * Math.cos((2 * Math.PI * i) / count - 1))),
  );
  const values = new Float64Array(x.length * y.length * z.length);
  let at = 0;
  for (const c of z) for (const b of y) for (const a of x) values[at] = a * b * c + (at++ % 13);
  const lattice = [
    [12, 0, 0],
    [-6, 10, 0],
    [1, 2, 15],
  ];
  const structure = new bravais.Structure({ lattice, species: ["H"], fractional: [0, 0, 0] });
  return new bravais.VolumetricGrid({ structure, shape, kind: "density", values });
}

const smoothing = (smooth) => (grid) => [smooth(grid).integrate() / grid.integrate()];

const TASKS = {
  fft(grid) {
    const spectrum = bravais.fourierTransform(grid);
    const { real, imaginary } = bravais.fourierCoefficient(spectrum, [1, -2, 3]);
    return [real, imaginary, bravais.inverseFourierTransform(spectrum).values[12345]];
  },
  sigma: smoothing((grid) => bravais.gaussianFilter(grid, { sigma: 0.3 })),
  gaussian: smoothing((grid) => bravais.smoothDensity(grid, grid)),
  "power-law": smoothing((grid) => bravais.smoothDensity(grid, grid, { filter: "power-law" })),
};

const grid = density();
let answer;
const times = Array.from({ length: Number(repeats) }, () => {
  const start = performance.now();
  answer = TASKS[name](grid);
  return (performance.now() - start) / 1000;
});
console.log(JSON.stringify({ times, answer }));
