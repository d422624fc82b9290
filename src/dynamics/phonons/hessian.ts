// Force constants from VASP's own finite differences or perturbation theory.

import { BravaisError } from "../../core/errors.ts";
import { indices, rowMajor, type StridedArray } from "../../core/strided.ts";
import { addScaled, cross, norm, subtract, vectorAt } from "../../core/vector.ts";
import { supercellMatrix } from "../../structure/edits/geometry.ts";
import { minimumImageOf } from "../../structure/images.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkNoOthers } from "../checks.ts";
import { massesOf } from "../masses.ts";
import { IDENTITY } from "../strains.ts";
import { freeDirections, type FreeDirection } from "./displacements.ts";
import type { ForceConstants, HarmonicOptions } from "./force-constants.ts";
import { frequencyTHzOf } from "./frequency.ts";
import { imposeSumRule } from "./sum-rule.ts";

/** The parts of a `Vasprun` that hold its vibrations. */
export interface HessianRun {
  readonly initialStructure: Structure;
  readonly atomTypes: readonly { readonly count: number; readonly mass: number }[];
  /** −Φ/√(m m′), in eV/(Å² amu). */
  readonly hessian: StridedArray | undefined;
}

export interface HessianOptions extends HarmonicOptions {
  /** The cell of which the run's is a supercell, for a dispersion. By default the run's own. */
  readonly unitCell?: Structure | undefined;
}

/** In THz. H₂ has 132, and no atom on its own has as much. */
const IMPLAUSIBLE = 135;

/** How far, in Å, an atom of the run may be from its place in the repeated unit cell. */
const SAME_PLACE = 0.01;

/**
 * The force constants of a run with IBRION = 5 to 8. The masses are the run's unless others are given.
 * @example gammaModes(forceConstantsFromHessian(parseVasprun(bytes)))
 */
export function forceConstantsFromHessian(
  run: HessianRun,
  options: HessianOptions = {},
): ForceConstants {
  checkNoOthers(options, ["masses", "sumRule", "unitCell"]);
  const { hessian, atomTypes, initialStructure: structure } = run;
  if (!hessian) {
    const message = "the run has no hessian; VASP writes one at the end of IBRION = 5 to 8";
    throw new BravaisError("missing-data", message);
  }
  if (!hessian.data.every(Number.isFinite))
    throw new BravaisError("missing-data", "the hessian holds NaN or an overflow");
  const own = atomTypes.flatMap(({ count, mass }) => new Array<number>(count).fill(mass));
  const hasMasses = own.length === structure.atomCount && own.every((mass) => mass > 0);
  const masses = massesOf(structure, hasMasses ? own : undefined);
  const directions = directionsOf(structure, hessian);
  const values = new Float64Array(directions.length * 3 * structure.atomCount);
  let stiffest = 0;
  directions.forEach((row, i) => {
    directions.forEach(({ atom, direction }, j) => {
      const weighted = -hessian.data[i * hessian.stride[0] + j * hessian.stride[1]];
      values[3 * (i * structure.atomCount + atom) + direction.indexOf(1)] =
        weighted * Math.sqrt(masses[row.atom] * masses[atom]);
      stiffest = Math.max(stiffest, frequencyTHzOf(weighted));
    });
  });
  const whole: ForceConstants = {
    structure,
    supercell: structure,
    directions,
    values: rowMajor(values, [directions.length, structure.atomCount, 3]),
    masses,
    warnings: [
      ...(stiffest > IMPLAUSIBLE
        ? ["the hessian is stiffer than any bond; is it in THz² without saying so?"]
        : []),
      ...obliqueWarnings(structure, directions),
    ],
  };
  const inCell = options.unitCell ? onUnitCell(whole, options.unitCell) : whole;
  const weighed = inCell.structure.with({ properties: { masses: [...inCell.masses] } });
  const constants = { ...inCell, masses: massesOf(weighed, options.masses) };
  return options.sumRule === false ? constants : imposeSumRule(constants);
}

