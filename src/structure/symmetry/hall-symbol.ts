// S. R. Hall, Acta Cryst. A37, 517 (1981); International Tables, volume B, appendix A1.4.2.

import { determinant, inverse, matrixFrom, multiply, type Matrix3 } from "../../core/matrix.ts";
import { addScaled, scale, vectorFrom, type Vector3 } from "../../core/vector.ts";
import {
  applyOperation,
  compose,
  diagonal,
  generateGroup,
  parseOperation,
  type SymmetryOperation,
} from "./operations.ts";

type Table<T> = Readonly<Record<string, T | undefined>>;

/** In twelfths of the cell, as are the translations. */
// prettier-ignore
const CENTRINGS: Table<readonly Vector3[]> = {
  p: [], a: [[0, 6, 6]], b: [[6, 0, 6]], c: [[6, 6, 0]], i: [[6, 6, 6]],
  r: [[8, 4, 4]], s: [[4, 4, 8]], t: [[4, 8, 4]], f: [[0, 6, 6], [6, 0, 6]],
};

// prettier-ignore
const TRANSLATIONS: Table<Vector3> = {
  a: [6, 0, 0], b: [0, 6, 0], c: [0, 0, 6], n: [6, 6, 6],
  u: [3, 0, 0], v: [0, 3, 0], w: [0, 0, 3], d: [3, 3, 3],
};

/** About c, about the face diagonals across c, and about the body diagonal. */
const ROTATIONS: Table<string> = {
  "1": "x,y,z",
  "2": "-x,-y,z",
  "3": "-y,x-y,z",
  "4": "-y,x,z",
  "6": "x-y,x,z",
  "2'": "-y,-x,-z",
  '2"': "y,x,-z",
  "3*": "z,x,y",
};

/** Four times Fm-3m, for a cell that a change of basis has enlarged. */
const MAX_OPERATIONS = 768;

/** All operations of the group with a Hall symbol such as `-P 2ybc`; undefined if it is none. */
export function hallOperations(symbol: string): SymmetryOperation[] | undefined {
  const text = symbol.toLowerCase().replaceAll("_", " ").replaceAll("=", '"').trim();
  const match = /^(-?)\s*([a-z])\s+([^()]+)(?:\(([^()]+)\))?$/.exec(text);
  if (match === null) return undefined;
  const [, minus, letter, matrices, change = "x,y,z"] = match;
  const centrings = CENTRINGS[letter]?.map((twelfths) => scale(twelfths, 1 / 12));
  const rotations = parseMatrices(matrices.trim().split(/\s+/));
  const basis = parseChange(change);
  if (!centrings || !rotations || !basis) return undefined;
  const generators: SymmetryOperation[] = [
    ...rotations,
    { rotation: diagonal(minus ? -1 : 1), translation: [0, 0, 0] },
    ...[...centrings, ...diagonal(1)].map((translation) => ({
      rotation: diagonal(1),
      translation,
    })),
  ];
  const changed = generators.map((generator) => compose(basis, compose(generator, invert(basis))));
  const isWhole = changed.every(({ rotation }) => rotation.flat().every(Number.isInteger));
  return isWhole ? generateGroup(changed, MAX_OPERATIONS) : undefined;
}

function parseMatrices(symbols: readonly string[]): SymmetryOperation[] | undefined {
  const operations: SymmetryOperation[] = [];
  let previous = { order: "", axis: 2 };
  for (const [place, symbol] of symbols.entries()) {
    const match = /^(-?)([12346])([1-5]?)([xyz]?)(['"*]?)([abcnuvwd]*)$/.exec(symbol);
    if (match === null) return undefined;
    const [, minus, order, screw, letter, mark, shifts] = match;
    const direction = letter + mark || defaultDirection(place, order, previous.order);
    // A face diagonal lies across the axis before it.
    const axis = /^[xyz]/.test(direction) ? "xyz".indexOf(direction[0]) : previous.axis;
    const aboutC = parseOperation(ROTATIONS[order + direction.replace(/[xyz]/, "")] ?? "");
    if (aboutC === undefined) return undefined;
    let translation = vectorFrom((i) => (i === axis ? Number(screw) / Number(order) : 0));
    for (const shift of shifts) {
      translation = addScaled(translation, TRANSLATIONS[shift] ?? [0, 0, 0], 1 / 12);
    }
    const rotation = multiply(diagonal(minus ? -1 : 1), aboutAxis(aboutC.rotation, axis));
    operations.push({ rotation, translation });
    previous = { order, axis };
  }
  return operations;
}

function defaultDirection(place: number, order: string, previousOrder: string): string {
  if (place === 1 && order === "2") return "24".includes(previousOrder) ? "x" : "'";
  return place === 2 && order === "3" ? "*" : "z";
}

/** Cycles the axes so that the given one takes the place of c. */
function aboutAxis(aboutC: Matrix3, axis: number): Matrix3 {
  const cycled = (index: number) => (index + 2 - axis) % 3;
  return matrixFrom((i) => vectorFrom((j) => aboutC[cycled(i)][cycled(j)]));
}

/** A triplet, or a shift of the origin in twelfths. */
function parseChange(text: string): SymmetryOperation | undefined {
  const shifts = text.trim().split(/\s+/);
  const triplet = shifts.map((shift, i) => `${shift}/12+${"xyz".charAt(i)}`).join();
  const change = parseOperation(text.includes(",") ? text : triplet);
  return change && determinant(change.rotation) !== 0 ? change : undefined;
}

function invert({ rotation, translation }: SymmetryOperation): SymmetryOperation {
  const back: SymmetryOperation = { rotation: inverse(rotation), translation: [0, 0, 0] };
  return { ...back, translation: scale(applyOperation(back, translation), -1) };
}
