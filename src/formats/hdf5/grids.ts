import { checkArgument, checkChoice } from "../../core/errors.ts";
import { product } from "../../core/strided.ts";
import { isPerVolume, type ComponentName, type GridKind } from "../../grid/components.ts";
import { GRID_QUANTITIES, type GridQuantity, type GridSet } from "../../grid/selection.ts";
import { VolumetricGrid, type GridShape } from "../../grid/volumetric-grid.ts";
import type { Structure } from "../../structure/structure.ts";
import { blockNames } from "../grid/blocks.ts";
import type { FileStream, ReadOptions } from "../text/input.ts";
import type { Context } from "./context.ts";
import type { Hdf5File } from "./file.ts";
import { incarOf } from "./incar.ts";
import { withHdf5File } from "./open.ts";
import { stepsOf } from "./steps.ts";
import { FINAL, INITIAL, atomsOf, structureOf } from "./structures.ts";

export interface Hdf5GridOptions extends ReadOptions {
  /** The quantities that are wanted, of those that the file has; all by default. */
  readonly include?: readonly GridQuantity[] | undefined;
  /** For a file that has none. A vaspwave.h5 goes with the structure of its vaspout.h5. */
  readonly structure?: Structure | undefined;
}

const DATASETS: Record<GridQuantity, readonly [path: string, kind: GridKind]> = {
  charge: ["charge/charge", "density"],
  kinetic_energy: ["kinetic_energy_density/values", "energy-density"],
  total: ["results/potential/total", "potential"],
  ionic: ["results/potential/ionic", "potential"],
  hartree: ["results/potential/hartree", "potential"],
  xc: ["results/potential/xc", "potential"],
};

/** What would go to LOCPOT, in a vaspwave.h5. */
const LOCPOT = "locpot/total";

const WAVE_STRUCTURES = ["structure/positions", "locpot/position"];

const pathOf = (file: Hdf5File, quantity: GridQuantity) =>
  quantity === "total" && file.shape(LOCPOT) ? LOCPOT : DATASETS[quantity][0];

/**
 * Reads the charge and kinetic-energy densities and the potential of a vaspwave.h5, or the total, ionic, Hartree and
 * exchange-correlation potentials of a vaspout.h5. What the file lacks is left out of the result.
 * @example selectGrids(await readHdf5Grids(createReadStream("vaspout.h5")), "ionic + hartree")
 */
export async function readHdf5Grids(
  stream: FileStream,
  options: Hdf5GridOptions = {},
): Promise<GridSet> {
  const { include = GRID_QUANTITIES } = options;
  checkArgument(typeof include === "object", "include must be a list of names");
  for (const quantity of include) checkChoice("the quantity", quantity, GRID_QUANTITIES);
  return withHdf5File(stream, options, (file) => {
    const present = include.filter((quantity) => file.shape(pathOf(file, quantity)));
    if (present.length === 0) return {};
    const warnings = new Set<string>();
    const context: Context = { file, incar: incarOf(file), sections: new Set(), warnings };
    const structure = ownStructure(context) ?? options.structure;
    if (!structure) {
      const hint = "Give that of the run's vaspout.h5 or CONTCAR.";
      throw file.error("the file has grids but no structure", { code: "missing-data", hint });
    }
    return Object.fromEntries(
      present.map((quantity) => [quantity, gridOf(file, quantity, structure, [...warnings])]),
    );
  });
}

function ownStructure(context: Context): Structure | undefined {
  for (const group of WAVE_STRUCTURES) {
    const inWave = atomsOf(context, [group]);
    if (inWave) return structureOf(context, group, inWave);
  }
  const atoms = atomsOf(context);
  if (!atoms) return undefined;
  // What the steps lack, such as forces, has no bearing on a grid.
  const lastStep = () => stepsOf({ ...context, warnings: new Set() }, atoms).at(-1)?.structure;
  return structureOf(context, FINAL, atoms) ?? lastStep() ?? structureOf(context, INITIAL, atoms);
}

/** The axes are component, z, y, x, so x is fastest as in CHGCAR. */
function gridOf(
  file: Hdf5File,
  quantity: GridQuantity,
  structure: Structure,
  warnings: string[],
): VolumetricGrid {
  const [path, kind] = [pathOf(file, quantity), DATASETS[quantity][1]];
  const stored = file.shape(path) ?? [];
  // Unlike LOCPOT, vaspout.h5 stores a collinear potential as a density: its mean, and then the rest.
  const layout = path === LOCPOT ? kind : "density";
  const names = stored.length === 4 ? blockNames(layout, stored[0]) : undefined;
  const data = names && file.numbers(path);
  if (!names || !data) {
    const found = stored.join(" × ") || "one number";
    throw file.error(`expected 1, 2 or 4 grids in ${path}, found ${found}`);
  }
  const shape: GridShape = [stored[3], stored[2], stored[1]];
  const { volume } = structure.lattice;
  if (isPerVolume(kind)) for (let i = 0; i < data.length; i++) data[i] /= volume;
  if (data.includes(NaN)) warnings.push(`${path} has NaN for some of its values`);
  const size = product(shape);
  const values: Partial<Record<ComponentName, Float64Array>> = {};
  names.forEach((name, block) => (values[name] = data.subarray(block * size, (block + 1) * size)));
  return new VolumetricGrid({ structure, shape, kind, values, warnings });
}
