import { checkArgument, checkChoice } from "../../core/errors.ts";
import { vectorAt } from "../../core/vector.ts";
import { joinBlocks, printExponential, printFixed } from "../text/write.ts";
import {
  MOMENT_COLUMN,
  OLDER_MOMENT_COLUMN,
  OLDER_PROGRAM,
  type ExtxyzFrameData,
} from "../xyz/frame.ts";
import { formatValue } from "../xyz/pairs.ts";
import { writeExtxyz } from "../xyz/write.ts";

export interface MagneticExtxyzOptions {
  /**
   * `magesty` (the default) and `magesty-older` have `energy_free`, `energy_zero` and six stresses
   * with VASP's sign. `ase` has `free_energy`, `energy` and nine stresses with tension positive.
   */
  readonly layout?: "magesty" | "magesty-older" | "ase" | undefined;
}

const PROPERTIES = [
  ["rwigs", 1],
  [MOMENT_COLUMN, 3],
  ["magmom_raw", 3],
  ["constr_field", 3],
] as const;

/**
 * Writes frames from `magneticFrame` as extended XYZ. `parseExtxyz` reads every layout back.
 * Magesty's layouts hold only Magesty's columns and keys.
 * @example writeMagneticExtxyz(frames, { layout: "ase" })
 */
export function writeMagneticExtxyz(
  frames: ExtxyzFrameData | Iterable<ExtxyzFrameData>,
  { layout = "magesty" }: MagneticExtxyzOptions = {},
): string {
  checkChoice("the layout", layout, ["magesty", "magesty-older", "ase"]);
  if (layout === "ase") return writeExtxyz(frames);
  const list = Symbol.iterator in frames ? frames : [frames];
  return joinBlocks(Array.from(list, (frame) => frameText(frame, layout === "magesty-older")));
}

function frameText(frame: ExtxyzFrameData, isOlder: boolean): string {
  const { structure, energy, freeEnergy, forces, stress } = frame;
  const { species, cartesian, lattice, periodic } = structure;
  checkArgument(
    energy !== undefined && freeEnergy !== undefined && forces?.length === cartesian.length,
    "Magesty's layout needs the energy, the free energy and the forces",
  );
  checkArgument(!stress || stress.length === 6, "a stress needs six numbers: xx yy zz yz xz xy");
  const properties = new Map(Object.entries(structure.properties));
  const columns = [
    { name: "pos", width: 3, rows: species.map((_, atom) => vectorAt(cartesian, atom)) },
    { name: "forces", width: 3, rows: species.map((_, atom) => vectorAt(forces, atom)) },
    ...PROPERTIES.flatMap(([key, width]) => {
      const rows = properties.get(key)?.map((value) => [value].flat().map(Number));
      const name = isOlder && key === MOMENT_COLUMN ? OLDER_MOMENT_COLUMN : key;
      return rows ? { name, width, rows } : [];
    }),
  ];
  for (const { name, width, rows } of columns) {
    const isWhole = rows.every((row) => row.length === width && row.every(Number.isFinite));
    checkArgument(isWhole, `${name} needs ${width} finite numbers for each atom`);
  }
  const { keys, comment } = originOf(frame, isOlder);
  const header = Object.entries({
    Lattice: `"${lattice.matrix.flat().map(decimal).join(" ")}"`,
    Properties: `species:S:1:${columns.map(({ name, width }) => `${name}:R:${width}`).join(":")}`,
    pbc: `"${periodic.map((flag) => (flag ? "T" : "F")).join(" ")}"`,
    code: keys.code,
    version: keys.version,
    energy_free: decimal(freeEnergy),
    energy_zero: decimal(energy),
    soc: keys.soc,
    converged: keys.converged,
    stress: stress && `"${Array.from(stress, (value) => printExponential(-value, 6)).join(" ")}"`,
    comment: comment ? formatValue(comment) : undefined,
  }).flatMap(([key, text]) => (text === undefined ? [] : `${key}=${text}`));
  const lines = species.map((symbol, atom) => {
    const numbers = columns.flatMap(({ rows }) => rows[atom].map(decimal));
    return `${symbol} ${numbers.map((text) => text.replace(/^\d/, " $&")).join(" ")}\n`;
  });
  return `${species.length}\n${header.join(" ")}\n${lines.join("")}`;
}

const decimal = (value: number) => printFixed(value, 10);

/**
 * The older layout has none of these keys, and the version at the start of its comment. Either must
 * name VASP, which is how a reader knows the sign of the stress.
 */
function originOf({ structure, info = {} }: ExtxyzFrameData, isOlder: boolean) {
  const older = OLDER_PROGRAM.exec(structure.title);
  const settings = structure.title.slice(older?.[0].length ?? 0);
  const known: typeof info = { code: "VASP", version: older?.at(1), ...info };
  checkArgument(known.code === "VASP", `Magesty's layout is for VASP, not ${String(known.code)}`);
  const keys: Partial<Record<string, string>> = {};
  if (isOlder) {
    const version = /^\d[^,]*/.exec(String(known.version))?.[0] ?? "";
    return { keys, comment: [`VASP${version}`, settings].filter(Boolean).join(", ") };
  }
  for (const key of ["code", "version", "soc", "converged"]) {
    const value = known[key];
    if (value !== undefined) keys[key] = formatValue(value);
  }
  return { keys, comment: settings };
}
