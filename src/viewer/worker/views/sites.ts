// What the Bader and BadELF views share.

import type { Structure, Vector3 } from "../../../index.ts";
import type { Cell, Fact, KnownFile, Table, Target } from "../../messages.ts";
import { lookUp } from "../context.ts";
import { gridFiles } from "../read.ts";
import { fact, type Work } from "../view.ts";

/** With more sites, drawing every region would take long and show nothing. */
const MAX_REGIONS = 24;

export const chargeFiles = (files: readonly KnownFile[]) =>
  gridFiles(files).filter(({ kind, name }) => kind === "density" && !/aeccar[01]/i.test(name));

/** There are no valences, and so no charges, until every species has one. */
export async function askSettings(work: Work, structure: Structure) {
  const { form } = work;
  const vacuum = form.number(
    "vacuum",
    "Vacuum below (e/Å³)",
    await lookUp(work, structure, "vacuum"),
    "no vacuum",
  );
  const known = await lookUp(work, structure, "valences");
  const symbols = [...new Set(structure.species)];
  const given = symbols.flatMap((symbol) => {
    const valence = form.number(
      `zval-${symbol}`,
      `ZVAL of ${symbol}`,
      known?.get(symbol),
      "needed for charges",
    );
    return valence === undefined ? [] : [[symbol, valence] as const];
  });
  return {
    vacuum,
    valences: given.length === symbols.length ? Object.fromEntries(given) : undefined,
  };
}

/** The one site whose region is drawn, from 0, or `undefined` for all. */
export function chosenSite({ form }: Work, count: number): number | undefined {
  const site = Number(form.values.chosen);
  if (site >= 0 && site < count) return site;
  return count > MAX_REGIONS ? 0 : undefined;
}

export interface Site {
  readonly symbol: string;
  readonly fractional: ArrayLike<number>;
  readonly charge: number | undefined;
  readonly electrons: number;
  readonly volume: number;
}

export const positionOf = ({ fractional }: Structure, atom: number) =>
  fractional.subarray(3 * atom, 3 * atom + 3);

/** A row and a point to click for each site. */
export function sitesOutput(
  sites: readonly Site[],
  { lattice }: Structure,
  chosen: number | undefined,
): { table: Table; targets: Target[] } {
  const names = sites.map(({ symbol }, n) => `${symbol} ${n + 1}`);
  return {
    table: {
      columns: [["Site"], ["Charge (e)", 3], ["Electrons", 3], ["Volume (Å³)", 2]],
      rows: sites.map(({ charge, electrons, volume }, n): Cell[] => [
        names[n],
        charge,
        electrons,
        volume,
      ]),
      keys: sites.map((_, n) => String(n)),
      chosen: String(chosen),
    },
    targets: sites.map(({ fractional }, n) => ({
      key: String(n),
      label: names[n],
      cartesian: lattice.toCartesian(Array.from(fractional) as unknown as Vector3),
      prominent: n === chosen,
    })),
  };
}

export function totalFacts({
  total,
  vacuum,
}: Record<"total" | "vacuum", { electrons: number; volume: number }>): Fact[] {
  return [
    fact("Electrons in all", total.electrons, "result.total.electrons", 3),
    fact(
      "In the vacuum",
      vacuum.volume > 0 ? vacuum.electrons : undefined,
      "result.vacuum.electrons",
      3,
    ),
  ];
}
