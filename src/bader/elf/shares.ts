import { checkArgument } from "../../core/errors.ts";
import { checkGrid, checkSameGrid, type VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { linearCombination } from "../../numeric/sum.ts";
import { weightsOfSites } from "./badelf.ts";
import type { BadelfResult, SpinBadelfResult } from "./results.ts";

/** Some of a result's atoms and electride sites, each counted from 0. */
export interface BadelfSelection {
  readonly atoms?: readonly number[] | undefined;
  readonly electrides?: readonly number[] | undefined;
}

export interface BadelfShareOptions {
  /** The grid to take the share of, such as the ELF; the density by default. */
  readonly field?: VolumetricGrid | undefined;
}

/**
 * The part of the density that belongs to some sites, as a grid that is zero elsewhere. It
 * integrates to their electrons: points on a boundary or in a shared feature count in part.
 * @example writeChgcar(badelfShare(badelf(rho, elf), { electrides: [0] }))
 */
export function badelfShare(
  result: BadelfResult | SpinBadelfResult,
  selection: BadelfSelection,
  options: BadelfShareOptions = {},
): VolumetricGrid {
  const { atoms = [], electrides = [] } = checkSelection(result, selection);
  const { field } = options;
  const like = "up" in result ? result.up.density : result.density;
  if (field !== undefined) {
    checkGrid(field);
    checkSameGrid(like, field);
  }
  const weightsIn = (one: BadelfResult, own: readonly number[]) =>
    weightsOfSites(one, new Set([...atoms, ...own.map((site) => one.atoms.length + site)]));
  if (!("up" in result)) return weighted(field ?? like, weightsIn(result, electrides));

  const [up, down] = (["up", "down"] as const).map((spin) =>
    weightsIn(
      result[spin],
      electrides.flatMap((site) => result.electrides[site][spin] ?? []),
    ),
  );
  if (field) return weighted(field, linearCombination(0.5, up, 0.5, down));
  const values = { up: times(up, like.values), down: times(down, result.down.density.values) };
  return like.with({ componentName: "total", values });
}

export function checkSelection(
  result: BadelfResult | SpinBadelfResult,
  selection: BadelfSelection,
) {
  checkArgument(
    (result as Partial<BadelfResult> | undefined)?.electrides !== undefined,
    "expected a result of badelf or badelfBySpin",
  );
  const { atoms, electrides } = (selection as BadelfSelection | undefined) ?? {};
  checkArgument(
    [atoms, electrides].every((list) => list === undefined || Array.isArray(list)) &&
      (atoms ?? electrides) !== undefined,
    "select lists of atoms or electrides, such as { electrides: [0] }",
  );
  for (const kind of ["atoms", "electrides"] as const) {
    const { length } = result[kind];
    for (const index of selection[kind] ?? []) {
      checkArgument(
        Number.isInteger(index) && index >= 0 && index < length,
        `there is no ${kind.slice(0, -1)} with the index ${index}; the result has ${length}`,
      );
    }
  }
  return selection;
}

function weighted(grid: VolumetricGrid, weights: Float64Array): VolumetricGrid {
  const shares = Object.entries(grid.storedComponents).map(
    ([name, values]) => [name, times(weights, values)] as const,
  );
  return grid.with({ values: Object.fromEntries(shares) });
}

const times = (weights: Float64Array, values: Float64Array) =>
  weights.map((weight, point) => weight && weight * values[point]);
