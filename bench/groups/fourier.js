import { fileURLToPath } from "node:url";
import { PYTHON, assertAgree, isInstalled, megabytes, milliseconds, task } from "../measure.js";

const FFT_SHAPES = [
  [120, 120, 120],
  [140, 140, 252],
];
const ROUNDS = 3;
const LARGE = [300, 300, 300];
const SMOOTHING = {
  sigma: "gaussianFilter",
  gaussian: "smoothDensity, Gaussian",
  "power-law": "smoothDensity, power law",
};

function run(program, script, ...args) {
  const path = fileURLToPath(new URL(`../fourier/${script}`, import.meta.url));
  return task(program, path, ...args.map(String));
}

function row(work, shape, us, them) {
  const bytes = 8 * shape[0] * shape[1] * shape[2];
  return {
    Fourier: `${work}, ${shape.join("×")}`,
    bravais: milliseconds(us.best),
    "scipy.fft": them && milliseconds(them.best),
    "Time over scipy's": them && (us.best / them.best).toFixed(2),
    "Peak memory": us.peak && `${megabytes(us.peak)}, ${(us.peak / bytes).toFixed(1)} grids`,
  };
}

export function fourier() {
  const hasScipy = isInstalled("scipy.fft");
  const transforms = FFT_SHAPES.map((shape) => {
    // In turns, so that a slow spell of the machine hits both.
    const rounds = Array.from({ length: ROUNDS }, () => [
      run(process.execPath, "tasks.js", "fft", shape, 10),
      hasScipy ? run(PYTHON, "peers.py", shape, 10) : undefined,
    ]);
    const fastest = (side) => ({ best: Math.min(...rounds.map((round) => round[side].best)) });
    if (hasScipy) assertAgree(rounds[0][0].answer, rounds[0][1].answer, 1e-10, "FFT");
    return row("Forward and inverse FFT", shape, fastest(0), hasScipy ? fastest(1) : undefined);
  });
  const smoothing = Object.entries(SMOOTHING).map(([name, work]) => {
    const us = run(process.execPath, "tasks.js", name, LARGE, 1);
    assertAgree(us.answer, [1], 1e-10, "the electrons kept");
    return row(work, LARGE, us);
  });
  return [...transforms, ...smoothing];
}
