import { BravaisError, checkArgument } from "../core/errors.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { SpinEvaluator } from "./evaluator.ts";
import { checkModel, type SpinModel } from "./model.ts";

/** What a spin model says of one configuration. */
export interface SpinPrediction {
  /** Of the supercell, in eV. */
  readonly energy: number;
  /** e × ∂E/∂e: flat (3N), in eV. It has the sign of `observedTorques`, minus the mechanical one. */
  readonly torques: Float64Array;
}

/**
 * The energy and the torques of each configuration. Only the directions of the moments count.
 * @param configurations - Each with `moments`, flat (3N) and Cartesian.
 * @example predictSpins(model, parseEmbset(bytes))[0].energy
 */
export function predictSpins(
  model: SpinModel,
  configurations: readonly { readonly moments: ArrayLike<number> }[],
  options: TaskOptions = {},
): SpinPrediction[] {
  checkModel(model);
  checkArgument(
    typeof configurations.map === "function" &&
      !ArrayBuffer.isView(configurations) &&
      configurations.every((item) => typeof item.moments === "object"),
    "expected a list of configurations, such as [{ moments }]",
  );
  const { basis, referenceEnergy, coefficients } = model;
  const length = 3 * basis.structure.atomCount;
  const evaluator = new SpinEvaluator(basis);
  return configurations.map(({ moments }, index) => {
    const name = `configuration ${index + 1}`;
    if (moments.length !== length) {
      const message = `the model's ${length / 3} atoms need ${length} numbers for their moments, but ${name} has ${moments.length}`;
      throw new BravaisError("incompatible", message);
    }
    checkArgument(
      Array.from(moments).every(Number.isFinite),
      `the moments of ${name} must be finite`,
    );
    evaluator.setMoments(moments, name);
    const energy =
      coefficients.reduce((sum, j, n) => sum + evaluator.add(n, j), 0) + referenceEnergy;
    const torques = new Float64Array(length);
    evaluator.takeTorques(torques);
    checkpoint(options, index + 1, configurations.length);
    return { energy, torques };
  });
}