/** The rows are Cartesian: of all atoms, of the free coordinates, or of the atoms that have any. */
function directionsOf(structure: Structure, { shape }: StridedArray): FreeDirection[] {
  const flags = (atom: number) => structure.selectiveDynamics?.[atom] ?? [true, true, true];
  const rules: ((atom: number, axis: number) => boolean)[] = [
    () => true,
    (atom, axis) => flags(atom)[axis],
    (atom) => flags(atom).includes(true),
  ];
  const found = rules
    .map((isListed) =>
      indices(structure.atomCount).flatMap((atom) =>
        IDENTITY.filter((_, axis) => isListed(atom, axis)).map((direction) => ({
          atom,
          direction,
        })),
      ),
    )
    .find(({ length }) => shape.join() === `${length},${length}`);
  if (found) return found;
  const message = `a hessian of ${shape.join(" × ")} does not fit the ${structure.atomCount} atoms and their selective dynamics`;
  throw new BravaisError("incompatible", message);
}

function obliqueWarnings({ lattice }: Structure, directions: readonly FreeDirection[]): string[] {
  const isPartlyFree = (atom: number) => directions.filter((d) => d.atom === atom).length < 3;
  const isAlongAxis = ({ direction }: FreeDirection) =>
    norm(cross(direction, lattice.matrix[direction.indexOf(1)])) < 1e-6;
  return directions.some((free) => isPartlyFree(free.atom) && !isAlongAxis(free))
    ? ["the flags of partly fixed atoms are taken to mean x, y and z, and not the lattice vectors"]
    : [];
}

/** Keeps the rows of one copy of each atom, with the columns in the order of our own supercell. */
function onUnitCell(whole: ForceConstants, unitCell: Structure): ForceConstants {
  const count = whole.structure.atomCount;
  if (whole.directions.length < 3 * count)
    throw new BravaisError("incompatible", "a unit cell needs a hessian in which no atom is fixed");
  const structure = unitCell.with({ selectiveDynamics: undefined });
  const supercell = structure.supercell(
    supercellMatrix(structure.lattice, whole.structure.lattice),
  );
  const order = matchAtoms(supercell, whole.structure);
  const copies = count / structure.atomCount;
  const values = new Float64Array(9 * structure.atomCount * count);
  for (let atom = 0; atom < structure.atomCount; atom++) {
    for (let row = 0; row < 3; row++) {
      const source = 3 * order[atom * copies] + row;
      order.forEach((other, n) => {
        const constants = vectorAt(whole.values.data, source * count + other);
        values.set(constants, 3 * ((3 * atom + row) * count + n));
      });
    }
  }
  return {
    structure,
    supercell,
    directions: freeDirections(structure),
    values: rowMajor(values, [3 * structure.atomCount, count, 3]),
    masses: Float64Array.from(structure.species, (_, atom) => whole.masses[order[atom * copies]]),
    warnings: whole.warnings,
  };
}

/** For each atom of ours, that of theirs in its place. The two may differ in their origins. */
function matchAtoms(ours: Structure, theirs: Structure): number[] {
  const shortest = minimumImageOf(theirs);
  const at = ({ cartesian }: Structure, atom: number) => vectorAt(cartesian, atom);
  const atoms = indices(theirs.atomCount);
  for (const anchor of ours.atomCount === theirs.atomCount ? atoms : []) {
    const shift = subtract(at(theirs, anchor), at(ours, 0));
    const order: number[] = [];
    const isMatched = ours.species.every((symbol, atom) => {
      const place = addScaled(at(ours, atom), shift, 1);
      order[atom] = atoms.findIndex(
        (other) =>
          theirs.species[other] === symbol &&
          norm(shortest(subtract(at(theirs, other), place))) < SAME_PLACE,
      );
      return order[atom] >= 0;
    });
    if (isMatched) return order;
  }
  const message = `the run's atoms (${theirs.formula}) are not those of the repeated unit cell (${ours.formula}) in their places`;
  throw new BravaisError("incompatible", message);
}
