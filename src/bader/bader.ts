import { norm, vectorAt, type Vector3 } from "../core/vector.ts";
import type { VolumetricGrid } from "../grid/volumetric-grid.ts";
import { reduceBasis } from "../structure/reduce.ts";
import { assignBasins, listBasins, regionFrom, regionsOf, type Assignment } from "./assign.ts";
import { baderInputs, type BaderInputs } from "./inputs.ts";
import { overVacuum } from "./landscape.ts";
import { divide, type Division } from "./methods.ts";
import type { BaderOptions, BaderPartition, BaderRegion, BaderResult } from "./result.ts";
import { baderWarnings } from "./warnings.ts";

/**
 * Divides a density among the atoms by the zero-flux surfaces of the reference density. Each
 * maximum's basin goes to the nearest atom.
 * @see M. Yu and D. R. Trinkle, J. Chem. Phys. 134, 064111 (2011), for the weight method
 * @see W. Tang, E. Sanville and G. Henkelman, J. Phys.: Condens. Matter 21, 084204 (2009), for the others
 * @example
 * baderAnalysis(chgcar, { reference: [aeccar0, aeccar2], valences: { Na: 7, Cl: 7 } }).atoms;
 */
export function baderAnalysis(charge: VolumetricGrid, options: BaderOptions = {}): BaderResult {
  return analyse(baderInputs(charge, options), options).result;
}

/**
 * {@link baderAnalysis} with a label for every grid point, for figures and for `baderShare`.
 * @example baderPartition(chgcar, { reference: [aeccar0, aeccar2] }).atomLabels;
 */
export function baderPartition(charge: VolumetricGrid, options: BaderOptions = {}): BaderPartition {
  const { division, labellings, partition } = analyse(baderInputs(charge, options), options);
  const labelAll = (labelOfMaximum: Int32Array) => {
    options.signal?.throwIfAborted();
    return division.label(labelOfMaximum).all().slice();
  };
  return partition(labellings().map(labelAll));
}

function analyse(inputs: BaderInputs, options: BaderOptions) {
  const fields = inputs.grids.map(({ values }) => values);
  const division = divide(inputs.landscape, inputs.method, fields, options);
  const { atomOf, nuclei, reach, conclude } = assignAtoms(inputs, division);
  const labelling = nuclei.length > 0 ? division.label(atomOf) : undefined;
  const distances = nuclei.map(({ atom, place }) => {
    options.signal?.throwIfAborted();
    return [atom, labelling?.surfaceDistance(atom, place, reach) ?? Infinity] as const;
  });
  return { division, ...conclude(new Map(distances)) };
}

/** An atom whose distance to its surface is to be found. */
export interface Nucleus {
  readonly atom: number;
  readonly place: Vector3;
}

/** Gives each maximum to an atom. With the nuclei's distances to their surfaces, the result follows. */
export function assignAtoms(inputs: BaderInputs, division: Division) {
  const { cartesian, lattice } = inputs.charge.structure;
  const assignment = assignBasins(inputs, division);
  const atomOf = assignment.basinOf.map((basin) => assignment.atoms[basin]);
  const owners = [...new Set(atomOf)].sort((a, b) => a - b);
  const nuclei = owners.map((atom): Nucleus => ({ atom, place: vectorAt(cartesian, atom) }));
  return {
    atomOf,
    nuclei: owners.length > 1 ? nuclei : [],
    /** No point is farther than this from the nearest image of a nucleus. */
    reach: Math.hypot(...reduceBasis(lattice.matrix).basis.map(norm)) / 2,
    conclude: (distances: ReadonlyMap<number, number>) =>
      conclude(inputs, division, { ...assignment, atomOf }, distances),
  };
}

function conclude(
  inputs: BaderInputs,
  division: Division,
  assignment: Assignment & { readonly atomOf: Int32Array },
  distances: ReadonlyMap<number, number>,
) {
  const { charge, reference, landscape, method, grids, names, totals, valences } = inputs;
  const { species, cartesian, lattice } = charge.structure;
  const { regionAt } = regionsOf(inputs, division, assignment.atomOf, species.length);
  const atoms = species.map((symbol, atom) => {
    const region = regionAt(atom);
    const distance = distances.get(atom) ?? Infinity;
    return {
      symbol,
      cartesian: vectorAt(cartesian, atom),
      ...region,
      charge: valences && valences[atom] - region.electrons,
      surfaceDistance: distance < Infinity ? distance : undefined,
    };
  });

  const { basins, attractors, strayElectrons, listed } = listBasins(inputs, division, assignment);
  const doubts = baderWarnings(inputs, { atoms, basins, strayElectrons });
  const inherited = [...grids, reference].flatMap(({ warnings }) => warnings);
  const result: BaderResult = {
    method,
    atoms,
    basins,
    basinCount: assignment.maxima.length,
    attractors,
    vacuum: vacuumRegion(inputs),
    total: regionFrom(names, totals, lattice.volume),
    warnings: [...new Set([...inherited, ...doubts])],
  };
  /** For each maximum, its atom and its basin's number. */
  const labellings = () => {
    const numbers = new Int32Array(result.basinCount).fill(-1);
    listed.forEach((basin, n) => (numbers[basin] = n));
    let next = listed.length;
    const allNumbers = numbers.map((n) => (n < 0 ? next++ : n));
    return [assignment.atomOf, assignment.basinOf.map((basin) => allNumbers[basin])];
  };
  const partition = ([atomLabels, basinLabels]: readonly Int32Array[]): BaderPartition => ({
    ...result,
    density: charge,
    reference,
    vacuumDensity: landscape.vacuum?.threshold,
    atomLabels,
    basinLabels,
  });
  return { result, labellings, partition };
}

function vacuumRegion({ landscape, grids, names }: BaderInputs): BaderRegion {
  const tallies = grids.map(({ values }) => overVacuum(landscape, values));
  const integrals = tallies.map(({ integral }) => integral);
  return regionFrom(names, integrals, tallies[0].volume);
}
