// JOBT 21.

import {
  DynamicsError,
  greatestCommonDivisor,
  lindemannIndex,
  meanStructure,
  pairCorrelation,
  writePoscar,
  type DynamicsFrame,
  type DynamicsOptions,
  type MaiseSetup,
  type Structure,
} from "../../index.ts";
import { refuse } from "../options.ts";
import { rowOf, type Row } from "../simulation/log.ts";
import { fixed } from "../table.ts";
import { averagesFile, rdfFile, stageOf, temperatureFile, type Stage } from "./dynamics-files.ts";
import { fanOut } from "./fan-out.ts";
import { count, meaning, required, type Planner, type Task } from "./setup.ts";

/** One more takes the velocities from POSCAR. */
// prettier-ignore
const ENSEMBLES = {
  10: "nve", 11: "nve", 20: "nvt", 21: "nvt", 30: "npt", 31: "npt", 40: "nph", 41: "nph",
} as const;

/** Steps between samples. */
const SAMPLING = 10;

const MOST_TEMPERATURES = 10_000;

/** Beyond this, the Lindemann index is that of pairs within the cutoff, in Å. */
const MOST_ATOMS_FOR_ALL_PAIRS = 5000;
const LINDEMANN_CUTOFF = 6;

const tagOf = (temperature: number) => temperature.toFixed(0).padStart(4, "0");

function temperaturesOf(setup: MaiseSetup): number[] {
  const first = required(setup, "TMIN");
  const span = (setup.TMAX ?? first) - first;
  const rise = span === 0 ? 1 : Math.abs(required(setup, "TSTP"));
  const length = Math.floor(Math.abs(span) / rise + 1e-9) + 1;
  if (rise < 1 || length > MOST_TEMPERATURES)
    refuse(`TSTP must be at least 1 K, and give at most ${MOST_TEMPERATURES} temperatures`);
  return Array.from({ length }, (_, n) => first + Math.sign(span) * n * rise);
}

function optionsOf(setup: MaiseSetup, snapshots: number): DynamicsOptions {
  const ensemble = meaning(setup, "MDTP", ENSEMBLES);
  const steps = count(setup, "NSTP", 1);
  const { SEED = 0, CPLT = 25, PGPA = 0, CPLP = 50, ICMP = 0.005 } = setup;
  return {
    ensemble,
    steps: steps < SAMPLING ? steps : steps - (steps % SAMPLING),
    interval: greatestCommonDivisor([SAMPLING, snapshots]),
    timeStep: required(setup, "DELT"),
    seed: SEED === 0 ? Date.now() % 2 ** 31 : SEED,
    ...(ensemble.endsWith("t") && { thermostatTime: CPLT }),
    ...(ensemble.startsWith("np") && {
      barostat: "berendsen",
      pressureGPa: PGPA,
      barostatTime: CPLP,
      compressibilityPerGPa: ICMP,
    }),
  };
}

