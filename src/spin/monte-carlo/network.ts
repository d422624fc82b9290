// The bonds of one supercell, each with the cell in which it ends.

import { BravaisError } from "../../core/errors.ts";
import { inverse, transform, type Matrix3 } from "../../core/matrix.ts";
import {
  addScaled,
  cross,
  dot,
  norm,
  subtract,
  vectorAt,
  vectorFrom,
  type Vector3,
} from "../../core/vector.ts";
import { isQuadratic, siteAnisotropy } from "../anisotropy.ts";
import type { SpinModel } from "../model.ts";
import { isBilinear, pairWarnings, pairsAround } from "../pairs.ts";

export interface Link {
  readonly to: number;
  /** In supercells. */
  readonly shift: Vector3;
  /** W of this one bond, in eV. */
  readonly tensor: Matrix3;
}

/** An atom that has bonds. */
export interface Site {
  readonly links: readonly Link[];
  /** K, in eV. */
  readonly anisotropy: Matrix3;
}

export interface SpinNetwork {
  readonly sites: readonly Site[];
  /** In how many directions the bonds lead on without end. */
  readonly dimension: number;
  /** Whether they do so along a, b and c. */
  readonly extends: readonly boolean[];
  readonly warnings: readonly string[];
}

/** In eV. A bond this weak is a coefficient of zero. */
const NO_BOND = 1e-13;

export function networkOf(model: SpinModel, cutoff: number | undefined): SpinNetwork {
  const { species, fractional, lattice } = model.basis.structure;
  const pairs = pairsAround(model, [...species.keys()], cutoff).filter(({ tensor }) =>
    tensor.some((row) => norm(row) > NO_BOND),
  );
  if (pairs.length === 0) {
    const within = cutoff === undefined ? "" : ` within ${cutoff} Å`;
    throw new BravaisError("missing-data", `the model has no bilinear pair interaction${within}`);
  }
  const atoms = [...new Set(pairs.map((pair) => pair.atoms[0]))].sort((a, b) => a - b);
  const siteOf = new Map(atoms.map((atom, site) => [atom, site]));
  const sites = atoms.map((atom) => ({
    links: [] as Link[],
    anisotropy: siteAnisotropy(model, atom),
  }));
  const toFractional = inverse(lattice.matrix);
  for (const { atoms: ends, bonds, tensor } of pairs) {
    const [from, to] = ends.map((atom) => siteOf.get(atom) ?? 0);
    const inCell = subtract(vectorAt(fractional, ends[1]), vectorAt(fractional, ends[0]));
    for (const bond of bonds) {
      const cells = subtract(transform(bond, toFractional), inCell);
      sites[from].links.push({ to, shift: vectorFrom((axis) => Math.round(cells[axis])), tensor });
    }
  }
  const { parts, periods } = connectivityOf(sites);
  const warnings = pairWarnings(model, pairs, (term) => isBilinear(term) || isQuadratic(term));
  if (parts > 1)
    warnings.push(
      `the bonds form ${parts} separate networks, which turn independently and so lower the magnetisation`,
    );
  return {
    sites,
    dimension: rankOf(periods),
    extends: [0, 1, 2].map((axis) => periods.some((period) => period[axis] !== 0)),
    warnings,
  };
}

/** The count of connected parts, and the shifts by which paths of bonds return to their site. */
function connectivityOf(sites: readonly Site[]) {
  const cells = new Map<number, Vector3>();
  const periods = new Map<string, Vector3>();
  let parts = 0;
  for (const start of sites.keys()) {
    if (cells.has(start)) continue;
    parts++;
    cells.set(start, [0, 0, 0]);
    const queue: [number, Vector3][] = [[start, [0, 0, 0]]];
    for (const [site, cell] of queue) {
      for (const { to, shift } of sites[site].links) {
        const [reached, known] = [addScaled(cell, shift, 1), cells.get(to)];
        if (known === undefined) {
          cells.set(to, reached);
          queue.push([to, reached]);
        } else periods.set(String(subtract(reached, known)), subtract(reached, known));
      }
    }
  }
  return { parts, periods: [...periods.values()] };
}

/** Of whole-number vectors. */
function rankOf(vectors: readonly Vector3[]): number {
  const first = vectors.find((v) => norm(v) > 0);
  if (first === undefined) return 0;
  const normal = vectors.map((v) => cross(first, v)).find((v) => norm(v) > 0);
  if (normal === undefined) return 1;
  return vectors.some((v) => dot(normal, v) !== 0) ? 3 : 2;
}
