// MAISE's `setup`: a flag in the first four columns, then its value. The last line of a flag counts.

import { refuse } from "../options.ts";

export interface Setup {
  text(flag: string): string | undefined;
  /** The flag is required if there is no fallback. */
  number(flag: string, fallback?: number): number;
  /** What the flag's value stands for. */
  choice<T>(flag: string, meanings: Readonly<Record<number, T>>, fallback?: number): T;
}

export function parseSetup(bytes: Uint8Array): Setup {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  const lines = new TextDecoder(encoding).decode(bytes).matchAll(/^([A-Z]{4})[ \t]+(\S+)/gm);
  const values = new Map([...lines].map(([, flag, value]) => [flag, value]));
  function number(flag: string, fallback?: number): number {
    const text = values.get(flag);
    if (text === undefined) return fallback ?? refuse(`setup lacks ${flag}`);
    return Number.isFinite(+text) ? +text : refuse(`${flag} in setup is "${text}", not a number`);
  }
  return {
    text: (flag) => values.get(flag),
    number,
    choice(flag, meanings, fallback) {
      const value = number(flag, fallback);
      if (value in meanings) return meanings[value];
      return refuse(`${flag} ${value} is not supported; use ${Object.keys(meanings).join(", ")}`);
    },
  };
}
