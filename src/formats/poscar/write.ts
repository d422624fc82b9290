import { checkArgument, checkChoice } from "../../core/errors.ts";
import { vectorAt, type Vector3 } from "../../core/vector.ts";
import type { Structure } from "../../structure/structure.ts";

export interface WritePoscarOptions {
  /** `fractional` (VASP's `Direct`) by default. */
  readonly coordinates?: "fractional" | "cartesian" | undefined;
}

/**
 * Writes a structure as a POSCAR, with its selective dynamics, velocities and restart data. Atoms
 * keep their order, so the POTCAR needs one entry for each of `structure.speciesGroups`. A
 * structure of placeholders (`X1`, `X2`) is written without symbols, as VASP 4 did.
 * @example writeFileSync("POSCAR", writePoscar(structure.supercell([2, 2, 2])))
 */
export function writePoscar(structure: Structure, options: WritePoscarOptions = {}): string {
  const { coordinates = "fractional" } = options;
  checkChoice("the option coordinates", coordinates, ["fractional", "cartesian"]);
  return poscarText(structure, coordinates, { lattice: formatVector, position: formatVector });
}

/**
 * The POSCAR at the top of a grid file. Fortran programs such as Henkelman's read it by VASP's
 * columns, 3F13.6 and 3F10.6, and take wider numbers for other numbers without complaint.
 */
export function writeGridHeader(structure: Structure): string {
  const bare = { selectiveDynamics: undefined, velocities: undefined, restart: undefined };
  const formats = { lattice: inColumns(13), position: inColumns(10) };
  return poscarText(structure.with(bare), "fractional", formats);
}

type VectorFormat = (vector: Vector3) => string;

function poscarText(
  structure: Structure,
  coordinates: "fractional" | "cartesian",
  formats: { readonly lattice: VectorFormat; readonly position: VectorFormat },
): string {
  const { speciesGroups, selectiveDynamics } = structure;
  checkArgument(structure.atomCount > 0, "a POSCAR needs at least one atom");
  checkArgument(
    structure.occupancies === undefined,
    "a POSCAR cannot hold shared or partly empty sites; order them, or keep each site's main " +
      "element with structure.with({ occupancies: undefined })",
  );
  for (const { symbol } of speciesGroups) {
    checkArgument(
      /^[a-z][^\s#!,]*$/i.test(symbol),
      `${JSON.stringify(symbol)} cannot be a species in a POSCAR`,
    );
  }
  const unnamed = speciesGroups.every(({ symbol }, type) => symbol === `X${type + 1}`);
  const flags = (atom: number) =>
    selectiveDynamics?.[atom].map((free) => (free ? "   T" : "   F")).join("") ?? "";
  const lines = [
    structure.title.replace(/\p{Cc}+/gu, " ").trim() || structure.formula,
    "   1.0",
    ...structure.lattice.matrix.map(formats.lattice),
    ...(unnamed ? [] : [speciesGroups.map(({ symbol }) => ` ${symbol.padStart(5)}`).join("")]),
    speciesGroups.map(({ count }) => ` ${String(count).padStart(5)}`).join(""),
    ...(selectiveDynamics ? ["Selective dynamics"] : []),
    coordinates === "cartesian" ? "Cartesian" : "Direct",
    ...vectorsIn(structure[coordinates]).map((row, atom) => formats.position(row) + flags(atom)),
    ...dynamicsLines(structure),
  ];
  return `${lines.join("\n")}\n`;
}

function dynamicsLines({ velocities, restart = {} }: Structure): string[] {
  const { lattice, directVelocities, predictorCorrector } = restart;
  const atomVelocities = velocities ?? directVelocities;
  return [
    ...(lattice ? ["Lattice velocities and vectors", `   ${lattice.state}`] : []),
    ...(lattice ? [...lattice.velocities, ...lattice.vectors].map(formatVector) : []),
    ...(atomVelocities
      ? [velocities ? "" : "Direct", ...vectorsIn(atomVelocities).map(formatVector)]
      : []),
    ...(atomVelocities && predictorCorrector ? ["", predictorCorrector] : []),
  ];
}

function vectorsIn(flat: Float64Array): Vector3[] {
  return Array.from({ length: flat.length / 3 }, (_, atom) => vectorAt(flat, atom));
}

function formatVector(vector: Vector3): string {
  checkArgument(vector.every(Number.isFinite), `cannot write [${vector.join(", ")}] to a POSCAR`);
  return vector.map((value) => ` ${value.toFixed(16).padStart(21)}`).join("");
}

/** With as many decimals as leave a blank before each number. */
function inColumns(width: number): VectorFormat {
  const format = (value: number) => {
    let decimals = width - 3;
    while (decimals > 1 && value.toFixed(decimals).length >= width) decimals--;
    return ` ${value.toFixed(decimals)}`.padStart(width);
  };
  return (vector) => vector.map(format).join("");
}
