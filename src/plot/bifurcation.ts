import type { ElfFeatureType } from "../bader/elf/labels.ts";
import type { ElfAnalysis, ElfFeature } from "../bader/elf/results.ts";
import { BravaisError, checkArgument } from "../core/errors.ts";
import type { Vector3 } from "../core/vector.ts";
import { INK, seriesColor } from "./colors.ts";
import { createFigure, frameOf } from "./figure.ts";
import { pathsOf } from "./marks.ts";
import type { Figure, FigureOptions, Mark } from "./model.ts";
import { FONT_SIZE } from "./svg/markup.ts";
import { textWidth } from "./text.ts";

export interface BifurcationPlotOptions extends FigureOptions {
  /** Features with fewer electrons are left out; 0.05 by default. */
  readonly minElectrons?: number | undefined;
}

const TYPES: readonly ElfFeatureType[] = [
  "shell",
  "bare electron",
  "covalent",
  "lone pair",
  "metallic",
];

/** By dimensionality: the more a domain extends, the wider and paler its line. */
const DOMAIN_STYLES = [
  { color: INK, width: 1, label: "Finite" },
  { color: "#606060", width: 2.2, label: "Chain" },
  { color: "#8c8c8c", width: 3.6, label: "Sheet" },
  { color: "#bdbdbd", width: 5, label: "Network" },
];

const ROW_HEIGHT = 17;
const FEW_ROWS = 12;
const MOST_ROWS = 200;

/** About what the axis, the legend and the margins take, in points. */
const [SIDE_ROOM, END_ROOM] = [24, 70];

/** A domain as it is drawn, standing for all its siblings that look the same. */
interface Twig {
  readonly domain: number;
  readonly children: readonly { readonly twig: Twig; count: number }[];
}

/**
 * The domains of the ELF as they split with rising level, ending in the features at their peaks.
 * Among many features, branches that look alike are drawn once, with their count.
 * @example plotBifurcationTree(elfAnalysis(rho, elf, { vacuum: 1e-3 }))
 */
export function plotBifurcationTree(
  analysis: ElfAnalysis,
  options: BifurcationPlotOptions = {},
): Figure {
  checkArgument(
    (analysis as Partial<ElfAnalysis> | undefined)?.tree !== undefined,
    "expected the result of elfAnalysis, or the analysis in that of badelf",
  );
  const { minElectrons = 0.05 } = options;
  checkArgument(Number.isFinite(minElectrons), "minElectrons must be a number");
  const shown = analysis.features.filter(({ electrons }) => electrons >= minElectrons);
  const { lines, rows } = layOut(
    analysis,
    twigsOf(analysis, minElectrons, shown.length > FEW_ROWS),
  );
  if (rows.length > MOST_ROWS) {
    const message = `${rows.length} different features are too many to draw; raise minElectrons`;
    throw new BravaisError("too-large", message);
  }

  const frame = frameOf(options, 400, END_ROOM + ROW_HEIGHT * Math.max(rows.length, 4));
  const texts = rows.map(
    ({ feature, count }) => ` ${featureText(analysis, feature)}${count > 1 ? ` (×${count})` : ""}`,
  );
  // The axis goes on until the labels fit.
  const ends = rows.map(({ feature }, row) => {
    const share = (FONT_SIZE * textWidth(texts[row]) + 12) / (frame.width - SIDE_ROOM);
    return feature.elfMax / Math.max(1 - share, 0.2);
  });
  const places = { x: rows.map(({ feature }) => feature.elfMax), y: rows.map((_, row) => -row) };
  const marks: Mark[] = [
    ...DOMAIN_STYLES.flatMap((style, rank): Mark[] =>
      lines[rank].length > 0 ? [{ kind: "line", ...pathsOf(lines[rank]), ...style }] : [],
    ).reverse(),
    {
      kind: "dots",
      ...places,
      radius: 3.5,
      color: rows.map(({ feature }) =>
        seriesColor(TYPES.indexOf(isBond(feature) ? "covalent" : feature.type)),
      ),
    },
    { kind: "text", ...places, texts, side: "right", color: INK },
  ];
  const ticks = [0, 0.2, 0.4, 0.6, 0.8, 1].map((at) => ({ at, label: at.toFixed(1) }));
  const panel = {
    ...frame,
    x: { range: [0, Math.max(1, ...ends)] as const, label: "ELF", ticks },
    y: { range: [0.3 - rows.length, 0.7] as const, ticks: [] },
    marks,
  };
  return createFigure([[panel]], analysis.warnings);
}

