import type {
  BadelfResult,
  BadelfSites,
  DimensionalityRange,
  ElfAnalysis,
  ElfRegion,
  SpinBadelfResult,
} from "../../index.ts";
import { fixed, signed, table } from "../table.ts";

export type AnyResult = BadelfResult | SpinBadelfResult;

/** Each ELF's result, with the name of its spin if there are two. */
export function channelsOf(result: AnyResult): [string | undefined, BadelfResult][] {
  if (!("up" in result)) return [[undefined, result]];
  return (["up", "down"] as const).map((spin) => [spin, result[spin]]);
}

/** All but the grids. */
export function badelfJson(result: AnyResult): object {
  const { method, atoms, electrides, dimensionality, vacuum, total, warnings } = result;
  const sites = { method, atoms, electrides, dimensionality, vacuum, total, warnings };
  if ("up" in result) return { ...sites, up: badelfJson(result.up), down: badelfJson(result.down) };
  const { radii, features, tree, joins } = result.analysis;
  return { ...sites, radii, features, tree, joins };
}

interface ReportOptions {
  readonly valenceSource: string | undefined;
  readonly features: boolean | undefined;
}

export function badelfLines(result: AnyResult, options: ReportOptions): string[] {
  const { valenceSource, features } = options;
  const isWhole = "up" in result || result.density.componentName === "total";
  return [
    `BadELF (${result.method}${valenceSource ? `; ZVAL from ${valenceSource}` : ""})`,
    ...channelsOf(result).flatMap(([spin, channel]) => {
      const { analysis, electrides } = channel;
      return [
        ...(spin ? ["", `Spin ${spin}`] : []),
        ...siteTable(channel, [...analysis.radii, ...electrides.map(({ radius }) => radius)]),
        ...electrideLines(channel, (n) => rangeText(electrides[n].dimensionalities)),
        ...(features ? ["", ...featureTable(analysis)] : []),
      ];
    }),
    ...("up" in result
      ? [
          "",
          "Both spins (electrons added, volumes averaged)",
          ...siteTable(result),
          ...electrideLines(result, (n) => `${result.electrides[n].dimensionality}-D`),
        ]
      : []),
    ...(isWhole && !valenceSource
      ? ["For net charges, give the valence electrons with --zval."]
      : []),
  ];
}

function siteTable(sites: BadelfSites, radii?: readonly number[]): string[] {
  const { atoms, electrides, vacuum, total } = sites;
  const hasCharges = atoms[0].charge !== undefined;
  const row = (label: string, region: ElfRegion & { charge?: number | undefined }, site = NaN) => [
    label,
    fixed(region.electrons, 4),
    ...(hasCharges ? [region.charge === undefined ? "" : signed(region.charge, 3)] : []),
    fixed(region.volume, 3),
    ...(radii && site >= 0 ? [fixed(radii[site], 3)] : []),
  ];
  const width = String(atoms.length).length;
  return table(
    [
      [
        "Site",
        "Electrons",
        ...(hasCharges ? ["Charge (e)"] : []),
        "Volume (Å³)",
        ...(radii ? ["ELF radius (Å)"] : []),
      ],
      ...atoms.map((atom, n) => row(`${String(n + 1).padStart(width)} ${atom.symbol}`, atom, n)),
      ...electrides.map((site, n) => row(`e${n + 1}`, site, atoms.length + n)),
      ...(vacuum.volume > 0 ? [row("Vacuum", vacuum)] : []),
      row("Total", total),
    ],
    1,
  );
}

const positionText = (fractional: readonly number[]) =>
  fractional.map((value) => fixed(value, 4)).join(" ");

function electrideLines({ electrides }: BadelfSites, shapeOf: (site: number) => string): string[] {
  if (electrides.length === 0) return ["No electride."];
  return electrides.map(
    ({ fractional }, n) => `Electride e${n + 1} at ${positionText(fractional)}: ${shapeOf(n)}`,
  );
}

function rangeText(ranges: readonly DimensionalityRange[]): string {
  const parts = ranges.map(
    ({ dimensionality, elfMax }, n) =>
      `${dimensionality}-D up to ${n === 0 ? "an ELF of " : ""}${fixed(elfMax, 4)}`,
  );
  return parts.join(", ");
}

/** Smaller features are summed in one row. */
const LISTED_ELECTRONS = 0.05;

function featureTable({ features, structure: { species } }: ElfAnalysis): string[] {
  const small = features.filter(({ electrons }) => electrons < LISTED_ELECTRONS);
  const totalOf = (name: keyof ElfRegion) => small.reduce((all, region) => all + region[name], 0);
  const rest = [`${small.length} smaller`, "", fixed(totalOf("electrons"), 4)];
  const rows = features
    .filter(({ electrons }) => electrons >= LISTED_ELECTRONS)
    .map((feature) => [
      feature.subtype === "bond to hydrogen"
        ? "shell (bond to hydrogen)"
        : (feature.subtype ?? feature.type),
      [...new Set(feature.atoms)].map((atom) => `${species[atom]}${atom + 1}`).join(" "),
      fixed(feature.electrons, 4),
      fixed(feature.volume, 3),
      fixed(feature.elfMax, 4),
      fixed(feature.depthToInfinite, 4),
      positionText(feature.fractional),
    ]);
  return table(
    [
      ["Feature", "Atoms", "Electrons", "Volume (Å³)", "Peak", "Depth to ∞", "Position"],
      ...rows,
      ...(small.length > 0 ? [[...rest, fixed(totalOf("volume"), 3)]] : []),
    ],
    2,
  );
}
