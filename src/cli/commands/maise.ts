import { closeSync, existsSync, mkdirSync, openSync, readSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Command, Option } from "commander";
import {
  forceConstants,
  parseMaiseSetup,
  parsePoscar,
  parsePotential,
  relax,
  runDynamics,
} from "../../index.ts";
import { parseFile } from "../files.ts";
import { checkOutputs, findingsOptions, showFindings, type FindingsOptions } from "../findings.ts";
import { planDynamics } from "../maise/dynamics.ts";
import { planPhonons } from "../maise/phonons.ts";
import { planRelaxation } from "../maise/relaxation.ts";
import { meaning } from "../maise/setup.ts";
import { refuse } from "../options.ts";
import { checkWritable, writeOutput } from "../output.ts";
import { NOT_CONVERGED } from "../reports/relaxation.ts";
import { forceSeconds, isNetwork } from "../simulation/cost.ts";
import { withProgress } from "../terminal.ts";
import { poolOr, threadsFor, threadsOption, type ThreadsOption } from "../threads.ts";

interface Options extends FindingsOptions, ThreadsOption {
  readonly output?: string;
  readonly force?: boolean;
}

const HELP = `
JOBT 20 is relaxation, 21 dynamics and 22 phonons at Γ. Earlier results of MAISE are replaced, but not
those of VASP. The exit status of a relaxation that does not converge is ${NOT_CONVERGED}. NPAR is the
most threads to use, unless --threads is given.

Examples:
  bravais maise
  bravais maise Ag -o Ag/relaxed --plot relaxation.png`;

export function maiseCommand(): Command {
  const command = new Command("maise")
    .description("run a folder of MAISE: relaxation, dynamics or phonons")
    .argument("[dir]", "the folder with setup, model and POSCAR", ".");
  const options = [
    new Option("-o, --output <folder>", "for the results; by default that folder, or its WDIR"),
    new Option("--force", "replace the files of a VASP run there"),
    threadsOption(),
    ...findingsOptions("the table", "the convergence, the dynamics or the modes"),
  ];
  for (const option of options) command.addOption(option);
  return command.addHelpText("after", HELP).action(run);
}

async function run(dir: string, options: Options): Promise<void> {
  checkOutputs(options);
  const setup = parseFile(join(dir, "setup"), parseMaiseSetup);
  const plan = meaning(setup, "JOBT", { 20: planRelaxation, 21: planDynamics, 22: planPhonons });
  const periodic = meaning(setup, "NDIM", { 0: false, 3: true });
  const structure = parseFile(join(dir, "POSCAR"), parsePoscar).with({ periodic });
  const wall = { repulsion: setup.UREP, shortestFraction: setup.FRAC };
  const { potential, isLearnt } = parseFile(join(dir, "model"), (bytes, read) => ({
    potential: parsePotential(bytes, { ...read, ...wall, style: "maise" }),
    isLearnt: isNetwork(bytes),
  }));
  const job = plan(setup, structure);
  const own = plan === planDynamics ? setup.WDIR : undefined;
  const folder = options.output ?? (own === undefined ? dir : resolve(dir, own));
  const files = job.files.map((name) => join(folder, name));
  const taken = files.find((path) => existsSync(path));
  if (taken !== undefined && !options.force && holdsVaspRun(folder))
    refuse(`${taken} is VASP's. Name another folder with -o, or replace it with --force`);
  checkWritable([...files, options.csv, ...(options.plot ?? [])], folder);

  const seconds = forceSeconds({ isLearnt }, structure.atomCount, job.evaluations);
  const most = Math.max(1, Math.floor(setup.NPAR ?? Infinity));
  const { threads = Math.min(most, threadsFor({}, seconds)) } = options;
  const engine = await poolOr({ relax, runDynamics, forceConstants }, { threads }, seconds);
  const write = (name: string, text: string) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeOutput(join(folder, name), text);
  };
  const findings = await withProgress("running", (onProgress) =>
    job.run({ potential, engine, onProgress, write }),
  );
  const facts = [
    ...(findings.facts ?? []),
    ["Written", `${files.length} files in ${folder}`] as const,
  ];
  await showFindings({ ...findings, json: { files, ...findings.json }, facts }, options);
}

/** MAISE's OUTCAR opens with a rule, and its OSZICAR holds nothing but numbers. */
function holdsVaspRun(folder: string): boolean {
  const [outcar, oszicar] = ["OUTCAR", "OSZICAR"].map((name) => startOf(join(folder, name)));
  if (outcar + oszicar === "") return existsSync(join(folder, "vasprun.xml"));
  return /^\s*[^\s-]/.test(outcar) || /[^\s\d.-]/.test(oszicar);
}

function startOf(path: string): string {
  if (!existsSync(path)) return "";
  const [file, head] = [openSync(path, "r"), Buffer.alloc(256)];
  try {
    return head.toString("latin1", 0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}
