// ACF.dat, BCF.dat and AVF.dat, column for column as the Henkelman group's program writes them.

import type { BaderResult } from "../bader/result.ts";
import { checkChoice } from "../core/errors.ts";
import { BOHR } from "../core/units.ts";
import { addScaled, type Vector3 } from "../core/vector.ts";

export interface BaderFileOptions {
  /** Of lengths and volumes: `angstrom` by default. That program writes `bohr` for a cube file. */
  readonly lengthUnit?: "angstrom" | "bohr" | undefined;
  /** Added to every position, in Å: a cube file's origin, to get back to that file's frame. */
  readonly origin?: Vector3 | undefined;
}

/**
 * ACF.dat: each atom's position, electrons, distance to its surface (0 if it has none) and volume.
 * pymatgen and ASE read it. Its column CHARGE is the number of electrons, not the net charge.
 * @example writeFileSync("ACF.dat", writeAcf(baderAnalysis(rho)))
 */
export function writeAcf(result: BaderResult, options: BaderFileOptions = {}): string {
  const { unit, place } = frameOf(options);
  const { atoms, vacuum, total } = result;
  const rule = ` ${"-".repeat(80)}`;
  const footer = (name: string, value: number) => `    ${name}:`.padEnd(24) + fixed(value, 15, 4);
  return textOf([
    "    #         X           Y           Z       CHARGE      MIN DIST   ATOMIC VOL",
    rule,
    ...atoms.map(({ cartesian, electrons, surfaceDistance = 0, volume }, atom) =>
      [
        whole(atom + 1),
        ...[...place(cartesian), electrons].map((value) => fixed(value, 12, 6)),
        ...[surfaceDistance / unit, volume / unit ** 3].map((value) => fixed(value, 13, 6)),
      ].join(""),
    ),
    rule,
    footer("VACUUM CHARGE", vacuum.electrons),
    footer("VACUUM VOLUME", vacuum.volume / unit ** 3),
    footer("NUMBER OF ELECTRONS", total.electrons),
  ]);
}

/** BCF.dat: each listed basin's maximum, electrons, atom and distance to that atom. */
export function writeBcf({ basins }: BaderResult, options: BaderFileOptions = {}): string {
  const { unit, place } = frameOf(options);
  const rule = `  ${"-".repeat(73)}`;
  return textOf([
    "    #         X           Y           Z        CHARGE     ATOM    DISTANCE",
    rule,
    ...basins.map(({ cartesian, electrons, atom, distance }, basin) =>
      [
        whole(basin + 1),
        ...[...place(cartesian), electrons].map((value) => fixed(value, 12, 4)),
        `   ${whole(atom + 1)}`,
        fixed(distance / unit, 12, 4),
      ].join(""),
    ),
    rule,
  ]);
}

/** AVF.dat: for each atom that has any, the numbers of its basins in BCF.dat. */
export function writeAvf({ atoms, basins }: BaderResult): string {
  const lists = atoms.map(() => "");
  basins.forEach(({ atom }, basin) => (lists[atom] += fixed(basin + 1, 5, 0)));
  const rule = `  ${"-".repeat(72)}`;
  return textOf([
    "   Atom                     Volume(s)",
    rule,
    ...lists.flatMap((list, atom) => (list ? [` ${whole(atom + 1)}   ...   ${list}`] : [])),
    rule,
  ]);
}

function frameOf({ lengthUnit = "angstrom", origin = [0, 0, 0] }: BaderFileOptions) {
  checkChoice("the unit of length", lengthUnit, ["angstrom", "bohr"]);
  const unit = lengthUnit === "bohr" ? BOHR : 1;
  const place = (cartesian: Vector3) => addScaled(cartesian, origin, 1).map((x) => x / unit);
  return { unit, place };
}

const whole = (value: number) => String(value).padStart(5);

/** Fortran's F format, but a number too wide for it keeps its digits and a blank before it. */
function fixed(value: number, width: number, decimals: number): string {
  return ` ${value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "")}`.padStart(width);
}

const textOf = (lines: readonly string[]) => `${lines.join("\n")}\n`;
