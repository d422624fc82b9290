import { BravaisError } from "./errors.ts";

/** The most numbers in one array: 8 GiB, or a grid of 1024³ points. */
export const MAX_ARRAY_LENGTH = 2 ** 30;

/** The most atoms in a structure. */
export const MAX_ATOMS = 10_000_000;

/** Allocates an array whose length comes from outside, turning failure into a clear error. */
export function allocate(
  length: number,
  what: string,
  create = (length: number): Float64Array => new Float64Array(length),
): Float64Array {
  const refuse = (reason: string) =>
    new BravaisError("too-large", `${what} needs ${length} numbers, more than ${reason}`);
  if (length > MAX_ARRAY_LENGTH) throw refuse(`the limit of ${MAX_ARRAY_LENGTH}`);
  try {
    return create(length);
  } catch {
    throw refuse("this runtime can allocate");
  }
}
