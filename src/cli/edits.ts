// The edits of `bravais structure`: for each option, how its text becomes a change of a structure.

import { InvalidArgumentError } from "commander";
import {
  BravaisError,
  addAtoms,
  addBoundarySites,
  addVacuum,
  applyStrain,
  buildSlab,
  constrainAtoms,
  joinStructures,
  mirror,
  permuteAxes,
  rattle,
  removeAtoms,
  rotate,
  sortAtoms,
  substituteAtoms,
  supercellMatrix,
  translate,
  wrapAtoms,
  type AtomOrder,
  type AtomSelection,
  type AxisFlags,
  type Matrix3,
  type Structure,
  type Vector3,
} from "../index.ts";
import { numbersOf, parseDirection, parseNumber, parseNumbers, parseVector } from "./options.ts";
import { readFrames } from "./structures.ts";

/** The options that tune an edit, wherever they stand in the command. */
export interface EditSettings {
  readonly axis?: "a" | "b" | "c";
  readonly side?: "top" | "bottom" | "both";
  readonly gap?: number;
  readonly maxStrain?: number;
  readonly layers?: number;
  readonly thickness?: number;
  readonly offset?: number;
  readonly seed?: number;
  readonly wavelength?: number;
  readonly tolerance?: number;
}

export type Edit = (
  structure: Structure,
  settings: EditSettings & { readonly vacuum?: number | undefined },
) => Structure | Promise<Structure>;

interface EditOption {
  readonly flags: string;
  readonly description: string;
  /** The settings that it reads. */
  readonly settings: readonly (keyof EditSettings)[];
  /** Throws at once if the text is malformed. */
  readonly parse: (text: string) => Edit;
}

function edit<T>(
  flags: string,
  description: string,
  parse: (text: string) => T,
  apply: (structure: Structure, value: T, settings: EditSettings) => ReturnType<Edit>,
  settings: EditOption["settings"] = [],
): EditOption {
  return {
    flags,
    description,
    settings,
    parse(text) {
      const value = parse(text);
      return (structure, given) => apply(structure, value, given);
    },
  };
}

const asText = (text: string) => text;
const symmetry = () => import("../symmetry.ts");

export function editOptions(): EditOption[] {
  return [
    edit(
      "--supercell <counts>",
      "2,2,1, or a matrix's nine numbers by rows",
      parseSize,
      (s, size) => s.supercell(size),
    ),
    edit("--basis <vectors>", "the supercell with these three vectors in Å", parseRows, (s, rows) =>
      s.supercell(supercellMatrix(s.lattice, rows)),
    ),
    edit(
      "--primitive",
      "the primitive cell",
      asText,
      async (s, _, { tolerance }) => (await symmetry()).primitiveCell(s, { tolerance }),
      ["tolerance"],
    ),
    edit(
      "--conventional",
      "the conventional cell",
      asText,
      async (s, _, { tolerance }) => (await symmetry()).conventionalCell(s, { tolerance }),
      ["tolerance"],
    ),
    edit(
      "--slab <hkl>",
      "a slab with 15 Å of vacuum, or that of a --vacuum right after it",
      parseMiller,
      buildSlab,
      ["layers", "thickness", "offset"],
    ),
    edit("--vacuum <Å>", "add vacuum, or take it away", parseNumber, addVacuum, ["axis", "side"]),
    edit(
      "--join <file>",
      "stack another structure on this one",
      asText,
      async (s, path, settings) => joinStructures(s, (await readFrames(path)).final, settings),
      ["axis", "gap", "maxStrain"],
    ),
    edit("--strain <ε>", "one number, xx,yy,zz or xx,yy,zz,yz,xz,xy", parseNumbers, (s, strain) =>
      applyStrain(s, strain.length === 1 ? strain[0] : strain),
    ),
    edit(
      "--rotate <axis=degrees>",
      "z=30, a=90 or 1,1,1=120",
      (text) => pair(text, "z=30", parseDirection, parseNumber),
      (s, [axis, angle]) => rotate(s, axis, angle),
    ),
    edit("--translate <x,y,z>", "move the atoms, in Å", parseVector, (s, by) => translate(s, by)),
    edit("--shift <a,b,c>", "move the atoms, in fractions of the cell", parseVector, (s, by) =>
      translate(s, by, { coordinates: "fractional" }),
    ),
    edit("--mirror <axis>", "reflect along a, b or c", asText, (s, axis) => mirror(s, axis as "a")),
    edit("--permute <order>", "the axes that become a, b and c, as bca", asText, (s, order) =>
      permuteAxes(s, order as "abc"),
    ),
    edit("--wrap", "move the atoms into the cell", asText, wrapAtoms),
    edit("--boundary", "repeat the atoms on the cell's faces, for drawing", asText, (s) =>
      addBoundarySites(s),
    ),
    edit(
      "--add <symbol=a,b,c>",
      "add an atom at fractional coordinates",
      (text) => pair(text, "H=0,0,0.8", asText, parseVector),
      (s, [symbol, fractional]) => addAtoms(s, { species: [symbol], fractional }),
    ),
    edit("--remove <atoms>", "remove atoms", parseAtoms, removeAtoms),
    edit(
      "--substitute <atoms=symbol>",
      "make atoms another element",
      (text) => pair(text, "1:4=Ge", parseAtoms, asText),
      (s, [atoms, symbol]) => substituteAtoms(s, atoms, symbol),
    ),
    edit("--ordered", "fill each shared or partly empty site with its main element", asText, (s) =>
      s.with({ occupancies: undefined }),
    ),
    edit("--sort <by>", "species, symbol, atomicNumber, an axis, or O,Ti", parseOrder, sortAtoms),
    edit(
      "--fix <atoms>",
      "fix atoms, or with =TTF some axes",
      parseConstraint,
      (s, [atoms, free]) => constrainAtoms(s, atoms, free),
    ),
    edit("--rattle <Å>", "displace the atoms at random", parseNumber, rattle, [
      "seed",
      "wavelength",
    ]),
  ];
}

