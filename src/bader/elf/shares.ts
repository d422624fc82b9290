import { checkArgument, checkChoice } from "../../core/errors.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { weightsOfSite } from "./badelf.ts";
import type { BadelfResult, SpinBadelfResult } from "./results.ts";

export interface BadelfShareOptions {
  /**
   * The site's `density`, the default, integrates to its electrons. Its `weights`, from 0 to 1,
   * integrate to its volume.
   */
  readonly quantity?: "density" | "weights" | undefined;
}

/**
 * One site's part of the cell as a grid.
 * @param site - An atom's index, or the count of atoms plus an electride's index.
 * @example writeChgcar(badelfShare(result, result.atoms.length)) // the first electride
 */
export function badelfShare(
  result: BadelfResult | SpinBadelfResult,
  site: number,
  options: BadelfShareOptions = {},
): VolumetricGrid {
  const { quantity = "density" } = options;
  checkChoice("the quantity", quantity, ["density", "weights"]);
  const { atoms, electrides } = (result as Partial<BadelfResult> | undefined) ?? {};
  checkArgument(atoms !== undefined && electrides !== undefined, "expected a result of badelf");
  const count = atoms.length + electrides.length;
  checkArgument(
    Number.isInteger(site) && site >= 0 && site < count,
    `there is no site ${site}; indices run from 0 to ${count - 1}`,
  );
  if ("up" in result) return bothSpins(result, site, quantity);

  const { density, weights } = weightsOfSite(result, site);
  if (quantity === "weights") return density.with({ kind: "field", values: weights });
  const { values } = density;
  return density.with({ values: weights.map((weight, point) => weight * values[point]) });
}

function bothSpins(result: SpinBadelfResult, site: number, quantity: "density" | "weights") {
  const { length: atomCount } = result.atoms;
  const [up, down] = (["up", "down"] as const).map((spin) => {
    const index = site < atomCount ? site - atomCount : result.electrides[site - atomCount][spin];
    return index === undefined ? index : badelfShare(result[spin], atomCount + index, { quantity });
  });
  const like = (up ?? down) as VolumetricGrid;
  const valuesOf = (grid?: VolumetricGrid) => grid?.values ?? new Float64Array(like.pointCount);
  return like.with({ componentName: "total", values: { up: valuesOf(up), down: valuesOf(down) } });
}
