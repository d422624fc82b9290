// The displacements of a phonon run, each on whichever thread is free.

import { checkpoint } from "../core/progress.ts";
import { displacedPositions, type AtomDisplacement } from "../dynamics/phonons/displacements.ts";
import {
  displacedForces,
  planForceConstants,
  type DisplacedForces,
  type ForceConstants,
  type ForceConstantsOptions,
} from "../dynamics/phonons/force-constants.ts";
import {
  DEFAULT_SKIN,
  SumCalculator,
  calculatorFor,
  type Geometry,
} from "../potentials/calculator.ts";
import type { Potential } from "../potentials/potential.ts";
import type { Structure } from "../structure/structure.ts";
import type { Crew } from "./crew.ts";
import type { Job } from "./job.ts";
import {
  alone,
  plainStructure,
  structureFrom,
  termOf,
  termsOf,
  type Model,
  type PlainStructure,
} from "./models.ts";

interface Setup {
  readonly models: readonly Model[];
  readonly supercell: PlainStructure;
  readonly displacements: readonly AtomDisplacement[];
}

export const displacementsJob: Job<Setup, undefined, DisplacedForces> = {
  name: "displacements",
  open({ models, supercell: plain, displacements }, place) {
    const supercell = structureFrom(plain);
    const calculator = new SumCalculator(models.map(termOf), supercell, DEFAULT_SKIN);
    const first = {
      positions: displacedPositions(supercell, displacements[0]),
      cell: plain.lattice,
    };
    let anchor: Geometry | undefined;
    return (_, job) => {
      // Every job starts from the list of the first, so no digit depends on which thread takes it.
      if (!anchor || calculator.anchor !== anchor) {
        calculator.anchor = undefined;
        calculator.updateLists(first);
        anchor = calculator.anchor;
      }
      const found = displacedForces(calculator, supercell, displacements[job]);
      place.giveAway(found.forces);
      return found;
    };
  },
};

export async function forceConstantsOn(
  crew: Crew,
  structure: Structure,
  potential: Potential,
  options: ForceConstantsOptions,
): Promise<ForceConstants> {
  const { plan, conclude } = planForceConstants(structure, options);
  const { supercell, displacements } = plan;
  const models = termsOf(potential)?.map(({ model }) => model);
  const found = new Array<DisplacedForces>(displacements.length);
  let done = 0;
  const take = (forces: DisplacedForces, job: number) => {
    found[job] = forces;
    checkpoint(options, ++done, found.length);
  };
  if (models) {
    const setup = { models, supercell: plainStructure(supercell), displacements };
    await crew
      .open(displacementsJob, () => setup, found.length)
      .spread(undefined, found.length, take);
  } else {
    const calculator = calculatorFor(crew.threads > 1 ? alone(potential) : potential, supercell);
    for (const [job, displacement] of displacements.entries()) {
      take(displacedForces(calculator, supercell, displacement), job);
      await crew.pause();
    }
  }
  return conclude((job) => found[job]);
}
