// Structured cloning keeps neither an error's class nor its fields, so they travel as plain data.

import { BravaisError, ParseError } from "../core/errors.ts";
import { DynamicsError } from "../dynamics/md/error.ts";

export interface PackedError {
  readonly name: string;
  readonly message: string;
  readonly stack: string | undefined;
  readonly fields: object;
}

export function packError(thrown: unknown): PackedError {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  const { name, message, stack } = error;
  const plain = Object.entries(error).filter(([, value]) => Object(value) !== value);
  return { name, message, stack, fields: Object.fromEntries(plain) };
}

export function unpackError({ name, message, stack, fields }: PackedError): Error {
  const classes = { BravaisError, ParseError, DynamicsError, RangeError, TypeError };
  const kind = Object.entries(classes).find(([known]) => known === name)?.[1] ?? Error;
  const error = Object.assign(Reflect.construct(Error, [message], kind), fields);
  if (error.name !== name) error.name = name;
  if (stack !== undefined) error.stack = stack;
  return error;
}
