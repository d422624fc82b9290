import { KPointPath } from "../../electronic/kpoint-path.ts";
import type { FileStream } from "../text/input.ts";
import { ionicConvergence } from "../vasprun/convergence.ts";
import { sectionsToRead, type VasprunOptions } from "../vasprun/options.ts";
import { Vasprun, type VasprunData } from "../vasprun/vasprun.ts";
import type { Context } from "./context.ts";
import { electronicOf } from "./electronic.ts";
import type { Hdf5File } from "./file.ts";
import { incarOf } from "./incar.ts";
import { withHdf5File } from "./open.ts";
import { responseOf } from "./response.ts";
import { countSteps, stepsOf } from "./steps.ts";
import { FINAL, INITIAL, atomsOf, bareLatticeOf, structureOf } from "./structures.ts";

/**
 * Reads a vaspout.h5 of VASP 6, perhaps gzipped, into what `readVasprun` gives. The whole file is
 * held in memory meanwhile. The POTCAR inside it is never read, so the valences are NaN.
 *
 * A file trimmed to a few results is read too. If it has no atoms, asking for `structure` or
 * `initialStructure` throws `missing-data`, as does `kpoints` if it has no cell either.
 * @example await readVaspout(createReadStream("vaspout.h5"), { include: ["steps", "bands"] })
 */
export async function readVaspout(
  stream: FileStream,
  options: VasprunOptions = {},
): Promise<Vasprun> {
  const sections = sectionsToRead(options);
  return withHdf5File(stream, options, (file) => {
    if (!file.names("/").some((name) => ["input", "intermediate", "results"].includes(name))) {
      throw file.error("the file has no input or results of VASP", {
        hint: "Is this a vaspout.h5?",
      });
    }
    const context = { file, incar: incarOf(file), sections, warnings: new Set<string>() };
    return new Vasprun(findingsOf(context, options));
  });
}

function findingsOf(context: Context, options: VasprunOptions): VasprunData {
  const { file, incar, sections, warnings } = context;
  const truncated = isUnfinished(context, options);
  const atoms = atomsOf(context);
  const [initial, final] = [INITIAL, FINAL].map(
    (group) => atoms && structureOf(context, group, atoms),
  );
  const hasSteps = sections.has("steps");
  const steps = atoms && (hasSteps || !initial || !final) ? stepsOf(context, atoms) : [];
  const last = steps.at(-1);
  const structure = final ?? last?.structure ?? initial;
  if (!structure) warnings.add("the file has no structure");

  const lattice = structure?.lattice ?? bareLatticeOf(file);
  const plan = {
    ...context,
    windows: options,
    lattice,
    atomCount: atoms?.count,
    species: structure?.species,
  };
  const { kpoints, ...electronic } = electronicOf(plan, "");
  const optional = sections.has("kpointsOpt") ? electronicOf(plan, "_kpoints_opt") : undefined;
  return {
    program: "vasp",
    version: versionOf(file),
    incar,
    parameters: incar, // the defaults are not stored
    atomTypes: atoms?.atomTypes ?? [],
    initialStructure: initial ?? steps.at(0)?.structure ?? structure,
    structure,
    steps: hasSteps ? steps : [],
    converged: {
      electronic: hasSteps ? last?.converged : undefined,
      ionic: hasSteps
        ? ionicConvergence(incar, last, countSteps(file).count, truncated)
        : undefined,
    },
    kpoints: kpoints ?? (lattice && new KPointPath({ lattice, points: [] })),
    ...electronic,
    kpointsOpt: Object.values(optional ?? {}).some((part) => part !== undefined)
      ? optional
      : undefined,
    ...responseOf(context, atoms),
    truncated,
    warnings: [...warnings],
  };
}

/** VASP writes the final positions when it ends, and adds to the steps dataset by dataset. */
function isUnfinished({ file, warnings }: Context, { recover = true }: VasprunOptions): boolean {
  const { count, isRagged } = countSteps(file);
  const hasBegun = count > 0 || file.shape(`${INITIAL}/position_ions`) !== undefined;
  if (!isRagged && (!hasBegun || file.names(FINAL).length > 0)) return false;
  const cause = "the file ends before the run did";
  if (!recover) throw file.error(cause, { code: "truncated" });
  warnings.add(`${cause}; only what is complete was read`);
  return true;
}

function versionOf(file: Hdf5File): string | undefined {
  const parts = ["major", "minor", "patch"].map((part) => file.number(`version/${part}`));
  const known = parts.includes(undefined) ? parts.slice(0, parts.indexOf(undefined)) : parts;
  return known.join(".") || undefined;
}
