import { describe, expect, test } from "vitest";
import { parsePoscar, parsePotential } from "bravais";
import { dynamicsJob, phononJob, relaxationJob } from "../../src/cli/maise/jobs.ts";
import { parseSetup } from "../../src/cli/maise/setup.ts";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { expectClose, rowsOf } from "../support/helpers.ts";

const file = (path) => corpusFile(`simulation/${path}`);
const cases = (key) => Object.entries(corpusCases("simulation", key)).filter(([, c]) => c.setup);

function run(plan, { setup, structure, model }) {
  const text = Object.entries(setup).map((flag) => `${flag.join(" ")}\n`);
  const [files, periodic] = [new Map(), setup.NDIM === 3];
  const job = plan(parseSetup(Buffer.from(text.join(""))), periodic);
  const start = parsePoscar(file(structure)).with({ periodic });
  const { results } = job.run(start, parsePotential(file(model)), (...entry) =>
    files.set(...entry),
  );
  expect([...files.keys()].toSorted()).toEqual(job.names.toSorted());
  return { ...results, files };
}

describe.skipIf(!hasCorpus)("MAISE's jobs in the corpus", () => {
  test.each(cases("relaxations"))("%s relaxes", (_, c) => {
    const { enthalpy, history } = run(relaxationJob, c);
    expectClose(history[0].enthalpy, c.enthalpy_initial, c.tolerance.enthalpy_initial);
    expectClose(enthalpy, c.enthalpy_final, c.tolerance.enthalpy_final);
  });

  test.each(cases("gamma_phonons"))("%s vibrates", (_, { frequencies, tolerance, ...c }) => {
    const { wavenumbersPerCm } = run(phononJob, c);
    for (const [n, value] of frequencies.entries())
      expectClose(
        wavenumbersPerCm[n],
        value,
        value < 10 ? tolerance.below_10 : tolerance.frequencies,
      );
  });

  test.each(cases("md"))("%s follows its trajectory", (_, c) => {
    const { velocities } = parsePoscar(run(dynamicsJob, c).files.get("CONTCAR"));
    expectClose(rowsOf(velocities), c.velocities_final, c.tolerance.velocities);
  });
});
