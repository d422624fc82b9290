import { element, isElementSymbol } from "../core/elements.ts";
import { BravaisError, checkArgument } from "../core/errors.ts";
import type { Structure } from "../structure/structure.ts";

/** In amu, by species or one for each atom. */
export type Masses = Readonly<Record<string, number>> | ArrayLike<number>;

const isList = (masses: Masses): masses is ArrayLike<number> => "length" in masses;

/** Each atom's mass in amu: that given, or else its `masses` property, or else its element's. */
export function massesOf({ species, properties }: Structure, given: Masses = {}): Float64Array {
  checkArgument(typeof given === "object", "masses go by species, or one for each atom");
  const stored = Object.hasOwn(properties, "masses") ? properties.masses : undefined;
  const bySpecies = new Map(isList(given) ? [] : Object.entries(given));
  for (const symbol of bySpecies.keys()) {
    const isKnown = species.includes(symbol) || isElementSymbol(symbol);
    checkArgument(isKnown, `a mass is given for ${symbol}, which is not in the structure`);
  }
  const standard = new Map(
    [...new Set(species)].filter(isElementSymbol).map((symbol) => [symbol, element(symbol).mass]),
  );
  const massOf = (symbol: string, atom: number) => {
    const mass = bySpecies.get(symbol) ?? stored?.[atom] ?? standard.get(symbol);
    if (mass !== undefined) return Number(mass);
    throw new BravaisError("missing-data", `${symbol} is no element, so its mass must be given`);
  };
  const masses = Float64Array.from(isList(given) ? given : species.map(massOf));
  checkArgument(
    masses.length === species.length,
    `${species.length} atoms need ${species.length} masses, not ${masses.length}`,
  );
  const wrong = masses.findIndex((mass) => !(mass > 0 && Number.isFinite(mass)));
  checkArgument(wrong < 0, `the mass of atom ${wrong + 1} must be above 0, not ${masses[wrong]}`);
  return masses;
}
