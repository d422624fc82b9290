import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { parseLocpot, parseVasprun } from "bravais";
import { fromCorpus, tileGrid, tileText, unpack } from "../inputs.js";
import { assertAgree, megabytes, ours } from "../measure.js";

const BYTES = 1.5e9;

/** The k-points of each spin, in the eigenvalues and the projections alike. */
const KPOINT_SETS =
  /(?<=<set comment="spin ?\d">\n)( +<set comment="kpoint 1">[^]*?\n)(?= {4,6}<\/set>\n *(?:<set comment="spin|<\/set>\n *<\/array>))/;
const CALCULATIONS = /( <calculation>[^]*<\/calculation>\n)(?= <calculation>)/;

function stream(label, path, task, expected) {
  const { first, peak, resultBytes, answer } = ours(task, path, 1);
  assertAgree(answer, [expected], 1e-9, label);
  const { size } = statSync(path);
  return {
    Streamed: `${label}, ${(size / 1e9).toFixed(2)} GB`,
    Time: `${first.toFixed(1)} s`,
    Result: megabytes(Math.max(0, resultBytes)),
    "Peak of the process": megabytes(peak),
    "Beyond the result": megabytes(peak - resultBytes),
  };
}

export function streaming(scratch) {
  const path = join(scratch, "large");
  const potential = unpack("examples/data/al-slab/LOCPOT.gz");
  const rows = [
    stream(
      "LOCPOT",
      tileGrid(potential, path, [9, 9, 9]),
      "streamLocpot",
      parseLocpot(potential).mean(),
    ),
  ];

  const bands = fromCorpus("vasp/vasprun/relax-spin-large.xml.gz");
  if (bands) {
    const copies = Math.ceil(
      BYTES /
        bands
          .split(KPOINT_SETS)
          .filter((_, i) => i % 2)
          .join("").length,
    );
    const weight = parseVasprun(bands).bands.projections.data.reduce((sum, value) => sum + value);
    rows.push(
      stream(
        "vasprun.xml of projections",
        tileText(bands, path, KPOINT_SETS, copies),
        "streamProjections",
        copies * weight,
      ),
    );
  }
  const dynamics = fromCorpus("vasp/vasprun/md.xml.gz");
  if (dynamics) {
    const copies = Math.ceil(BYTES / dynamics.match(CALCULATIONS)[1].length);
    const steps = copies * (parseVasprun(dynamics).steps.length - 1) + 1;
    tileText(dynamics, path, CALCULATIONS, copies);
    rows.push(
      stream("vasprun.xml of MD steps", path, "streamSteps", steps),
      stream("the same, step by step", path, "iterateSteps", steps),
    );
  }
  rmSync(path);
  return rows;
}
