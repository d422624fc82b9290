import { BravaisError, checkArgument, checkChoice } from "../core/errors.ts";
import { checkGrid, checkSameGrid, type VolumetricGrid } from "../grid/volumetric-grid.ts";
import type { Landscape } from "./landscape.ts";
import { BADER_METHODS, type BaderOptions } from "./result.ts";
import { valencesByAtom } from "./valences.ts";

export type BaderInputs = ReturnType<typeof baderInputs>;

/** The arguments of an analysis, checked and with their defaults. */
export function baderInputs(charge: VolumetricGrid, options: BaderOptions) {
  const { method = "weight", vacuum, persistence } = options;
  const { attractorDistance = 1, minBasinElectrons = 1e-3, fields = {} } = options;
  checkChoice("the method", method, BADER_METHODS);
  checkArgument(
    vacuum === undefined || (typeof vacuum === "number" && vacuum < Infinity),
    "vacuum must be a density in e/Å³",
  );
  const sizes = { persistence: persistence ?? 0, attractorDistance, minBasinElectrons };
  for (const [name, size] of Object.entries(sizes))
    checkArgument(typeof size === "number" && size >= 0, `${name} must be 0 or more, not ${size}`);
  checkArgument(
    typeof fields === "object" && !Array.isArray(fields) && !("storedComponents" in fields),
    'fields are grids by name, such as { moment: rho.component("m") }',
  );

  const parts = options.reference === undefined ? [] : [options.reference].flat();
  const grids = [charge, ...Object.values(fields)];
  for (const grid of [...grids, ...parts]) checkGrid(grid);
  const { structure } = charge;
  if (structure.atomCount === 0) throw new BravaisError("missing-data", "the grid has no atoms");
  checkDensity(charge, "charge");
  checkArgument(
    charge.componentName === "total" || options.valences === undefined,
    `valences need the total density; the component ${charge.componentName} has no net charges`,
  );
  for (const part of parts) checkDensity(part, "reference");
  for (const grid of [...grids, ...parts]) checkSameGrid(charge, grid);
  const reference = parts.length > 0 ? parts.reduce((total, part) => total.add(part)) : charge;
  const names = Object.keys(fields);
  const totals = grids.map((grid, n) =>
    finiteIntegral(grid, n === 0 ? "charge density" : `field "${names[n - 1]}"`),
  );
  return {
    ...sizes,
    persistence,
    method,
    charge,
    reference,
    /** Whose sum is the reference; none if that is the charge by default. */
    parts,
    referenceTotal:
      reference === charge ? totals[0] : finiteIntegral(reference, "reference density"),
    /** The charge, and then the further fields. */
    grids,
    /** Of the further fields. */
    names,
    /** The integral of each of the grids over the cell. */
    totals,
    landscape: landscapeOf(reference, vacuum),
    valences: options.valences && valencesByAtom(options.valences, structure),
  };
}

export function landscapeOf(reference: VolumetricGrid, vacuum: number | undefined): Landscape {
  const { structure, shape, values } = reference;
  return {
    lattice: structure.lattice,
    shape,
    reference: values,
    vacuum: vacuum === undefined ? undefined : { values, threshold: vacuum },
  };
}

function checkDensity({ kind }: VolumetricGrid, role: string): void {
  if (kind === "density") return;
  const hint = kind === "field" ? ' Read a cube file with { kind: "density" }.' : "";
  throw new BravaisError(
    "incompatible",
    `the ${role} must be a density, but its kind is ${kind}.${hint}`,
  );
}

function finiteIntegral(grid: VolumetricGrid, what: string): number {
  const total = grid.integrate();
  if (Number.isFinite(total)) return total;
  throw new BravaisError("missing-data", `the ${what} holds NaN or infinite values`);
}
