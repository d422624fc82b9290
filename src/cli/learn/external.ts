// The user's own command as the reference, run in a folder for each frame.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, cpSync, existsSync, mkdirSync, openSync, readdirSync } from "node:fs";
import { realpathSync, rmSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { BravaisError, writePoscar, type ReferenceResult, type Structure } from "../../index.ts";
import { checkReleased, lockText } from "../batch/lock.ts";
import { writeOutput } from "../output.ts";
import { readRun } from "../runs.ts";

const RESULTS = ["vasprun.xml", "OUTCAR"];
const LOG = "reference.log";
const LOCK = "reference.lock";

/** In Å. An OUTCAR has five decimals. */
const SAME_PLACE = 1e-4;

export interface External {
  readonly command?: string | undefined;
  /** A folder whose files each calculation gets. */
  readonly inputs?: string | undefined;
}

export async function calculate(
  folder: string,
  structure: Structure,
  { command = "", inputs }: External,
): Promise<ReferenceResult> {
  // The command may have finished while the run itself was being killed.
  const earlier = await resultIn(folder, structure).catch(() => undefined);
  if (earlier) return earlier;

  // Or it may have outlived the run.
  const lock = join(folder, LOCK);
  if (existsSync(lock)) checkReleased(lock, folder);

  mkdirSync(folder, { recursive: true });
  if (inputs !== undefined) copyInputs(inputs, folder);
  for (const name of [...RESULTS, "POSCAR"]) rmSync(join(folder, name), { force: true });
  // VASP would give no true force on a fixed atom.
  const free = structure.with({ selectiveDynamics: undefined, restart: undefined });
  writeOutput(join(folder, "POSCAR"), writePoscar(free));
  const log = openSync(join(folder, LOG), "w");
  const child = spawn(command, { cwd: folder, shell: true, stdio: ["ignore", log, log] });
  closeSync(log);
  if (child.pid !== undefined) writeFileSync(lock, lockText(child.pid));
  const [code, signal] = (await once(child, "exit")) as [number | null, string | null];
  rmSync(lock, { force: true });
  if (code !== 0)
    throw failure(folder, `the command ended with ${signal ?? `status ${code}`}; see ${LOG}`);
  return resultIn(folder, structure);
}

/** All but the run's own folder, which `--inputs .` holds. */
function copyInputs(inputs: string, folder: string): void {
  const own = realpathSync(folder) + sep;
  for (const name of readdirSync(inputs)) {
    const path = join(inputs, name);
    if (own.startsWith(realpathSync(path) + sep)) continue;
    cpSync(path, join(folder, name), { recursive: true, dereference: true });
  }
}

async function resultIn(folder: string, structure: Structure): Promise<ReferenceResult> {
  const name = RESULTS.find((file) => existsSync(join(folder, file)));
  if (!name) throw failure(folder, `the command wrote no ${RESULTS.join(" or ")}; see ${LOG}`);
  const { steps, truncated } = await readRun(join(folder, name), ["steps"]);
  const step = steps.at(0);
  if (!step || truncated) throw failure(folder, `${name} is not complete`);
  if (step.converged === false) throw failure(folder, "the electrons did not converge");
  if (step.machineLearned) throw failure(folder, "the forces are a force field's; unset ML_LMLFF");
  if (step.structure.species.join() !== structure.species.join()) {
    const order = structure.speciesGroups.map(({ symbol }) => symbol).join(" ");
    throw failure(folder, `${name} is not of the POSCAR's atoms; the POTCAR must have ${order}`);
  }
  if (!isInPlace(step.structure, structure))
    throw failure(folder, `${name} does not have the POSCAR's cell and positions`);
  return step;
}

function isInPlace(read: Structure, asked: Structure): boolean {
  const { matrix } = asked.lattice;
  const lengths = matrix.map((row) => Math.hypot(...row));
  return (
    read.lattice.equals(asked.lattice, SAME_PLACE) &&
    asked.fractional.every((x, i) => {
      const shift = x - read.fractional[i];
      return Math.abs(shift - Math.round(shift)) * lengths[i % 3] <= SAME_PLACE;
    })
  );
}

const failure = (folder: string, what: string) =>
  new BravaisError("missing-data", `${folder}: ${what}`);
