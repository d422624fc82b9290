import { BravaisError } from "../../core/errors.ts";
import { packedLength, weightedSum } from "../../numeric/linear/packed.ts";
import type { Design } from "../ace/design.ts";
import type { AceModel } from "../ace/model.ts";
import { givenEnergies, type ReferenceEnergies } from "./constants.ts";
import {
  checkWeights,
  divisorsOf,
  isMilady,
  scalingOf,
  weightsOf,
  type Loss,
  type WeightOptions,
} from "./loss.ts";
import { KINDS, byKind, type Kind, type Observation } from "./observations.ts";
import { penaltiesOf, solvePenalized, type Equations, type Solution } from "./solve.ts";
import {
  addFrames,
  emptySums,
  keepShortest,
  mergeSums,
  type FrameSums,
  type NormalSums,
  type RowRules,
} from "./sums.ts";

export interface TrainingOptions {
  readonly loss?: Loss | undefined;
  readonly referenceEnergies?: ReferenceEnergies | undefined;
  /** For each species, a guess at its constant (see `baselineOf`); 0 by default. */
  readonly baseline?: readonly number[] | undefined;
}

/** Frames that are always weighted and held out together. */
export interface Part {
  /** The class whose weights they have. */
  readonly group: string;
  readonly fold: number;
  readonly observations: Observation[];
  readonly sums: FrameSums;
}

export const DEFAULT_REGULARIZATION = 1e-6;

/** Normal matrices by class, fold and kind of row. Any refit is a weighted sum and a factorisation. */
export class Training {
  readonly design: Design;
  readonly loss: Loss;
  readonly rules: RowRules;
  readonly #parts: Part[] = [];
  readonly #groups = new Set<string>();
  readonly #referenceEnergies: ReferenceEnergies | undefined;
  readonly #fixed: readonly boolean[];
  readonly #divisors = new Map<string, Record<Kind, number>>();
  readonly #buffers: Float64Array[] = [];

  constructor(
    design: Design,
    { loss = "standard", referenceEnergies, baseline }: TrainingOptions = {},
  ) {
    const given = givenEnergies(design.basis.species, referenceEnergies);
    this.design = design;
    this.loss = loss;
    this.rules = { ...scalingOf(loss), baseline: given.map((own, i) => own ?? baseline?.[i] ?? 0) };
    this.#referenceEnergies = { ...referenceEnergies };
    this.#fixed = given.map((own) => own !== undefined);
  }

  get parts(): readonly Part[] {
    return this.#parts;
  }

