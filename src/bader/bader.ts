import { norm, vectorAt } from "../core/vector.ts";
import type { VolumetricGrid } from "../grid/volumetric-grid.ts";
import { reduceBasis } from "../structure/reduce.ts";
import { assignBasins, listBasins, regionFrom, regionsOf } from "./assign.ts";
import { baderInputs, type BaderInputs } from "./inputs.ts";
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
  const inputs = baderInputs(charge, options);
  const { result, division, assignment, atomOf, listed } = analyse(inputs, options);
  const labelAll = (labelOfMaximum: Int32Array) => {
    options.signal?.throwIfAborted();
    return division.label(labelOfMaximum).all().slice();
  };
  const numbers = new Int32Array(result.basinCount).fill(-1);
  listed.forEach((basin, n) => (numbers[basin] = n));
  let next = listed.length;
  const allNumbers = numbers.map((n) => (n < 0 ? next++ : n));
  return {
    ...result,
    density: charge,
    reference: inputs.reference,
    vacuumDensity: options.vacuum,
    atomLabels: labelAll(atomOf),
    basinLabels: labelAll(assignment.basinOf.map((basin) => allNumbers[basin])),
  };
}

function analyse(inputs: BaderInputs, options: BaderOptions) {
  const { charge, reference, landscape, method, grids, names, totals, valences } = inputs;
  const { species, cartesian, lattice } = charge.structure;
  const fields = grids.map(({ values }) => values);
  const division = divide(landscape, method, fields, options);
  const assignment = assignBasins(inputs, division);
  const atomOf = assignment.basinOf.map((basin) => assignment.atoms[basin]);
  const { regionAt } = regionsOf(inputs, division, atomOf, species.length);
  const surfaceDistanceOf = surfaceSearch(inputs, division, atomOf);
  const atoms = species.map((symbol, atom) => {
    options.signal?.throwIfAborted();
    const region = regionAt(atom);
    return {
      symbol,
      cartesian: vectorAt(cartesian, atom),
      ...region,
      charge: valences && valences[atom] - region.electrons,
      surfaceDistance: surfaceDistanceOf(atom),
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
  return { result, division, assignment, atomOf, listed };
}

function surfaceSearch(
  { charge: { structure } }: BaderInputs,
  division: Division,
  atomOf: Int32Array,
) {
  const owners = new Set(atomOf);
  const labelling = owners.size > 1 ? division.label(atomOf) : undefined;
  // No point is farther than this from the nearest image of a nucleus.
  const reach = Math.hypot(...reduceBasis(structure.lattice.matrix).basis.map(norm)) / 2;
  return (atom: number) => {
    if (!labelling || !owners.has(atom)) return undefined;
    const distance = labelling.surfaceDistance(atom, vectorAt(structure.cartesian, atom), reach);
    return distance < Infinity ? distance : undefined;
  };
}

function vacuumRegion({ landscape, grids, names }: BaderInputs): BaderRegion {
  const { lattice, reference, vacuum } = landscape;
  const voxel = lattice.volume / reference.length;
  const tallies = grids.map(({ values }) => {
    let [total, points] = [0, 0];
    for (let point = 0; vacuum && point < values.length; point++) {
      if (reference[point] > vacuum.threshold) continue;
      total += values[point];
      points++;
    }
    return { integral: total * voxel, volume: points * voxel };
  });
  const integrals = tallies.map(({ integral }) => integral);
  return regionFrom(names, integrals, tallies[0].volume);
}
