import assert from "node:assert/strict";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { assertAgree, megabytes, ratio, task } from "../measure.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export function learning(scratch) {
  // The product is not exported, so it is built on its own.
  buildSync({
    entryPoints: [here("../../src/numeric/linear/gram.ts")],
    outfile: join(scratch, "internals.mjs"),
    bundle: true,
    format: "esm",
  });
  const run = (name, what) =>
    task(process.execPath, here("../learning/task.js"), name, scratch, `${what}`);

  const [tripled, fit] = [run("fit", 3), run("fit", 1)];
  const [energy, force] = fit.answer;
  assert.ok(energy <= 2.1e-3 && force <= 0.058, `the test errors are ${energy} and ${force}`);
  const product = run("product", `${fit.rows}x${fit.columns}`);
  assertAgree([product.answer[0]], [product.answer[1]], 1e-9, "the trace of the product");
  const [ace, classical] = [run("forces", "ace"), run("forces", "stillinger-weber")];
  for (const { answer } of [ace, classical])
    assertAgree([answer[0]], [answer[1]], 1e-4, "the energy");

  // One multiplication and one addition for each entry of the triangle.
  const rate = (fit.rows * fit.columns * (fit.columns + 1)) / product.best / 1e9;
  const microseconds = ({ best }) => `${(1e6 * best).toFixed(2)} µs`;
  return [
    [
      `Fit, ${fit.rows} rows by ${fit.columns}`,
      `${fit.best.toFixed(1)} s`,
      `${ratio(fit.best, product.best)} its product`,
    ],
    ["Its normal-matrix product", `${product.best.toFixed(1)} s`, `${rate.toFixed(1)} GFLOP/s`],
    ["Peak memory", megabytes(fit.peak), `${megabytes(tripled.peak)} with 3× the frames`],
    [
      "A step of dynamics, for each atom",
      microseconds(ace),
      `${ratio(ace.best, classical.best)} Stillinger-Weber's ${microseconds(classical)}`,
    ],
  ].map(([work, ours, scale]) => ({
    "Medium ACE for silicon": work,
    bravais: ours,
    "For scale": scale,
  }));
}
