import { checkChoice } from "../../core/errors.ts";
import {
  determinant,
  inverse,
  multiply,
  transform,
  transpose,
  type Matrix3,
} from "../../core/matrix.ts";
import { dot, norm, vectorFrom, type Vector3 } from "../../core/vector.ts";
import { roundMatrix } from "../../structure/reduce.ts";
import type { Structure } from "../../structure/structure.ts";
import { analyze, type Analysis } from "../../structure/symmetry/moyo.ts";
import type { SpaceGroup, SymmetryOptions } from "../../structure/symmetry/space-group.ts";
import { bandPath, type SamplingOptions } from "../band-path.ts";
import type { KPointPath } from "../kpoint-path.ts";
import { spellLabel } from "../path-labels.ts";
import {
  BORDER,
  hexagonalChoices,
  rectangularChoices,
  rhombohedralChoices,
  type CellChoice,
} from "./cell-choices.ts";
import {
  centredMonoclinicChoices,
  monoclinicChoices,
  triclinicChoices,
} from "./oblique-choices.ts";
import { ZONES, type LatticeVariant } from "./zones.ts";

export interface StandardPathOptions extends SymmetryOptions, SamplingOptions {
  /** Another route through the same points, such as `L-Γ-X|K-Γ`. `G` stands for Γ. */
  readonly route?: string | undefined;
}

/** The conventional band path of a crystal, in the cell that it was given in. */
export interface StandardPath {
  readonly variant: LatticeVariant;
  readonly spaceGroup: SpaceGroup;
  /** Every special point by name, in fractions of the given cell's reciprocal vectors. */
  readonly points: Readonly<Record<string, Vector3>>;
  /** The names along each unbroken run of the path. */
  readonly route: readonly (readonly string[])[];
  /** The path itself, for `writeKpoints`. */
  readonly kpoints: KPointPath;
  readonly warnings: readonly string[];
}

/**
 * The standard band path, for the cell as it is: it may be turned, in any basis, or a supercell.
 * @see W. Setyawan and S. Curtarolo, Comput. Mater. Sci. 49, 299 (2010)
 * @example writeFileSync("KPOINTS", writeKpoints(standardPath(structure).kpoints))
 */
export function standardPath(
  structure: Structure,
  options: StandardPathOptions = {},
): StandardPath {
  const analysis = analyze(structure, options);
  // The given cell in the frame of the standard ones, and symmetrised like them.
  const cell = multiply(inverse(analysis.toConventional), analysis.conventional);
  const { variant, primitive, shape } = choose(cellChoices(analysis), cell);
  // With cell = M · primitive, fractional wave vectors go as k · Mᵀ.
  const multiples = roundMatrix(multiply(cell, inverse(primitive)));
  const inCell = (point: Vector3) => {
    const k = transform(point, transpose(multiples));
    return vectorFrom((axis) => k[axis] + 0); // no −0
  };
  const zone = ZONES[variant];
  const points: Record<string, Vector3> = { Γ: [0, 0, 0] };
  for (const [name, point] of Object.entries(zone.points(shape))) points[name] = inCell(point);
  const route = parseRoute(options.route ?? zone.path, Object.keys(points));
  const patches = route.map((run) => run.map((label) => ({ label, point: points[label] })));
  const { pointsPerSegment, spacing } = options;
  const kpoints = bandPath(structure.lattice, patches, { pointsPerSegment, spacing });

  const warnings = [...analysis.group.warnings];
  const copies = Math.abs(determinant(multiples));
  if (copies > 1) {
    warnings.push(
      `the cell holds ${copies} primitive cells, so its bands will be folded; ` +
        "primitiveCell gives the cell for plain ones",
    );
  }
  return { variant, spaceGroup: analysis.group, points, route, kpoints, warnings };
}

function cellChoices({ group, conventional }: Analysis): CellChoice[] {
  const [a, b, c] = conventional;
  if (group.symbol.startsWith("A")) return rectangularChoices("oC", [b, c, a]);
  switch (group.bravaisLattice) {
    case "aP":
      return triclinicChoices(conventional);
    case "mP":
      return monoclinicChoices(conventional);
    case "mC":
      return centredMonoclinicChoices(conventional);
    case "hP":
      return hexagonalChoices(conventional);
    case "hR":
      return rhombohedralChoices(conventional);
    default:
      return rectangularChoices(group.bravaisLattice, conventional);
  }
}

/** The first in rank and, of those that symmetry makes equal, the one most like the given cell. */
function choose(choices: readonly CellChoice[], cell: Matrix3): CellChoice {
  const unlikeness = ({ primitive }: CellChoice) =>
    primitive.reduce((sum, row, i) => sum + 1 - dot(row, cell[i]) / (norm(row) * norm(cell[i])), 0);
  // On these two borders the paper has two cells for one lattice, and the given one is kept.
  const given = choices.find(
    (choice) => ["MCLC4", "TRI2b"].includes(choice.variant) && unlikeness(choice) < 1e-10,
  );
  if (given) return given;
  let ranked = choices.map((choice) => ({ choice, rank: [...choice.rank, unlikeness(choice)] }));
  for (const place of ranked[0].rank.keys()) {
    const least = Math.min(...ranked.map(({ rank }) => rank[place]));
    ranked = ranked.filter(({ rank }) => rank[place] <= least + BORDER);
  }
  return ranked[0].choice;
}

function parseRoute(text: string, names: readonly string[]): string[][] {
  return text.split("|").map((run) =>
    run
      .split(/[\s,–-]+/)
      .filter(Boolean)
      .map((word) => {
        const name = spellLabel(word, [0, 0, 0]).replace("_", "");
        checkChoice("a point of the route", name, names);
        return name;
      }),
  );
}
