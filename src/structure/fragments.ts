import { checkArgument, checkChoice } from "../core/errors.ts";
import { addScaled, cross, dot, norm, subtract, type Vector3 } from "../core/vector.ts";
import { bondLimit, checkBondOptions, findBonds, type BondOptions } from "./bonds.ts";
import type { Structure } from "./structure.ts";

export interface FragmentOptions extends BondOptions {
  /**
   * `bonds`, the default, follows the bonds. `axes`, for open systems, splits the atoms wherever a
   * plane at right angles to x, y or z passes between them, and each part again until none does; so
   * a molecule in a cage stays with the cage.
   */
  readonly method?: "bonds" | "axes" | undefined;
}

/** A group of touching atoms. */
export interface Fragment {
  /** Rising indices in the whole structure. */
  readonly atoms: readonly number[];
  /** Those atoms alone, moved by lattice vectors so that a molecule is in one piece. */
  readonly structure: Structure;
  /** The directions in which it goes on for ever: 0 for a molecule, 1 a chain, 2 a layer, 3 a network. */
  readonly dimensionality: number;
}

/**
 * The molecules, chains, layers and networks of a structure, in the order of their first atoms.
 * @example findFragments(ice).map(({ structure }) => structure.formula) // ["OH2", "OH2", …]
 */
export function findFragments(structure: Structure, options: FragmentOptions = {}): Fragment[] {
  const { method = "bonds" } = options;
  checkChoice("the method", method, ["bonds", "axes"]);
  if (method === "bonds") return followBonds(structure, options);
  checkArgument(
    !structure.periodic.includes(true),
    "splitting by axes needs an open system: set periodic to false",
  );
  return splitByAxes(structure, options).map((atoms) => ({
    atoms,
    structure: structure.select(atoms),
    dimensionality: 0,
  }));
}

function followBonds(structure: Structure, options: BondOptions): Fragment[] {
  const links = structure.species.map((): { atom: number; shift: Vector3 }[] => []);
  for (const { first, second, shift } of findBonds(structure, options)) {
    links[first].push({ atom: second, shift });
    links[second].push({ atom: first, shift: subtract([0, 0, 0], shift) });
  }
  const cells = new Map<number, Vector3>();
  return [...links.keys()].flatMap((start) => {
    if (cells.has(start)) return [];
    cells.set(start, [0, 0, 0]);
    const atoms = [start];
    // A loop of bonds that ends in another cell is a direction in which the fragment repeats.
    const periods: Vector3[] = [];
    for (const atom of atoms) {
      for (const link of links[atom]) {
        const reached = addScaled(cells.get(atom) ?? [0, 0, 0], link.shift, 1);
        const known = cells.get(link.atom);
        if (known) {
          if (isIndependent(subtract(reached, known), periods))
            periods.push(subtract(reached, known));
        } else {
          cells.set(link.atom, reached);
          atoms.push(link.atom);
        }
      }
    }
    atoms.sort((a, b) => a - b);
    const part = structure.select(atoms);
    const fractional = part.fractional.map(
      (value, i) => value + (cells.get(atoms[Math.floor(i / 3)])?.[i % 3] ?? 0),
    );
    return { atoms, structure: part.with({ fractional }), dimensionality: periods.length };
  });
}

/** Exact, since the vectors are whole numbers. */
function isIndependent(vector: Vector3, others: readonly Vector3[]): boolean {
  if (others.length === 0) return norm(vector) > 0;
  if (others.length === 1) return norm(cross(vector, others[0])) > 0;
  return others.length === 2 && dot(vector, cross(others[0], others[1])) !== 0;
}

function splitByAxes({ species, cartesian }: Structure, options: BondOptions): number[][] {
  // Spheres that are large enough for bonded atoms always to overlap.
  const symbols = [...new Set(species)];
  checkBondOptions(options, symbols);
  const radiusOf = (symbol: string) =>
    Math.max(
      ...(typeof options.cutoff === "object" ? symbols : [symbol]).map((other) =>
        bondLimit(symbol, other, options),
      ),
    ) / 2;
  const radii = new Map(symbols.map((symbol) => [symbol, radiusOf(symbol)]));
  const edge = (atom: number, axis: number, side: number) =>
    cartesian[3 * atom + axis] + side * (radii.get(species[atom]) ?? 0);

  const groups: number[][] = [];
  const pending = species.length > 0 ? [{ atoms: [...species.keys()], axis: 0, failures: 0 }] : [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { atoms, axis, failures } = next;
    if (failures === 3) {
      groups.push(atoms.sort((a, b) => a - b));
      continue;
    }
    const parts: number[][] = [];
    let reach = -Infinity;
    for (const atom of atoms.sort((a, b) => edge(a, axis, -1) - edge(b, axis, -1))) {
      if (edge(atom, axis, -1) >= reach) parts.push([]);
      parts[parts.length - 1].push(atom);
      reach = Math.max(reach, edge(atom, axis, 1));
    }
    for (const part of parts)
      pending.push({
        atoms: part,
        axis: (axis + 1) % 3,
        failures: parts.length > 1 ? 1 : failures + 1,
      });
  }
  return groups.sort((a, b) => a[0] - b[0]);
}