const isBond = ({ type, subtype }: ElfFeature) =>
  type === "covalent" || subtype === "bond to hydrogen";

function featureText({ structure: { species } }: ElfAnalysis, feature: ElfFeature): string {
  const { type, subtype, atoms, electrons } = feature;
  const symbols = atoms.map((atom) => species[atom]);
  const name = isBond(feature)
    ? `${(subtype === "bond to hydrogen" ? symbols.reverse() : symbols.sort()).join("–")} bond`
    : feature.atom === undefined
      ? type[0].toUpperCase() + type.slice(1)
      : `${symbols[0]} ${type}`;
  return `${name}, ${electrons.toFixed(2)} e`;
}

function twigsOf(analysis: ElfAnalysis, minElectrons: number, folds: boolean): Twig {
  const { tree, features } = analysis;
  const looks = new Map<string, number>();
  const drawn: ({ twig: Twig; look: number } | undefined)[] = tree.map(() => undefined);
  for (let domain = tree.length - 1; domain >= 0; domain--) {
    const { children, feature, elfMax, dimensionality } = tree[domain];
    const groups = new Map<number, { twig: Twig; count: number }>();
    for (const { twig, look } of children.flatMap((child) => drawn[child] ?? []))
      groups.set(look, { twig, count: (groups.get(look)?.count ?? 0) + 1 });
    if (feature === undefined ? groups.size === 0 : features[feature].electrons < minElectrons)
      continue;
    const content =
      feature === undefined
        ? [...groups].map(([look, { count }]) => `${count}×${look}`).sort()
        : featureText(analysis, features[feature]);
    const key = folds ? [elfMax.toFixed(2), dimensionality, content].join() : String(domain);
    const look = looks.get(key) ?? looks.size;
    looks.set(key, look);
    drawn[domain] = { twig: { domain, children: [...groups.values()] }, look };
  }
  if (drawn[0]) return drawn[0].twig;
  throw new BravaisError("missing-data", `no feature holds ${minElectrons} electrons`);
}

/** Leaves get a row each, from 0 down, and a domain lies midway between its outer children. */
function layOut({ tree, features }: ElfAnalysis, root: Twig) {
  const rows: { feature: ElfFeature; count: number }[] = [];
  const heights = new Map<Twig, number>();
  const order: Twig[] = [];
  const pending = [{ twig: root, count: 1 }];
  for (let next; (next = pending.pop());) {
    const { twig, count } = next;
    const { feature } = tree[twig.domain];
    order.push(twig);
    if (feature !== undefined)
      heights.set(twig, 1 - rows.push({ feature: features[feature], count }));
    for (const child of twig.children) pending.push({ ...child, count: count * child.count });
  }

  const lines = DOMAIN_STYLES.map((): Vector3[][] => []);
  const line = (x0: number, y0: number, x1: number, y1: number): Vector3[] => [
    [x0, y0, 0],
    [x1, y1, 0],
  ];
  for (const twig of order.reverse()) {
    const { elfMin, elfMax, dimensionality } = tree[twig.domain];
    const ys = twig.children.map((child) => heights.get(child.twig) ?? 0);
    const y = heights.get(twig) ?? (ys[0] + ys[ys.length - 1]) / 2;
    heights.set(twig, y);
    if (elfMax > elfMin) lines[dimensionality].push(line(elfMin, y, elfMax, y));
    if (ys.length > 1) lines[0].push(line(elfMax, ys[0], elfMax, ys[ys.length - 1]));
    // Where like branches part, a short bar stands for the fork.
    else if (twig.children.some(({ count }) => count > 1))
      lines[0].push(line(elfMax, y - 0.25, elfMax, y + 0.25));
  }
  return { lines, rows };
}
