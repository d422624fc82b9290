import { combine, inner, times, type Problem, type Sample } from "./problem.ts";

// The paper's values.
const PATIENCE = 5;
const FIRST_STEERING = 0.1;
const STEERING_DECAY = 0.99;
const SPEED_UP = 1.1;
const SLOW_DOWN = 0.5;
const LONGEST_STEP = 10;

/** A time step that has been cut to this share of the first moves nothing any more. */
const SHORTEST_STEP = 1e-8;

/**
 * The fast inertial relaxation engine: motion with unit masses, steered downhill and stopped
 * whenever it goes uphill. It uses the gradient alone, once a step.
 * @see E. Bitzek and others, Phys. Rev. Lett. 97, 170201 (2006)
 */
export function* fire<S extends Sample>(problem: Problem<S>, start: S): Generator<S, void> {
  const firstStep = 0.5 / Math.sqrt(problem.curvature);
  let [timeStep, steering, downhillSteps] = [firstStep, FIRST_STEERING, 0];
  let velocity = times(0, start.point);
  for (let current = start; timeStep > SHORTEST_STEP * firstStep;) {
    const { point, gradient } = current;
    const steepness = inner(gradient, gradient);
    if (steepness === 0) return;
    const speedPerForce = Math.sqrt(inner(velocity, velocity) / steepness);
    velocity = combine(1 - steering, velocity, -steering * speedPerForce - timeStep, gradient);
    velocity = times(Math.min(1, problem.reach(velocity) / timeStep), velocity);
    const next = problem.sample(combine(1, point, timeStep, velocity));
    const isUsable = Number.isFinite(next.value);
    if (!isUsable || inner(next.gradient, velocity) > 0) {
      velocity.fill(0);
      [timeStep, steering, downhillSteps] = [SLOW_DOWN * timeStep, FIRST_STEERING, 0];
    } else if (++downhillSteps > PATIENCE) {
      timeStep = Math.min(SPEED_UP * timeStep, LONGEST_STEP * firstStep);
      steering *= STEERING_DECAY;
    }
    if (isUsable) yield (current = next);
  }
}