/** Splits at the last equals sign, since a region of atoms has its own. */
function pair<A, B>(
  text: string,
  example: string,
  parseLeft: (text: string) => A,
  parseRight: (text: string) => B,
): [A, B] {
  const match = /^(.+)=(.+)$/.exec(text);
  if (!match) throw new InvalidArgumentError(`Write it as ${example}.`);
  return [parseLeft(match[1].trim()), parseRight(match[2].trim())];
}

function parseRows(text: string): Matrix3 {
  const numbers = numbersOf(9)(text);
  const row = (at: number): Vector3 => [numbers[at], numbers[at + 1], numbers[at + 2]];
  return [row(0), row(3), row(6)];
}

export function parseSize(text: string): Vector3 | Matrix3 {
  const list = text.replace(/[x×]/gi, ",");
  return parseNumbers(list).length > 3 ? parseRows(list) : parseVector(list);
}

/** With commas, or as the three digits of `1-10`. */
function parseMiller(text: string): Vector3 {
  return parseVector(/^(-?\d){3}$/.test(text) ? text.replace(/\d(?!$)/g, "$&,") : text);
}

/** A selection such as `O,1:4`, or a region such as `c=0:0.3,x=1:4`. */
function parseAtoms(text: string): AtomSelection {
  if (!text.includes("=")) return text;
  const ranges = text.split(",").map((range) => {
    const match = /^\s*([abcxyz])\s*=(.*):(.*)$/.exec(range);
    if (!match) throw new InvalidArgumentError("Write a region as c=0:0.3 or z=2.5:8.");
    const [, axis, from, to] = match;
    return [axis, [from ? parseNumber(from) : -Infinity, to ? parseNumber(to) : Infinity]] as const;
  });
  return Object.fromEntries(ranges);
}

function parseConstraint(text: string): [AtomSelection, AxisFlags | false] {
  const match = /^(.+)=([tf])([tf])([tf])$/i.exec(text);
  if (!match) return [parseAtoms(text), false];
  const isFree = (group: number) => match[group].toUpperCase() === "T";
  return [parseAtoms(match[1]), [isFree(2), isFree(3), isFree(4)]];
}

function parseOrder(text: string): AtomOrder {
  return /^[A-Z]/.test(text) ? text.split(/[\s,]+/) : (text as AtomOrder);
}

/** One edit as it was typed. */
export interface EditStep {
  readonly option: EditOption;
  readonly name: string;
  readonly text: string;
  readonly apply: Edit;
  readonly vacuum?: number;
}

/** A `--vacuum` right after a `--slab` is that slab's, and no edit of its own. */
export function withStep(steps: readonly EditStep[], step: EditStep): EditStep[] {
  const last = steps.at(-1);
  if (step.name !== "vacuum" || last?.name !== "slab" || last.vacuum !== undefined)
    return [...steps, step];
  return [...steps.slice(0, -1), { ...last, vacuum: parseNumber(step.text) }];
}

export async function applyEdits(
  start: Structure,
  steps: readonly EditStep[],
  settings: EditSettings,
): Promise<Structure> {
  let structure = start;
  for (const { name, text, apply, vacuum } of steps) {
    try {
      structure = await apply(structure, { ...settings, vacuum });
    } catch (error) {
      if (!(error instanceof BravaisError)) throw error;
      throw new BravaisError(error.code, `${`--${name} ${text}`.trim()}: ${error.message}`);
    }
  }
  return structure;
}
