// Facts that several views show.

import { bandGap, type Bands, type Structure } from "../../../index.ts";
import { spaceGroup } from "../../../symmetry.ts";
import type { Fact } from "../../messages.ts";
import { messageOf } from "../../text.ts";
import { call } from "../script.ts";
import { fact, type Work } from "../view.ts";

/** The search takes too long for more atoms. */
const MAX_SYMMETRY_ATOMS = 500;

export const isCrystal = ({ periodic }: Structure) => periodic.every(Boolean);

export function structureFacts(structure: Structure): Fact[] {
  const { formula, atomCount, lattice, periodic } = structure;
  const cell = [
    ...lattice.lengths.map((length, axis) =>
      fact("abc"[axis], length, `structure.lattice.lengths[${axis}]`, 4, "Å"),
    ),
    fact("Volume", lattice.volume, "structure.lattice.volume", 3, "Å³"),
  ];
  return [
    fact("Formula", formula, "structure.formula"),
    fact("Atoms", atomCount, "structure.atomCount"),
    ...(periodic.includes(true) ? cell : []),
  ];
}

/** What cannot be found is a warning, and does not keep the rest of a view from showing. */
function orWarning(work: Work, what: string, find: () => Fact[]): Fact[] {
  try {
    return find();
  } catch (error) {
    work.warnings.push(`No ${what}: ${messageOf(error)}`);
    return [];
  }
}

export function symmetryFacts(work: Work, structure: Structure): Fact[] {
  if (!isCrystal(structure) || structure.atomCount > MAX_SYMMETRY_ATOMS) return [];
  return orWarning(work, "space group", () => {
    const { symbol, warnings } = spaceGroup(structure);
    work.warnings.push(...warnings);
    return [fact("Space group", symbol, "spaceGroup(structure).symbol")];
  });
}

/** @param code - The expression for the bands. */
export function gapFacts(
  work: Work,
  bands: Bands | undefined,
  code: string,
  spin?: "up" | "down",
): Fact[] {
  if (bands === undefined) return [];
  return orWarning(work, "band gap", () => {
    const options = { spin: spin && Number(spin === "down") };
    const gap = bandGap(bands, options);
    work.script.define("gap", call("bandGap", code, options));
    work.warnings.push(...gap.warnings);
    const kind = gap.metal ? "metal" : gap.direct ? "direct" : "indirect";
    return [
      fact(`Band gap (${spin ? `spin ${spin}, ` : ""}${kind})`, gap.energy, "gap.energy", 3, "eV"),
      fact(
        "Direct gap",
        gap.metal || gap.direct ? undefined : gap.directEnergy,
        "gap.directEnergy",
        3,
        "eV",
      ),
      fact("VBM", gap.vbm, "gap.vbm", 3, "eV"),
      fact("CBM", gap.cbm, "gap.cbm", 3, "eV"),
    ];
  });
}

export const verdict = (flag: boolean | undefined) =>
  flag === undefined ? undefined : flag ? "yes" : "no";
