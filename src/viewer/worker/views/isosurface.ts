import {
  isosurface,
  isosurfaceLevels,
  resampleGrid,
  writeObj,
  type GridShape,
} from "../../../index.ts";
import { plotIsosurface } from "../../../plot.ts";
import { chooseGrid, gridFiles } from "../read.ts";
import { call } from "../script.ts";
import { fact, type View } from "../view.ts";

/** A finer grid gives more triangles than a page can turn smoothly. */
const MAX_POINTS = 1.5e6;
/** The slider leaves out this share of the points at either end, such as the cusps at nuclei. */
const TAIL = 0.002;
const SAMPLES = 20_011;

export const isosurfaceView: View = {
  isOffered: (files) => gridFiles(files).length > 0,

  async make(work) {
    const { form, script, store } = work;
    const { file, grid, component } = await chooseGrid(work);
    const shrink = Math.cbrt(MAX_POINTS / grid.pointCount);
    const isCoarse = shrink < 1 && form.toggle("coarse", "Use a coarser grid", true);
    const shape = grid.shape.map(
      (count) => 2 * Math.ceil((count * shrink) / 2),
    ) as unknown as GridShape;
    const shown = isCoarse
      ? await store.keep("Resampling", [[file]], (task) => resampleGrid(grid, shape, task))
      : grid;
    const name = isCoarse ? "coarse" : "grid";
    if (isCoarse) {
      script.define(name, call("resampleGrid", "grid", shape));
      work.warnings.push(
        `The surface, its area and its volume are those of a grid of ${shape.join(" × ")} points.`,
      );
    }

    const defaults = isosurfaceLevels(shown, { component });
    const { values, unit } = component ? shown.component(component) : shown;
    const isSigned = defaults.length > 1;
    const label = `Level${isSigned ? " ±" : ""}${unit && ` (${unit})`}`;
    const level = form.slider(
      `level-${component ?? "total"}`,
      label,
      Number(defaults[0].toPrecision(2)),
      limitsOf(values, isSigned),
    );
    const opacity = form.slider("opacity", "Opacity", 0.7, { min: 0.1, max: 1, step: 0.05 });
    const cells = form.count("cells", "Cells", 1, 3);
    const options = {
      level,
      component,
      opacity,
      supercell: cells > 1 ? ([cells, cells, cells] as const) : undefined,
    };
    const surface = isosurface(shown, level, { component });
    script.define("surface", call("isosurface", name, level, { component }));
    script.define("figure", call("plotIsosurface", name, options));
    return {
      figure: plotIsosurface(shown, options),
      facts: [
        fact("Level", level, "surface.level", undefined, unit),
        fact("Area in one cell", surface.area, "surface.area", 2, "Å²"),
        fact(`Volume ${surface.inside} the level`, surface.volume, "surface.volume", 2, "Å³"),
      ],
      files: { "isosurface.obj": () => writeObj(surface) },
    };
  },
};

function limitsOf(values: Float64Array, isSigned: boolean) {
  const sample = Float64Array.from({ length: SAMPLES }, (_, n) => {
    const value = values[Math.floor((n * values.length) / SAMPLES)];
    return isSigned ? Math.abs(value) : value;
  }).sort();
  const [low, high] = [TAIL, 1 - TAIL].map((share) => sample[Math.floor(share * SAMPLES)]);
  const step = Number(`1e${Math.floor(Math.log10(high - low || 1)) - 2}`);
  const [min, max] = [Math.floor(low / step) + 1, Math.floor(high / step)].map((n) =>
    Number((n * step).toPrecision(8)),
  );
  return { min, max, step };
}
