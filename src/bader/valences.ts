import { checkArgument } from "../core/errors.ts";
import type { Structure } from "../structure/structure.ts";

/** Valence electrons (ZVAL in the POTCAR): one number for each atom, or by symbol. */
export type Valences = readonly number[] | Readonly<Record<string, number>>;

export function valencesByAtom(valences: Valences, { species }: Structure): readonly number[] {
  checkArgument(typeof valences === "object", "valences are numbers by symbol or by atom");
  if (isList(valences)) {
    checkArgument(
      valences.length === species.length,
      `${species.length} atoms need ${species.length} valences, not ${valences.length}`,
    );
  }
  return species.map((symbol, atom) => {
    const valence = isList(valences) ? valences[atom] : valences[symbol];
    checkArgument(
      Number.isFinite(valence) && valence >= 0,
      `no valence (ZVAL) is given for ${symbol}`,
    );
    return valence;
  });
}

function isList(valences: Valences): valences is readonly number[] {
  return "length" in valences;
}
