import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { assertAgree, measure, megabytes, milliseconds } from "../measure.js";

const PYTHON = process.env.BRAVAIS_PYTHON ?? "/usr/bin/python3";
const FFT_SHAPES = [
  [120, 120, 120],
  [140, 140, 252],
];
const LARGE = [300, 300, 300];
const SMOOTHING = {
  sigma: "gaussianFilter",
  gaussian: "smoothDensity, Gaussian",
  "power-law": "smoothDensity, power law",
};

function run(program, script, ...args) {
  const path = fileURLToPath(new URL(`../fourier/${script}`, import.meta.url));
  const { stdout, peak } = measure(program, path, ...args.map(String));
  const { times, answer } = JSON.parse(stdout);
  return { best: Math.min(...times), answer, peak };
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
  const hasScipy = spawnSync(PYTHON, ["-c", "import scipy.fft"]).status === 0;
  if (!hasScipy) console.log(`scipy is not installed for ${PYTHON}, so it is left out.`);
  const transforms = FFT_SHAPES.map((shape) => {
    const { best, answer } = run(process.execPath, "tasks.js", "fft", shape, 15);
    const them = hasScipy ? run(PYTHON, "peers.py", shape, 15) : undefined;
    if (them) assertAgree(answer, them.answer, 1e-10, "FFT");
    return row("Forward and inverse FFT", shape, { best }, them);
  });
  const smoothing = Object.entries(SMOOTHING).map(([task, work]) => {
    const us = run(process.execPath, "tasks.js", task, LARGE, 1);
    assertAgree(us.answer, [1], 1e-10, "the electrons kept");
    return row(work, LARGE, us);
  });
  return [...transforms, ...smoothing];
}
