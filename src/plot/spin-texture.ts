import { checkArgument, checkChoice } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import { addScaled, norm, vectorAt, vectorFrom, type Vector3 } from "../core/vector.ts";
import type { SpinTexture } from "../electronic/spin-texture.ts";
import { spread } from "../numeric/sum.ts";
import { DIVERGING, SEQUENTIAL, scaleColor } from "./colors.ts";
import { energyZero, givenZero } from "./energy-axis.ts";
import { createFigure, frameOf } from "./figure.ts";
import { axesAround, coordinatesOf, rangeOf } from "./marks.ts";
import type { ColorKey, Figure, FigureOptions, Mark, Panel, View } from "./model.ts";
import { italic, subscript, wavevectorLabel } from "./text.ts";

export interface SpinTexturePlotOptions extends FigureOptions {
  /** The Cartesian plane of k; by default the one in which the points spread most. */
  readonly plane?: "xy" | "yz" | "xz" | undefined;
  /** Makes the figure 3-D, with the energy or the third component of k upright. */
  readonly upright?: "energy" | "k" | undefined;
  /** A component of the spin, by default that across the plane, or the energy. */
  readonly color?: "x" | "y" | "z" | "energy" | undefined;
  /** The energy in eV that counts as 0; none by default. */
  readonly zero?: number | undefined;
  /** The longest arrow as a share of the plot's width; by default one that suits the number of points. */
  readonly arrowLength?: number | undefined;
  readonly view?: View | undefined;
}

/** In 1/Å: well above the rounding of k-points, and well below the step of any mesh. */
const SAME_PLANE = 1e-3;

/** The spin of each row as an arrow centred on its k-point, in one panel for each curve of the selection. */
export function plotSpinTexture(
  texture: SpinTexture,
  options: SpinTexturePlotOptions = {},
): Figure {
  const { upright, view } = options;
  const rows = indices(texture.energies.length);
  checkArgument(
    rows.length > 0,
    "the spin texture has no rows; does a band reach the plane or the energy of the cut?",
  );
  const spreads = [0, 1, 2].map((axis) =>
    spread(rows.map((row) => texture.kpoints[3 * row + axis])),
  );
  const plane =
    options.plane ?? (["yz", "xz", "xy"] as const)[spreads.lastIndexOf(Math.min(...spreads))];
  checkChoice("the plane", plane, ["xy", "yz", "xz"]);
  const names = [plane[0], plane[1], "xyz".replace(plane[0], "").replace(plane[1], "")];
  const inFrame = (vector: Vector3) => vectorFrom((i) => vector["xyz".indexOf(names[i])]);
  const { color = names[2] } = options;
  checkChoice("the color", color, ["x", "y", "z", "energy"]);
  if (upright) checkChoice("the option upright", upright, ["energy", "k"]);
  const zero = options.zero === undefined ? energyZero(0) : givenZero(options.zero);
  const energies = rows.map((row) => texture.energies[row] - zero.energy);

  const points = rows.map((row): Vector3 => {
    const [u, v, w] = inFrame(vectorAt(texture.kpoints, row));
    return [u, v, upright === "energy" ? energies[row] : w];
  });
  const width = Math.max(...spreads) || 1;
  const { arrowLength = Math.max(0.04, Math.min(0.14, 0.9 / Math.sqrt(rows.length))) } = options;
  const sizes: Vector3 = [width, width, upright === "energy" ? spread(energies) || 1 : width];

  const panels = texture.spins.map(({ label, vectors }): Panel => {
    const spins = rows.map((row) => vectorAt(vectors, row));
    const longest = rangeOf([0, ...spins.map(norm)])[1];
    const end = (side: number) =>
      coordinatesOf(
        points.map((point, row) =>
          addScaled(
            point,
            vectorFrom((i) => inFrame(spins[row])[i] * sizes[i]),
            (side * arrowLength) / (2 * longest),
          ),
        ),
      );
    const colorKey: ColorKey =
      color === "energy"
        ? { kind: "scale", label: zero.label, range: rangeOf(energies), colors: SEQUENTIAL }
        : {
            kind: "scale",
            label: [italic("σ"), subscript(color)],
            range: [-longest, longest],
            colors: DIVERGING,
          };
    const values = color === "energy" ? energies : spins.map((spin) => spin["xyz".indexOf(color)]);
    const colors = values.map((value) =>
      scaleColor(
        colorKey.colors,
        (value - colorKey.range[0]) / (colorKey.range[1] - colorKey.range[0]),
      ),
    );
    const flat = upright ? {} : { z: undefined };
    const marks: Mark[] = [
      {
        kind: "arrows",
        ...end(-1),
        ...flat,
        tips: { ...end(1), ...flat },
        color: colors,
        width: 1.1,
      },
    ];
    const { x, y, z } = axesAround(marks, 0.05);
    return {
      ...frameOf(
        { ...options, title: texture.spins.length > 1 ? label : options.title },
        upright ? 360 : 330,
        upright ? 300 : 270,
      ),
      x: { ...x, label: wavevectorLabel(names[0]) },
      y: { ...y, label: wavevectorLabel(names[1]) },
      z: upright && { ...z, label: upright === "energy" ? zero.label : wavevectorLabel(names[2]) },
      view,
      equalAspect: upright !== "energy",
      marks,
      colorKey,
    };
  });
  const isFlat = spreads["xyz".indexOf(names[2])] <= SAME_PLANE;
  const overlaid =
    `the k-points differ in their ${names[2]} component, which the figure does not show: ` +
    "slice the texture by a plane, or draw it with k upright";
  return createFigure([panels], isFlat || upright === "k" ? [] : [overlaid]);
}
