// Quantities with units. mathjs's own units need its whole package, so only its parser is used.

import { BravaisError } from "../core/errors.ts";
import { suggest } from "../core/suggest.ts";
import { AMU_VELOCITY_SQUARED, BOHR, BOLTZMANN, GIGAPASCAL, HARTREE } from "../core/units.ts";
import { formulaError, parseFormula, type Expression } from "./syntax.ts";

/** A number of Åᵃ eVᵇ fsᶜ Kᵈ. */
interface Quantity {
  readonly value: number;
  readonly powers: readonly number[];
}

/** In eV, and a count; both exact in the SI. */
const JOULE = 1 / 1.602176634e-19;
const AVOGADRO = 6.02214076e23;

const PREFIXES = {
  f: 1e-15,
  p: 1e-12,
  n: 1e-9,
  μ: 1e-6,
  u: 1e-6,
  m: 1e-3,
  c: 1e-2,
  k: 1e3,
  M: 1e6,
  G: 1e9,
  T: 1e12,
};

function knownUnits(): { plain: string[]; all: Map<string, Quantity> } {
  const of = (powers: number[]) => (value: number) => ({ value, powers });
  const [length, energy, time] = [of([1, 0, 0, 0]), of([0, 1, 0, 0]), of([0, 0, 1, 0])];
  const [pressure, mass] = [of([-3, 1, 0, 0]), of([-2, 1, 2, 0])];
  const prefixed = {
    ...{ m: length(1e10), s: time(1e15), Hz: of([0, 0, -1, 0])(1e-15), K: of([0, 0, 0, 1])(1) },
    ...{ eV: energy(1), J: energy(JOULE), cal: energy(4.184 * JOULE), Ry: energy(HARTREE / 2) },
    ...{ Ha: energy(HARTREE), N: of([-1, 1, 0, 0])(JOULE / 1e10) },
    ...{ Pa: pressure(GIGAPASCAL / 1e9), bar: pressure(GIGAPASCAL / 1e4) },
    g: mass(AMU_VELOCITY_SQUARED / 1.6605390666e-24),
  };
  const others = {
    ...{ Å: length(1), angstrom: length(1), bohr: length(BOHR), hartree: energy(HARTREE) },
    ...{ atm: pressure(1.01325e-4 * GIGAPASCAL), amu: mass(AMU_VELOCITY_SQUARED) },
    ...{ mol: of([0, 0, 0, 0])(AVOGADRO), k_B: of([0, 1, 0, -1])(BOLTZMANN) },
  };
  const all = new Map(Object.entries({ ...prefixed, ...others }));
  const plain = [...all.keys()];
  for (const [name, { value, powers }] of Object.entries(prefixed)) {
    for (const [prefix, factor] of Object.entries(PREFIXES))
      all.set(prefix + name, { value: factor * value, powers });
  }
  return { plain, all };
}

const isAlike = (a: Quantity, b: Quantity) =>
  a.powers.every((power, i) => Math.abs(power - b.powers[i]) < 1e-9);

const pure = (value: number): Quantity => ({ value, powers: [0, 0, 0, 0] });

function quantityOf(text: string): Quantity {
  const { plain, all } = knownUnits();
  const work = (part: Expression): Quantity => {
    if (typeof part === "number") return pure(part);
    if ("name" in part) {
      const unit = part.part === undefined ? all.get(part.name) : undefined;
      if (unit) return unit;
      throw formulaError(
        text,
        `"${part.name}" is no unit. ${suggest(part.name, plain)}, most with prefixes`,
      );
    }
    const operands = part.operands.map(work);
    const [x, y = x, z = x] = operands;
    const value = part.operation.apply(x.value, y.value, z.value);
    const scaled = (own: number, other = 0) => ({
      value,
      powers: x.powers.map((power, i) => own * power + other * y.powers[i]),
    });
    const { units } = part.operation;
    if (units === "product" || units === "quotient") return scaled(1, units === "product" ? 1 : -1);
    if (units === "root") return scaled(1 / 2);
    if (units === "power" && isAlike(y, pure(1))) return scaled(y.value);
    if (operands.every((operand) => isAlike(operand, units === "same" ? x : pure(1))))
      return scaled(1);
    throw formulaError(text, "the units do not go together");
  };
  // Superscripts become powers; then the ångström and micro signs become their letters.
  const typed =
    typeof text === "string"
      ? text
          .replace(/⁻?[⁰¹²³⁴-⁹]+/g, "^($&)")
          .normalize("NFKC")
          .replaceAll("·", " ")
      : text;
  return work(parseFormula(typed, new Map([["pi", Math.PI]])));
}

/**
 * A quantity as a number of another unit. Units of length, energy, time, temperature, mass, force,
 * frequency and pressure are known, with SI prefixes; `mol` is Avogadro's number and `k_B` is
 * Boltzmann's constant.
 * @param quantity - Any arithmetic of numbers and units. A bare number is not taken to be in `unit`.
 * @example parseQuantity("2 GPa", "eV/Å^3") // 0.012483…
 */
export function parseQuantity(quantity: string, unit: string): number {
  const [given, wanted] = [quantityOf(quantity), quantityOf(unit)];
  if (!isAlike(given, wanted))
    throw new BravaisError("incompatible", `"${quantity}" cannot be given in ${unit}`);
  const value = given.value / wanted.value;
  if (Number.isFinite(value)) return value;
  throw formulaError(quantity, `the value is ${value}`);
}
