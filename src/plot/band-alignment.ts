import { checkArgument } from "../core/errors.ts";
import type { IonisationEnergies } from "../grid/band-edges.ts";
import { INK, mixColors, seriesColor } from "./colors.ts";
import { createFigure, frameOf } from "./figure.ts";
import { pathsOf } from "./marks.ts";
import type { Figure, FigureOptions, FigureText, Mark } from "./model.ts";
import { energyText } from "./energy-text.ts";
import { textWidth } from "./text.ts";

export interface AlignedMaterial extends IonisationEnergies {
  readonly name: FigureText;
}

export interface BandAlignmentPlotOptions extends FigureOptions {
  /** Lines across the diagram by name, in eV below the vacuum level: `{ "H⁺/H₂": 4.44 }`. */
  readonly references?: Readonly<Record<string, number>> | undefined;
}

/** Half a bar's width, where a material's place is 1 wide. */
const HALF_WIDTH = 0.42;

/**
 * For each material a bar up to its valence band maximum and one from its conduction band minimum
 * up to the vacuum level at 0, with the ionisation potential and the affinity written in them.
 * @example plotBandAlignment([{ name: "ZnO", ionisationPotential: 7.7, electronAffinity: 4.4 }])
 */
export function plotBandAlignment(
  materials: readonly AlignedMaterial[],
  options: BandAlignmentPlotOptions = {},
): Figure {
  const references = Object.entries(options.references ?? {});
  const valence = materials.map(({ ionisationPotential }) => -ionisationPotential);
  const conduction = materials.map(({ electronAffinity }) => -electronAffinity);
  const levels = [...valence, ...conduction, ...references.map(([, depth]) => -depth)];
  checkArgument(
    materials.length > 0 && levels.every(Number.isFinite),
    "a diagram needs one material or more, each with its ionisationPotential and electronAffinity in eV",
  );
  checkArgument(
    valence.every((edge, n) => edge <= conduction[n]),
    "an ionisation potential cannot be less than the electron affinity; both count down from the vacuum",
  );

  // The numbers stand beyond all edges and lines. A negative affinity rises above the vacuum.
  const [lowest, highest] = [Math.min(...levels), Math.max(...levels)];
  const room = 0.14 * Math.max(Math.max(highest, 0) - lowest, 1);
  const [bottom, top] = [lowest - room, highest + room > 0 ? Math.max(highest, 0) + room : 0];
  const across = [-0.5 - (0.5 - HALF_WIDTH), materials.length - HALF_WIDTH] as const;
  const level = (energy: number) =>
    ({ kind: "line", x: across, y: [energy, energy], width: 0.9 }) as const;
  const [valenceBars, valenceTexts] = bandMarks(valence, bottom, "Valence band", seriesColor(0));
  const [conductionBars, conductionTexts] = bandMarks(
    conduction,
    top,
    "Conduction band",
    seriesColor(4),
  );
  const marks: Mark[] = [
    valenceBars,
    conductionBars,
    ...(top > 0 ? [{ ...level(0), color: INK, label: "Vacuum" }] : []),
    ...references.map(([label, depth], n) => ({
      ...level(-depth),
      color: n === 0 ? INK : seriesColor(n),
      dashed: true,
      label,
    })),
    valenceTexts,
    conductionTexts,
  ];
  const place = Math.max(36, ...materials.map(({ name }) => 10 * textWidth(name) + 8));
  const panel = {
    ...frameOf(options, Math.min(Math.max(250, 55 + place * materials.length), 5000), 240),
    x: { range: across, ticks: materials.map(({ name }, at) => ({ at, label: name })) },
    y: { range: [bottom, top] as const, label: "Energy from the vacuum level (eV)" },
    marks,
  };
  return createFigure([[panel]]);
}

/** The bars from each edge to the frame at `end`, and the edges' depths at that end. */
function bandMarks(edges: readonly number[], end: number, label: string, color: string): Mark[] {
  const { x, y } = pathsOf(
    edges.map((edge, n) => [
      [n - HALF_WIDTH, end, 0],
      [n - HALF_WIDTH, edge, 0],
      [n + HALF_WIDTH, edge, 0],
      [n + HALF_WIDTH, end, 0],
    ]),
  );
  const texts = edges.map((edge) => energyText(-edge));
  const side = end < edges[0] ? "above" : "below";
  return [
    { kind: "area", x, y, color: mixColors([color, "#ffffff"], [1, 1]), label },
    { kind: "text", x: [...edges.keys()], y: edges.map(() => end), texts, side, color: INK },
  ];
}
