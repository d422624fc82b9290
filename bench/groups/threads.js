import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fromCorpus, tileGrid } from "../inputs.js";
import { CLI, assertAgree, measureOn, megabytes, milliseconds } from "../measure.js";

const ROUNDS = 2;
const SCRIPT = fileURLToPath(new URL("../threads/grids.js", import.meta.url));

const GRID_TASKS = {
  read: "Reading a CHGCAR",
  fft: "Forward and inverse FFT",
  filter: "gaussianFilter",
  bader: "Bader weight",
};

/**
 * One thread against two, both with two cores, and in turns, so that a slow spell hits both.
 * @param run - From a count of threads to `{ times, answer, peak }`.
 */
export function compare(name, run, tolerance) {
  const rounds = Array.from({ length: ROUNDS }, () => [run(1), run(2)]);
  const [one, two] = [0, 1].map((side) => ({
    best: Math.min(...rounds.flatMap((round) => round[side].times)),
    first: Math.min(...rounds.map((round) => round[side].times[0])),
    ...rounds[0][side],
  }));
  assertAgree(two.answer, one.answer, tolerance, name);
  assertAgree(rounds[1][1].answer, two.answer, 0, `${name}, repeated`);
  return {
    Threads: name,
    One: milliseconds(one.best),
    Two: milliseconds(two.best),
    Faster: `${(one.best / two.best).toFixed(2)}×`,
    "First call": `${(one.first / two.first).toFixed(2)}×`,
    "Peak memory": `${megabytes(one.peak)}, ${megabytes(two.peak)}`,
  };
}

function gridRows(scratch) {
  const density = fromCorpus("bader/Ca2N.CHGCAR.gz");
  if (!density) return [];
  return [2, 4].flatMap((n) => {
    const path = tileGrid(density, join(scratch, "CHGCAR"), [n, n, n], { density: true });
    const inProcess = (task) => (threads) => {
      const repeats = (task === "bader" ? 8 : 24) / n;
      const { stdout, peak } = measureOn(
        2,
        process.execPath,
        SCRIPT,
        task,
        path,
        `${threads}`,
        `${repeats}`,
      );
      return { ...JSON.parse(stdout), peak };
    };
    const command = (threads) => {
      const words = ["bader", path, "--json", "--no-files", `--threads=${threads}`];
      const { seconds, stdout, peak } = measureOn(2, ...CLI, ...words);
      const answer = JSON.parse(stdout).atoms.map(({ electrons }) => electrons);
      return { times: [seconds], answer, peak };
    };
    return [
      ...Object.entries(GRID_TASKS).map(([task, name]) =>
        compare(`${name}, ${60 * n}³`, inProcess(task), task === "bader" ? 1e-12 : 0),
      ),
      compare(`bravais bader, whole process, ${60 * n}³`, command, 1e-12),
    ];
  });
}

export function threads(scratch) {
  return gridRows(scratch);
}