  /** The classes of the frames, as they first came. */
  get groups(): string[] {
    return [...this.#groups];
  }

  get foldCount(): number {
    return this.#parts.reduce((count, { fold }) => Math.max(count, fold + 1), 0);
  }

  /** Adds frames that are weighted as the first of them is. If it throws, nothing has changed. */
  add(observations: readonly Observation[], fold = 0, afterFrame?: () => void): void {
    const sums = addFrames(
      emptySums(this.design),
      this.design,
      observations,
      this.rules,
      afterFrame,
    );
    this.addSums(observations, fold, sums);
  }

  /** The same, with the frames summed elsewhere by `addFrames` under these `rules`. Keeps `sums`. */
  addSums(observations: readonly Observation[], fold: number, sums: FrameSums): void {
    const { group } = observations[0];
    const part = this.#parts.find((other) => other.group === group && other.fold === fold);
    if (part) mergeSums(part.sums, sums);
    else this.#parts.push({ group, fold, observations: [...observations], sums });
    for (const observation of observations) {
      part?.observations.push(observation);
      this.#groups.add(observation.group);
    }
    this.#divisors.clear();
  }

  /** For each part in use, what each of its sums of squares is multiplied by. */
  factors(options: WeightOptions): Map<Part, Record<Kind, number>> {
    checkWeights(options, this.groups);
    const used = this.#parts
      .map((part) => [part, weightsOf(this.loss, options, part.group)] as const)
      .filter(([{ sums }, weights]) => KINDS.some((kind) => sums[kind] && weights[kind] > 0));
    if (used.length === 0)
      throw new BravaisError("missing-data", "the weights leave nothing to fit");
    const key = used.map(([part]) => this.#parts.indexOf(part)).join();
    const divisors =
      this.#divisors.get(key) ??
      divisorsOf(
        this.loss,
        used.flatMap(([part]) => part.observations),
        this.#referenceEnergies,
      );
    this.#divisors.set(key, divisors);
    const power = isMilady(this.loss) ? 1 : 2;
    return new Map(
      used.map(([part, weights]) => [
        part,
        byKind((kind) => weights[kind] ** power / divisors[kind]),
      ]),
    );
  }

  /** Of all frames, with yᵀy and the number of rows. The next call overwrites the matrix. */
  equations(options: WeightOptions = {}): Equations & { targetSquares: number; rowCount: number } {
    const factors = [...this.factors(options)];
    return { ...this.#sum(factors, 0), penalties: this.#penalties(factors, options) };
  }

  solve(options: WeightOptions = {}): Solution {
    return solvePenalized(
      this.equations(options),
      options.regularization ?? DEFAULT_REGULARIZATION,
    );
  }

  /** For each fold, the coefficients from all the others. The loss is normalised as for the whole. */
  solveFolds(options: WeightOptions = {}): Float64Array[] {
    const factors = [...this.factors(options)];
    const folds = Array.from({ length: this.foldCount }, (_, fold) =>
      this.#sum(
        factors.filter(([part]) => part.fold === fold),
        fold + 1,
      ),
    );
    return folds.map((_, fold) => {
      const rest = factors.filter(([part]) => part.fold !== fold);
      if (rest.length === 0)
        throw new BravaisError("missing-data", `without fold ${fold + 1} there is nothing to fit`);
      // Summed anew, since taking a fold off the total would cancel digits.
      const others = folds.toSpliced(fold, 1);
      const ones = others.map(() => 1);
      const equations = {
        matrix: weightedSum(
          others.map(({ matrix }) => matrix),
          ones,
          this.#buffer(0),
        ),
        right: weightedSum(
          others.map(({ right }) => right),
          ones,
          folds[0].right.slice(),
        ),
        penalties: this.#penalties(rest, options),
      };
      return solvePenalized(equations, options.regularization ?? DEFAULT_REGULARIZATION)
        .coefficients;
    });
  }

  /** @param core - The weights that say which frames set the core's radii; without them it has none. */
  model(coefficients: Float64Array, core?: WeightOptions): AceModel {
    const { basis, functionColumns } = this.design;
    const { shortest } = emptySums(this.design);
    if (core)
      for (const { sums } of this.factors(core).keys()) keepShortest(shortest, sums.shortest);
    else shortest.fill(0);
    const { length } = basis.species;
    return {
      basis,
      coefficients: coefficients.slice(0, functionColumns),
      constants: this.rules.baseline.map((own, type) => own + coefficients[functionColumns + type]),
      coreRadii: basis.species.map((_, i) => [...shortest.subarray(i * length, (i + 1) * length)]),
    };
  }

  #sum(factors: readonly [Part, Record<Kind, number>][], buffer: number) {
    const [terms, weights] = [[] as NormalSums[], [] as number[]];
    for (const [{ sums }, own] of factors) {
      for (const kind of KINDS) {
        if (sums[kind] === undefined || own[kind] === 0) continue;
        terms.push(sums[kind]);
        weights.push(own[kind]);
      }
    }
    const right = new Float64Array(this.design.columnCount);
    return {
      matrix: weightedSum(
        terms.map(({ matrix }) => matrix),
        weights,
        this.#buffer(buffer),
      ),
      right: weightedSum(
        terms.map((term) => term.right),
        weights,
        right,
      ),
      targetSquares: terms.reduce((sum, term, i) => sum + weights[i] * term.targetSquares, 0),
      rowCount: terms.reduce((sum, term) => sum + term.rowCount, 0),
    };
  }

  #penalties(factors: readonly [Part, unknown][], options: WeightOptions): Float64Array {
    const { regularizer = isMilady(this.loss) ? "ridge" : "smooth" } = options;
    return penaltiesOf(
      this.design,
      factors.map(([{ sums }]) => sums),
      regularizer,
      this.#fixed,
    );
  }

  #buffer(index: number): Float64Array {
    return (this.#buffers[index] ??= new Float64Array(packedLength(this.design.columnCount)));
  }
}
