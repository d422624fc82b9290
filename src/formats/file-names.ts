// What a file's name says about it.

import type { GridKind } from "../grid/components.ts";

/** A format that can be read. Later releases may add more. */
// prettier-ignore
export type FileFormat =
  | "vasprun" | "vaspout" | "outcar" | "oszicar" | "eigenval" | "doscar" | "procar"
  | "poscar" | "xdatcar" | "cif" | "xyz" | "extxyz"
  | "incar" | "kpoints" | "potcar"
  | "ml-ab" | "ml-logfile" | "milady-database" | "milady-poscar"
  | "vasp-grid" | "cube" | "xsf" | "gulp" | "json";

const GRID_NAMES: readonly (readonly [RegExp, GridKind])[] = [
  [/locpot/i, "potential"],
  [/elfcar/i, "elf"],
  [/taucar/i, "energy-density"],
  [/chgcar|aeccar|parchg|(^|[^a-z])chg(diff|sum)?($|[^a-z])/i, "density"],
];

/** An ending counts before a word within the name, so `POSCAR.cif` is a CIF. */
const FORMAT_NAMES: readonly (readonly [RegExp, FileFormat])[] = [
  [/\.cube?$/i, "cube"],
  [/\.xsf$/i, "xsf"],
  [/\.(gout|got)$/i, "gulp"],
  [/\.cif$/i, "cif"],
  [/\.extxyz$/i, "extxyz"],
  [/\.xyz$/i, "xyz"],
  [/\.h5$/i, "vaspout"],
  [/vasprun.*\.xml/i, "vasprun"],
  [/(^|[^a-z])ML_AB/i, "ml-ab"],
  [/ML_LOGFILE/i, "ml-logfile"],
  [/db_model.*\.in$/i, "milady-database"],
  [/poscar|contcar/i, "poscar"],
  [/xdatcar/i, "xdatcar"],
  [/outcar/i, "outcar"],
  [/oszicar/i, "oszicar"],
  [/eigenval/i, "eigenval"],
  [/doscar/i, "doscar"],
  [/procar/i, "procar"],
  [/potcar/i, "potcar"],
  [/incar/i, "incar"],
  [/kpoints|ibzkpt/i, "kpoints"],
];

function baseName(name: string | undefined): string {
  return name?.split(/[\\/]/).at(-1)?.replace(/\.gz$/i, "") ?? "";
}

/** From names such as `CHGCAR_sum`, `slab.locpot` or `ELFCAR.gz`. */
export function gridKindOfName(name: string | undefined): GridKind | undefined {
  return GRID_NAMES.find(([pattern]) => pattern.test(baseName(name)))?.[1];
}

/** The format that a name such as `slab.vasp`, `POSCAR.relaxed` or `out.cif.gz` stands for, if any. */
export function formatOfName(name: string | undefined): FileFormat | undefined {
  const base = baseName(name);
  if (/\.json$/i.test(base)) return "json";
  const format = FORMAT_NAMES.find(([pattern]) => pattern.test(base))?.[1];
  if (format === undefined && gridKindOfName(base)) return "vasp-grid";
  return format ?? (/\.vasp$/i.test(base) ? "poscar" : undefined);
}
