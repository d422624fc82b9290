// What the names of a selection mean for one array of projections.

import { BravaisError, checkArgument } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import { suggest } from "../core/suggest.ts";
import { atomsNamed } from "../structure/atom-selection.ts";
import type { Structure } from "../structure/structure.ts";
import { SHELLS, orbitalName, type OrbitalArray, type SpinComponent } from "./bands.ts";
import { parseSelection, type Term } from "../core/selection-syntax.ts";

export interface SelectionOptions {
  /** Gives the atoms their symbols, for PROCAR and DOSCAR, which name none. */
  readonly structure?: Structure | undefined;
}

/** The names that a selection can use. */
export interface SelectionChoices {
  /** The symbols, and the range of numbers, such as `1:5`. */
  readonly atoms: readonly string[];
  readonly orbitals: readonly string[];
  readonly spins: readonly string[];
}

/** One curve of a selection, as a factor on each value of the array. */
export interface Selector {
  readonly label: string;
  /** For each component, the offsets within its block of atoms and orbitals, and their signs. */
  readonly entries: readonly (readonly { readonly offset: number; readonly sign: number }[])[];
  /** Whether it names a spin component itself. */
  readonly namesSpin: boolean;
}

const PY4VASP_DX2_Y2 = "dx2y2";

/** py4vasp's names for the components of a non-collinear run. */
const VECTOR_ALIASES: Partial<Record<SpinComponent, readonly string[]>> = {
  mx: ["x", "sigma_x", "sigma_1"],
  my: ["y", "sigma_y", "sigma_2"],
  mz: ["z", "sigma_z", "sigma_3"],
};

function speciesOf(
  array: OrbitalArray,
  { structure }: SelectionOptions,
): readonly string[] | undefined {
  const atomCount = array.shape[array.shape.length - 2];
  if (structure && structure.atomCount !== atomCount) {
    throw new BravaisError(
      "incompatible",
      `the structure has ${structure.atomCount} atoms, and the projections ${atomCount}`,
    );
  }
  return structure?.species ?? array.species;
}

export function checkProjections(array: OrbitalArray | undefined): asserts array is OrbitalArray {
  if (array) return;
  throw new BravaisError(
    "missing-data",
    "there are no projections; VASP writes them with LORBIT = 11",
  );
}

/**
 * What can be selected from projections or a partial DOS.
 * @example selectionChoices(run.bands.projections) // { atoms: ["Si", "1:2"], orbitals: ["s", "p", …], … }
 */
export function selectionChoices(
  array: OrbitalArray | undefined,
  options: SelectionOptions = {},
): SelectionChoices {
  checkProjections(array);
  const { orbitals, components, shape } = array;
  const shells = SHELLS.filter((shell) => orbitals.some((orbital) => orbital.startsWith(shell)));
  return {
    atoms: [...new Set(speciesOf(array, options)), `1:${shape[shape.length - 2]}`],
    orbitals: [...new Set([...shells, ...orbitals])],
    spins: [...new Set(["total", ...components])],
  };
}

/** The curves of a selection. What a term does not name is summed over, except mx, my and mz. */
export function selectors(
  array: OrbitalArray,
  selection: string,
  options: SelectionOptions,
): Selector[] {
  checkArgument(typeof selection === "string", 'a selection is text, such as "Ti(d), O(p)"');
  const [atomStride, orbitalStride] = array.stride.slice(-2);
  return parseSelection(selection).map(({ label, terms }) => {
    const resolved = terms.map((term) => ({ sign: term.sign, ...resolve(term, array, options) }));
    const entries = array.components.map((_, component) =>
      resolved
        .filter(({ components }) => components.includes(component))
        .flatMap(({ sign, atoms, orbitals }) =>
          atoms.flatMap((atom) =>
            orbitals.map((orbital) => ({
              offset: atom * atomStride + orbital * orbitalStride,
              sign,
            })),
          ),
        ),
    );
    return { label, entries, namesSpin: resolved.some(({ namesSpin }) => namesSpin) };
  });
}

function resolve({ names }: Term, array: OrbitalArray, options: SelectionOptions) {
  const species = speciesOf(array, options);
  const atomCount = array.shape[array.shape.length - 2];
  const whole = array.components.length === 2 ? [0, 1] : [0];
  const chosen = {
    atoms: indices(atomCount),
    orbitals: indices(array.orbitals.length),
    components: indices(array.components.length),
  };
  let namesSpin = false;
  for (const name of names) {
    const spelled = orbitalName(name === PY4VASP_DX2_Y2 ? "dx2-y2" : name);
    const matches = {
      atoms: atomsNamed(name, species, atomCount) ?? [],
      orbitals: indices(array.orbitals.length).filter(
        (i) => (SHELLS.includes(name) ? array.orbitals[i][0] : array.orbitals[i]) === spelled,
      ),
      components:
        name === "total"
          ? whole
          : array.components.flatMap((component, i) =>
              component === name || VECTOR_ALIASES[component]?.includes(name) ? [i] : [],
            ),
    };
    const kind = (["atoms", "orbitals", "components"] as const).find(
      (key) => matches[key].length > 0,
    );
    if (kind === undefined) throw unknownName(name, array, options);
    const allowed = new Set(matches[kind]);
    chosen[kind] = chosen[kind].filter((index) => allowed.has(index));
    checkArgument(
      chosen[kind].length > 0,
      `nothing is ${names.map((each) => `"${each}"`).join(" and ")} at once`,
    );
    namesSpin ||= kind === "components";
  }
  return { ...chosen, components: namesSpin ? chosen.components : whole, namesSpin };
}

function unknownName(name: string, array: OrbitalArray, options: SelectionOptions): Error {
  const { atoms, orbitals, spins } = selectionChoices(array, options);
  const isSpin =
    ["up", "down"].includes(name) || Object.entries(VECTOR_ALIASES).flat(2).includes(name);
  if (isSpin) {
    const message = `"${name}" cannot be selected: the spins of this run are ${spins.join(", ")}`;
    return new BravaisError("invalid-argument", message);
  }
  const hint = speciesOf(array, options) ? "" : ". For symbols, give the structure";
  return new BravaisError(
    "invalid-argument",
    `"${name}" cannot be selected. ${suggest(name, [...atoms, ...orbitals, ...spins])}${hint}`,
  );
}

/** A selector's value for one component, in the block of atoms and orbitals that begins at `base`. */
export function selectedValue(
  { data, stride }: OrbitalArray,
  { entries }: Selector,
  component: number,
  base: number,
): number {
  let value = 0;
  for (const { offset, sign } of entries[component])
    value += sign * data[component * stride[0] + base + offset];
  return value;
}
