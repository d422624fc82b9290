// The choice between model and reference at each step, and all that follows from it.

import { BravaisError, checkArgument } from "../../core/errors.ts";
import type { Evaluation } from "../../potentials/potential.ts";
import type { Structure } from "../../structure/structure.ts";
import { resolveBasis, speciesIn } from "../ace/basis.ts";
import { Design } from "../ace/design.ts";
import { observe, type Observation } from "../fit/observations.ts";
import { Learner, type Model } from "./learner.ts";
import { decide, rulesOf, type Rules } from "./rules.ts";
import { adapted } from "./threshold.ts";
import type {
  LearningOptions,
  LearningReference,
  LearningState,
  LearningStep,
  ReferenceResult,
} from "./types.ts";

/** In Å: what storing a structure as text may change. */
const SAME_PLACE = 1e-7;

/** Every refit diagonalises the normal matrix, so these are smaller than an ordinary fit's. */
const defaultBasis = (elements: number) =>
  (["small", "binary"] as const).at(elements - 1) ?? { degrees: [8, 7, 5], maxL: [0, 3, 1] };

export class Session {
  readonly #reference: LearningReference | undefined;
  readonly #options: LearningOptions;
  readonly #rules: Rules;
  readonly #learner: Learner;
  /** Results that were stored after the step that the run goes on from. */
  readonly #ahead: Observation[];
  #model: Model | undefined;
  #state: LearningState;

  constructor(
    start: Structure,
    reference: LearningReference | undefined,
    options: LearningOptions,
  ) {
    [this.#reference, this.#options, this.#rules] = [reference, options, rulesOf(options)];
    const stored = (options.frames ?? []).map((frame, index) => observe(frame, index));
    const species = speciesIn([start, ...stored.map(({ structure }) => structure)]);
    if (!reference) checkCovered(start, stored);
    const basis = options.basis ?? defaultBasis(species.length);
    this.#learner = new Learner(new Design(resolveBasis(species, { ...options, basis })));

    const count = stored.length - Number(!!reference && isResultFor(stored.at(-1), start));
    const { threshold, sampleInterval } = this.#rules;
    this.#state = options.resume?.state ?? {
      ...{ formatVersion: 1, threshold, history: [], lastSample: -sampleInterval },
      ...{ frameCount: count, fittedCount: count },
    };
    const { formatVersion, frameCount, fittedCount } = this.#state;
    checkArgument((formatVersion as number) === 1, "this version cannot resume from that state");
    checkArgument(
      frameCount <= stored.length,
      `the run had ${frameCount} training frames, but ${stored.length} are given to resume it`,
    );
    for (const observation of stored.slice(0, frameCount)) {
      this.#learner.add(observation);
      if (this.#learner.frameCount === fittedCount) this.#model = this.#learner.fit();
    }
    this.#ahead = stored.slice(frameCount);
  }

  async evaluate(
    structure: Structure,
    step: number,
    isLast: boolean,
  ): Promise<Omit<LearningStep, "frame"> & { evaluation: Evaluation }> {
    const { threshold } = this.#state;
    const assessed = this.#model?.assess(structure);
    const predicted = this.#model?.potential.evaluate(structure);
    // A warning means that the core acts, of which the predicted error knows nothing.
    const error = predicted?.warnings?.length ? undefined : assessed?.error;
    let status: LearningStep["decision"]["status"] = this.#reference
      ? decide(error, step, this.#state, this.#rules)
      : "predict";
    const isStored = isResultFor(this.#ahead.at(0), structure);
    if (isStored && status === "accurate") status = "threshold";

    let sample: Observation | undefined;
    if (this.#reference && status !== "accurate") {
      // If the run has left the path that it took before, what it stored there is still of use.
      if (!isStored) for (const stray of this.#ahead.splice(0)) this.#learner.add(stray);
      sample = this.#ahead.shift() ?? (await this.#ask(this.#reference, structure, step));
      this.#learner.add(sample);
      this.#state = { ...this.#state, frameCount: this.#learner.frameCount, lastSample: step };
    }
    const isDue = status === "critical" || status === "learning";
    const isFitted = isDue || (isLast && this.#state.fittedCount < this.#state.frameCount);
    const model = isFitted || !this.#model ? this.#refit() : this.#model;
    const left = isDue ? model.assess(structure)?.error : error;
    if (this.#reference) this.#state = adapted(this.#state, left, isDue, this.#rules);

    const own = predicted ?? model.potential.evaluate(structure);
    const decision = {
      step,
      status,
      calculated: sample !== undefined,
      predictedError: assessed?.error,
      threshold,
      extrapolation: assessed?.extrapolation,
      actualError: predicted && sample?.force && rootMeanSquare(predicted.forces, sample.force),
      trainingErrors: isFitted ? model.trainingErrors : undefined,
    };
    const evaluation =
      sample?.energy && sample.force
        ? {
            energy: sample.energy[0],
            forces: Float64Array.from(sample.force),
            stress: Float64Array.from(sample.stress ?? own.stress),
          }
        : own;
    return { evaluation, decision, potential: model.potential, state: this.#state };
  }

  async #ask(reference: LearningReference, structure: Structure, step: number) {
    const { signal, onSample, ensemble } = this.#options;
    const result: unknown =
      typeof reference === "function"
        ? await reference(structure, { step, signal })
        : reference.evaluate(structure);
    const { energy, freeEnergy, forces, stress } = Object(result) as ReferenceResult;
    const lacks = (what: string) =>
      new BravaisError("missing-data", `the reference gave no ${what} at step ${step}`);
    if (!Number.isFinite(freeEnergy ?? energy)) throw lacks("finite energy");
    const copy = (values: ArrayLike<number> | undefined) => values && Float64Array.from(values);
    const frame = { structure, energy, freeEnergy, forces: copy(forces), stress: copy(stress) };
    if (!frame.forces?.every(Number.isFinite)) throw lacks("finite forces");
    const observation = observe(frame, this.#learner.frameCount);
    await onSample?.(frame);
    if (!stress && (ensemble === "npt" || ensemble === "nph"))
      throw lacks("stress for the barostat");
    return observation;
  }

  #refit(): Model {
    this.#state = { ...this.#state, fittedCount: this.#learner.frameCount };
    return (this.#model = this.#learner.fit());
  }
}

function checkCovered({ species }: Structure, stored: readonly Observation[]): void {
  const known = speciesIn(stored.flatMap(({ force, structure }) => (force ? [structure] : [])));
  const missing = species.find((symbol) => !known.includes(symbol));
  if (missing === undefined) return;
  const message = `without a reference, frames with forces on ${missing} are needed`;
  throw new BravaisError("missing-data", message);
}

function isResultFor(stored: Observation | undefined, structure: Structure): boolean {
  if (!stored?.energy || !stored.force) return false;
  const { species, lattice, cartesian } = stored.structure;
  return (
    species.join() === structure.species.join() &&
    lattice.equals(structure.lattice, SAME_PLACE) &&
    structure.cartesian.every((x, i) => Math.abs(x - cartesian[i]) <= SAME_PLACE)
  );
}

function rootMeanSquare(a: Float64Array, b: ArrayLike<number>): number {
  return Math.sqrt(a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0) / a.length);
}
