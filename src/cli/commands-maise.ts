import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { parsePoscar, parsePotential } from "../index.ts";
import { parseFile } from "./files.ts";
import { showFindings } from "./findings.ts";
import { dynamicsJob, phononJob, relaxationJob } from "./maise/jobs.ts";
import { parseSetup } from "./maise/setup.ts";
import { refuse, type JsonOption } from "./options.ts";
import { writeOutput } from "./output.ts";

interface Options extends JsonOption {
  readonly output?: string;
  readonly force?: boolean;
}

const HELP = `
Examples:
  bravais maise
  bravais maise Ag -o Ag/relaxed`;

export const commands = (): Command[] => [
  new Command("maise")
    .description("run a folder of MAISE: relaxation, dynamics or Γ phonons")
    .argument("[dir]", "the folder with setup, model and POSCAR", ".")
    .option("-o, --output <dir>", "where the results go; that folder by default")
    .option("--force", "replace existing results, such as OUTCAR and CONTCAR")
    .addHelpText("after", HELP)
    .action(run),
];

async function run(dir: string, options: Options): Promise<void> {
  const setup = parseFile(join(dir, "setup"), parseSetup);
  const plan = setup.choice("JOBT", { 20: relaxationJob, 21: dynamicsJob, 22: phononJob });
  const periodic = setup.choice("NDIM", { 0: false, 3: true });
  const job = plan(setup, periodic);
  const own = plan === dynamicsJob ? setup.text("WDIR") : undefined;
  const folder = options.output ?? (own === undefined ? dir : resolve(dir, own));
  const files = job.names.map((name) => join(folder, name));
  const taken = files.find((path) => existsSync(path));
  if (taken && !options.force)
    refuse(`${taken} exists. Name another folder with -o, or replace it with --force`);
  const structure = parseFile(join(dir, "POSCAR"), parsePoscar).with({ periodic });
  const potential = parseFile(join(dir, "model"), (bytes, common) =>
    parsePotential(bytes, {
      ...common,
      style: "maise",
      repulsion: setup.number("UREP", 100),
      shortestFraction: setup.number("FRAC", 1),
    }),
  );
  mkdirSync(folder, { recursive: true });
  const { results, facts, warnings } = job.run(structure, potential, (name, text) => {
    writeOutput(join(folder, name), text);
  });
  await showFindings({ json: { files, ...results }, warnings, columns: [], facts }, options);
}
