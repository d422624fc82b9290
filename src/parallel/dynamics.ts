// The usual drivers of dynamics and relaxation, with shared forces and a pause between steps.

import type { TaskOptions } from "../core/progress.ts";
import { checkMovable } from "../dynamics/checks.ts";
import { checkFrame } from "../dynamics/md/frame.ts";
import { stepsOfResumedRun, stepsOfRun, type DynamicsSteps } from "../dynamics/md/run.ts";
import type {
  DynamicsFrame,
  DynamicsOptions,
  ResumeDynamicsOptions,
} from "../dynamics/md/types.ts";
import { stepsOfRelaxation } from "../dynamics/relax/relax.ts";
import type { RelaxOptions, Relaxation } from "../dynamics/relax/types.ts";
import type { Potential } from "../potentials/potential.ts";
import type { Structure } from "../structure/structure.ts";
import type { Crew } from "./crew.ts";
import { shareForces, type SharedForces } from "./forces.ts";
import type { Workers } from "./workers.ts";

/** In ms: how long a run keeps the threads while nobody asks for its next frame. */
const PATIENCE = 100;

export function relaxOn(
  crew: Crew,
  structure: Structure,
  potential: Potential,
  options: RelaxOptions,
): Promise<Relaxation> {
  checkMovable(structure);
  const forces = shareForces(potential, structure, crew.threads);
  return forces.on(crew, async () => {
    const steps = stepsOfRelaxation(structure, forces.potential, options);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      await crew.pause();
    }
  });
}

export async function* runOn(
  workers: Workers,
  structure: Structure,
  potential: Potential,
  options: DynamicsOptions,
) {
  checkMovable(structure);
  const forces = shareForces(potential, structure, workers.threads);
  yield* framesOn(workers, forces, options, () => stepsOfRun(structure, forces.potential, options));
}

export async function* resumeOn(
  workers: Workers,
  frame: DynamicsFrame,
  potential: Potential,
  options: ResumeDynamicsOptions,
) {
  checkFrame(frame);
  const forces = shareForces(potential, frame.structure, workers.threads);
  yield* framesOn(workers, forces, options, () =>
    stepsOfResumedRun(frame, forces.potential, options),
  );
}

/**
 * A run gives the threads back when its caller is slow, and borrows them anew. So the loop over its
 * frames may use the pool too, and a run that is dropped holds nothing up.
 */
async function* framesOn(
  workers: Workers,
  forces: SharedForces,
  task: TaskOptions,
  start: () => DynamicsSteps,
): AsyncGenerator<DynamicsFrame, void> {
  let loan: Loan | undefined;
  let steps: DynamicsSteps | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const giveBack = () => {
    clearTimeout(timer);
    loan?.end();
    loan = undefined;
  };
  try {
    for (;;) {
      const { crew } = (loan ??= await borrow(workers, forces, task));
      const turn = crew.pause();
      if (turn) await turn;
      // Here, since within a step the pool's failure would pass for the potential's.
      crew.check();
      const step = (steps ??= start()).next();
      if (step.done) return;
      if (!step.value) continue;
      timer = setTimeout(giveBack, PATIENCE);
      yield step.value;
      clearTimeout(timer);
    }
  } finally {
    giveBack();
  }
}

interface Loan {
  readonly crew: Crew;
  readonly end: () => void;
}

function borrow(workers: Workers, forces: SharedForces, task: TaskOptions): Promise<Loan> {
  return new Promise((resolve, reject) => {
    const hold = (crew: Crew) =>
      new Promise<void>((end) => {
        resolve({ crew, end });
      }).then(() => {
        crew.check();
      });
    workers.lend(task, (crew) => forces.on(crew, () => hold(crew))).catch(reject);
  });
}
