import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fromCorpus, tileGrid } from "../inputs.js";
import { CLI, assertAgree, measure, megabytes, milliseconds, ratio } from "../measure.js";

const ROUNDS = 7;

/** Henkelman's program takes seconds, and so varies less. */
const SLOW_ROUNDS = 3;

/** In turns, so that a slow spell of the machine hits all. */
function race(commands, count) {
  const rounds = Array.from({ length: count }, () =>
    commands.map((command) => measure(...command)),
  );
  return commands.map((_, i) => ({
    stdout: rounds[0][i].stdout,
    seconds: Math.min(...rounds.map((round) => round[i].seconds)),
    peak: Math.max(...rounds.map((round) => round[i].peak)),
  }));
}

function peerNamedBy(variable, what) {
  if (!process.env[variable]) console.log(`${variable} does not name ${what}, so it is left out.`);
  return process.env[variable];
}

/** Henkelman's program reads the cell and the positions by VASP's own columns. */
function inFixedColumns(source, path) {
  let vectors = 0;
  const narrow = (line) => {
    const width = vectors++ < 3 ? 13 : 10;
    return rowsOf([line])[0]
      .map((x) => x.toFixed(6).padStart(width))
      .join("");
  };
  const text = readFileSync(source, "latin1");
  writeFileSync(path, text.replace(/^( +-?\d+\.\d{16}){3}$/gm, narrow), "latin1");
  return path;
}

const rowsOf = (lines) => lines.map((line) => line.trim().split(/\s+/).map(Number));
const atomsOf = ({ stdout }) => JSON.parse(stdout).atoms;
const electronsOf = (run) => atomsOf(run).map(({ electrons }) => electrons);

export function bader(scratch) {
  const density = fromCorpus("bader/Ca2N.CHGCAR.gz");
  if (!density) return [];
  const tiled = (name, n, vasp4) =>
    tileGrid(density, join(scratch, name), [n, n, n], { density: true, vasp4 });
  const ours = (file, method) => [
    ...CLI,
    "bader",
    file,
    "-b",
    method,
    "--json",
    "--out-dir",
    join(scratch, "ours"),
  ];
  const bareNode = measure(process.execPath, "-e", "0").peak;
  const row = (name, points, us, peer, them) => ({
    "Whole process": name,
    bravais: milliseconds(us.seconds),
    Peer: them && `${peer} ${milliseconds(them.seconds)}`,
    Faster: them && ratio(them.seconds, us.seconds),
    Peak: megabytes(us.peak),
    "Bytes a point beyond Node": ((us.peak - bareNode) / points).toFixed(1),
    "Peer's bytes a point": them && (them.peak / points).toFixed(1),
  });
  const small = tiled("CHGCAR", 2);

  const trinkle = peerNamedBy("BRAVAIS_WEIGHT_INT", "Trinkle's weight_int");
  const [weight, weightInt] = race(
    [ours(small, "weight"), ...(trinkle ? [[trinkle, "-s", tiled("CHGCAR.vasp4", 2, true)]] : [])],
    ROUNDS,
  );
  if (weightInt) {
    assertAgree(
      atomsOf(weight).flatMap(({ electrons, volume }) => [electrons, volume]),
      rowsOf(weightInt.stdout.trim().split("\n").slice(1)).flatMap((numbers) => numbers.slice(1)),
      1e-6,
      "Bader, weight",
    );
  }
  const rows = [
    row("Bader weight, Ca2N at 120³, 24 atoms", 120 ** 3, weight, "weight_int", weightInt),
  ];

  const henkelman = peerNamedBy("BRAVAIS_HENKELMAN_BADER", "Henkelman's bader");
  const narrow = inFixedColumns(small, join(scratch, "CHGCAR.narrow"));
  for (const method of ["neargrid", "ongrid"]) {
    // It writes its answer to the current folder.
    const theirs = ["env", "-C", scratch, henkelman, "-b", method, narrow];
    const [us, them] = race([ours(narrow, method), ...(henkelman ? [theirs] : [])], SLOW_ROUNDS);
    if (them) {
      const lines = readFileSync(join(scratch, "ACF.dat"), "utf8").split("\n").slice(2, 26);
      // Equal neighbours are many in this cell, and rounding decides between them.
      assertAgree(
        electronsOf(us),
        rowsOf(lines).map((numbers) => numbers[4]),
        1e-3,
        `Bader, ${method}`,
      );
    }
    rows.push(row(`Bader ${method}, the same`, 120 ** 3, us, "bader", them));
  }

  const [large] = race([ours(tiled("CHGCAR.large", 5), "weight")], 2);
  const bySpecies = (run) => [0, -1].map((atom) => electronsOf(run).at(atom));
  assertAgree(bySpecies(large), bySpecies(weight), 1e-6, "Bader at 300³");
  const name = `Bader weight at 300³, 375 atoms: ${ratio(large.seconds, weight.seconds)} the time`;
  return [...rows, row(name, 300 ** 3, large)];
}
