import type { Tags } from "../vasprun/vasprun.ts";
import { logicals, type TagValue } from "../xml/value.ts";
import type { Hdf5File } from "./file.ts";

const GROUP = "input/incar";

/** Logical tags begin with L, but for a few; and a few that begin with L are integers. */
const LOGICAL_NAME = /^(ML_)?L(?!ORBIT$|MAX|DAU(TYPE|L|PRINT)$)|^(ADDGRID|GGA_COMPAT|KGAMMA)$/;

/** The tags that the user set. Logicals are stored as integers, and are told by the INCAR's text. */
export function incarOf(file: Hdf5File): Tags {
  const typed = typedWords(file.text("original/incar/content") ?? "");
  const valuesOf = (name: string) => {
    const path = `${GROUP}/${name}`;
    const kind = file.kind(path);
    if (kind === undefined) return undefined;
    if (kind === "text") return file.texts(path);
    const numbers = [...(file.numbers(path) ?? [])];
    const word = typed.get(name.toUpperCase());
    const isLogical = word
      ? logicals(word) !== undefined
      : LOGICAL_NAME.test(name.toUpperCase()) && numbers.every((value) => Math.abs(value) <= 1);
    return kind === "integer" && isLogical ? numbers.map((value) => value !== 0) : numbers;
  };
  return Object.fromEntries(
    file.names(GROUP).flatMap((name): [string, TagValue][] => {
      const values = valuesOf(name);
      return values ? [[name.toUpperCase(), values.length === 1 ? values[0] : values]] : [];
    }),
  );
}

/** The first word after each `TAG =`, without a count of repeats. */
function typedWords(text: string): Map<string, string> {
  const statements = text
    .replace(/[#!].*/g, "")
    .matchAll(/\b(\w+)[ \t]*=[ \t]*(?:\d+\*)?([^\s;,]+)/g);
  return new Map([...statements].reverse().map(([, name, word]) => [name.toUpperCase(), word]));
}
