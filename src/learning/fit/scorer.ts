// Errors of coefficients on the frames of a training set. The core is left out, as it is of the fit.

import { RowMatrix } from "../../numeric/linear/gram.ts";
import { acePotential } from "../ace/potential.ts";
import { ErrorTally, type FitErrors } from "./errors.ts";
import { KINDS, type Kind, type Observation } from "./observations.ts";
import { designRowsOf, rowsOfKind } from "./sums.ts";
import type { Training } from "./training.ts";

/** Takes one set of coefficients for all the frames, or one for each fold's. */
export type Scorer = (coefficients: Float64Array | readonly Float64Array[]) => FitErrors;

export interface ScorerOptions {
  /** Which classes to score; all by default. */
  readonly includes?: ((group: string) => boolean) | undefined;
  /**
   * If the design rows fit into so many bytes they are kept, which costs a pass over the frames and
   * makes each score several times cheaper. 0 by default.
   */
  readonly keptBytes?: number | undefined;
}

type FoldScorer = (coefficients: Float64Array, tally: ErrorTally) => void;

/** For the frames that the set holds now. */
export function scorerOf(training: Training, options: ScorerOptions = {}): Scorer {
  const { includes = () => true, keptBytes = 0 } = options;
  const folds = Array.from({ length: training.foldCount }, (_, fold) =>
    training.parts
      .flatMap((part) => (part.fold === fold ? part.observations : []))
      .filter(({ group }) => includes(group)),
  );
  const all = folds.flat().sort((a, b) => a.index - b.index);
  const groups = [...new Set(all.map(({ group }) => group))];
  const keeps = 8 * rowCountOf(all) * training.design.columnCount <= keptBytes;
  const scorers = folds.map((frames) => (keeps ? byRows : byPotential)(training, frames));
  return (coefficients) => {
    const tally = new ErrorTally(groups);
    scorers.forEach((score, fold) => {
      score(coefficients instanceof Float64Array ? coefficients : coefficients[fold], tally);
    });
    return tally.errors();
  };
}

const rowCountOf = (observations: readonly Observation[]) =>
  observations
    .flatMap((observation) => KINDS.map((kind) => observation[kind]?.length ?? 0))
    .reduce((sum, count) => sum + count, 0);

function byPotential(training: Training, observations: readonly Observation[]): FoldScorer {
  return (coefficients, tally) => {
    const potential = acePotential(training.model(coefficients));
    for (const observation of observations) tally.addFrame(potential, observation);
  };
}

function byRows({ design, rules }: Training, observations: readonly Observation[]): FoldScorer {
  const matrix = new RowMatrix(rowCountOf(observations), design.columnCount);
  const runs: { group: string; kind: Kind; targets: Float64Array }[] = [];
  for (const observation of observations) {
    const all = designRowsOf(design, observation);
    for (const kind of KINDS) {
      const own = rowsOfKind(kind, all, observation, rules.baseline);
      if (own === undefined) continue;
      matrix.append(own.rows);
      runs.push({ group: observation.group, kind, targets: Float64Array.from(own.targets) });
    }
  }
  return (coefficients, tally) => {
    const predicted = matrix.times(coefficients);
    let start = 0;
    for (const { group, kind, targets } of runs) {
      tally.add(group, kind, targets, predicted, start);
      start += targets.length;
    }
  };
}