export const planDynamics: Planner = (setup, start) => {
  const snapshots = count({ MOVI: 0, ...setup }, "MOVI", 0);
  const common = optionsOf(setup, snapshots);
  const { ensemble, steps, seed } = common;
  const temperatures = temperaturesOf(setup);
  if (start.atomCount < 2) refuse("dynamics needs two atoms or more");
  const filesOf = (tag: string) => [
    ...[`TEMP-${tag}.dat`, `CONTCAR-${tag}`, `AVERAGE-${tag}`],
    ...(start.periodic[0] ? [`RDF-${tag}.dat`] : []),
  ];
  return {
    files: ["CONTCAR", "ave-out.dat", ...temperatures.map(tagOf).flatMap(filesOf)],
    evaluations: steps * temperatures.length,
    async run(task) {
      const [stages, samples, warnings] = [[] as Stage[], [] as Row[], new Set<string>()];
      let structure = start;
      for (const [index, target] of temperatures.entries()) {
        const isGiven = index > 0 || required(setup, "MDTP") % 10 === 1;
        const options: DynamicsOptions = {
          ...common,
          velocities: isGiven ? "given" : "maxwell",
          // A cluster's rotation would take a share of the thermostat's heat.
          ...(!start.periodic[0] &&
            ensemble === "nvt" && { removeRotation: !start.selectiveDynamics }),
          temperature: isGiven && !ensemble.endsWith("t") ? undefined : target,
          onProgress: ({ done }) =>
            task.onProgress?.({ done: index * steps + done, total: this.evaluations }),
        };
        const { stage, rows, last } = await runStage(structure, options, target, snapshots, task);
        structure = last.structure;
        stages.push(stage);
        task.write("ave-out.dat", averagesFile(ensemble, stages));
        for (const row of continuing(samples.at(-1), rows)) samples.push(row);
        for (const warning of last.warnings) warnings.add(warning);
      }
      const column = (heading: string, key: keyof Stage, decimals: number) => ({
        heading,
        cells: stages.map((stage) => stage[key]),
        format: (value: number) => fixed(value, decimals),
      });
      return {
        json: { ensemble, seed, stages },
        warnings: [...warnings],
        caption: `Means of ${steps} steps of ${ensemble.toUpperCase()} dynamics; SEED ${seed}`,
        columns: [
          column("target (K)", "targetTemperature", 1),
          column("temperature (K)", "temperature", 1),
          column("enthalpy (eV/atom)", "enthalpyPerAtom", 6),
          ...(start.periodic[0]
            ? [column("pressure (GPa)", "pressureGPa", 4), column("a (Å)", "a", 4)]
            : []),
          column("Lindemann index", "lindemannIndex", 6),
        ],
        draw: (plot, frame) => plot.plotDynamics(samples, frame),
      };
    },
  };
};

/** Each temperature is a run of its own, whose time and baths begin at zero. */
function continuing(before: Row | undefined, rows: readonly Row[]): readonly Row[] {
  if (!before) return rows;
  const taken = before.conservedEnergy - rows[0].conservedEnergy;
  return rows.map((row) => ({
    ...row,
    time: before.time + row.time,
    conservedEnergy: row.conservedEnergy + taken,
  }));
}

/** Runs at one temperature, and writes its files. A run that blows up leaves its last good frame. */
async function runStage(
  start: Structure,
  options: DynamicsOptions,
  target: number,
  snapshots: number,
  { engine, potential, write }: Task,
) {
  const [tag, began, { atomCount }] = [tagOf(target), process.cpuUsage(), start];
  const rows: Row[] = [];
  const kept: DynamicsFrame[] = [];
  async function* sampled() {
    for await (const frame of engine.runDynamics(start, potential, options)) {
      const { step } = frame;
      if (step > 0 && step % snapshots === 0)
        write(`movie${tag}/POSCAR-${step}`, writePoscar(frame.structure));
      if (step % SAMPLING !== 0 && step !== options.steps) continue;
      rows.push(rowOf(frame));
      yield (kept[0] = frame);
    }
  }
  const writeEnd = ({ structure }: DynamicsFrame, lindemann: ArrayLike<number>) => {
    write(`TEMP-${tag}.dat`, temperatureFile(rows, atomCount, lindemann));
    for (const name of [`CONTCAR-${tag}`, "CONTCAR"]) write(name, writePoscar(structure));
  };
  const cutoff = atomCount > MOST_ATOMS_FOR_ALL_PAIRS ? LINDEMANN_CUTOFF : undefined;
  const streams = fanOut(sampled(), start.periodic[0] ? 3 : 2);
  const [lindemann, mean, correlation] = await Promise.all([
    lindemannIndex(streams[0], { cutoff }),
    meanStructure(streams[1]),
    start.periodic[0] ? pairCorrelation(streams[2], { cutoff: 6, bins: 300 }) : undefined,
  ]).catch((error: unknown) => {
    if (error instanceof DynamicsError) writeEnd(error.lastFrame, []);
    throw error;
  });
  const [last] = kept;
  writeEnd(last, lindemann.history);
  write(`AVERAGE-${tag}`, writePoscar(mean.structure));
  if (correlation) write(`RDF-${tag}.dat`, rdfFile(correlation));
  const { user, system } = process.cpuUsage(began);
  const stage = {
    ...{ targetTemperature: target, ...stageOf(rows, atomCount), lindemannIndex: lindemann.index },
    ...{ steps: options.steps, cpuSeconds: (user + system) / 1e6 },
  };
  return { stage, rows, last };
}
