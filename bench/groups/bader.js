import { join } from "node:path";
import { fromCorpus, tileGrid } from "../inputs.js";
import { CLI, assertAgree, measure, milliseconds, ratio } from "../measure.js";

const POINTS = 120 ** 3;
const ROUNDS = 7;

export function bader(scratch) {
  const density = fromCorpus("bader/Ca2N.CHGCAR.gz");
  if (!density) return [];
  const tiled = (name, vasp4) =>
    tileGrid(density, join(scratch, name), [2, 2, 2], { density: true, vasp4 });
  const program = process.env.BRAVAIS_WEIGHT_INT;
  if (!program)
    console.log("BRAVAIS_WEIGHT_INT does not name Trinkle's weight_int, so it is left out.");
  const commands = [
    [...CLI, "bader", tiled("CHGCAR"), "--json"],
    ...(program ? [[program, "-s", tiled("CHGCAR.vasp4", true)]] : []),
  ];

  // In turns, so that a slow spell of the machine hits both.
  const rounds = Array.from({ length: ROUNDS }, () =>
    commands.map((command) => measure(...command)),
  );
  const [us, them] = commands.map((_, i) => ({
    stdout: rounds[0][i].stdout,
    seconds: Math.min(...rounds.map((round) => round[i].seconds)),
    peak: Math.max(...rounds.map((round) => round[i].peak)),
  }));
  if (them) {
    const theirs = them.stdout
      .trim()
      .split("\n")
      .slice(1)
      .flatMap((line) => line.trim().split(/\s+/).slice(1).map(Number));
    assertAgree(
      JSON.parse(us.stdout).atoms.flatMap(({ electrons, volume }) => [electrons, volume]),
      theirs,
      1e-6,
      "Bader",
    );
  }
  const bareNode = measure(process.execPath, "-e", "0").peak;
  return [
    {
      "Whole process": "Bader, Ca2N at 120³, 24 atoms",
      bravais: milliseconds(us.seconds),
      Peer: them && `weight_int ${milliseconds(them.seconds)}`,
      Faster: them && ratio(them.seconds, us.seconds),
      "Bytes a point beyond Node": ((us.peak - bareNode) / POINTS).toFixed(1),
      "Peer's bytes a point": them && (them.peak / POINTS).toFixed(1),
    },
  ];
}
