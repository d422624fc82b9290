// Checks on what a server sent, which can be anything.

import { BravaisError } from "../../core/errors.ts";
import { vectorAt, type Vector3 } from "../../core/vector.ts";

export type JsonObject = Readonly<Partial<Record<string, unknown>>>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** For a part that is optional: anything but an object has no members. */
export function membersOf(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

/** For a part that is optional: anything but a list has no items. */
export function itemsOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function isMissing(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

export function malformed(what: string, expected: string): BravaisError {
  return new BravaisError("malformed", `${what} is not ${expected}`);
}

export function asList(value: unknown, what: string, length?: number): readonly unknown[] {
  if (Array.isArray(value) && value.length === (length ?? value.length)) return value;
  throw malformed(what, length === undefined ? "a list" : `a list of ${length}`);
}

export function asText(value: unknown, what: string): string {
  if (typeof value === "string" && value !== "") return value;
  throw malformed(what, "a text");
}

/** An occupancy or a probability. Experimental ones can exceed 1. */
export function asShare(value: unknown, what: string): number {
  if (typeof value === "number" && value >= 0 && value < Infinity) return value;
  throw malformed(what, "a number from 0 up");
}

export function asVector(value: unknown, what: string): Vector3 {
  const items = itemsOf(value);
  if (items.length === 3 && items.every(Number.isFinite)) return vectorAt(items as number[], 0);
  throw malformed(what, "three numbers");
}
