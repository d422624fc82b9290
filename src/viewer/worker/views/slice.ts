import { sliceGrid, sliceTable, writeCsv, type CsvCell, type GridSlice } from "../../../index.ts";
import { plotSlice } from "../../../plot.ts";
import { chooseGrid, gridFiles } from "../read.ts";
import { call } from "../script.ts";
import { fact, type View } from "../view.ts";

const AXES = ["a", "b", "c"] as const;

export const sliceView: View = {
  isOffered: (files) => gridFiles(files).length > 0,

  async make(work) {
    const { form, script } = work;
    const { grid, component } = await chooseGrid(work);
    const cut = form.choice("cut", "Across", AXES, "c");
    const axis = AXES.indexOf(cut);
    // A plane through an atom has something to show.
    const throughAtom = Number(
      ((((grid.structure.fractional.at(axis) ?? 0) % 1) + 1) % 1).toFixed(3),
    );
    const fraction = form.slider("fraction", "Position", throughAtom, {
      min: 0,
      max: 1,
      step: 0.001,
    });
    const cells = form.count("cells", "Cells", 1, 4);
    const slice = sliceGrid(grid, cut, fraction, { component });
    const isLogarithmic =
      !slice.quantity.signed && form.toggle("log", "Logarithmic scale", grid.kind === "density");
    const options = {
      scale: isLogarithmic ? ("log" as const) : undefined,
      supercell: cells > 1 ? cells : undefined,
      atoms: form.toggle("atoms", "Atoms", true) && undefined,
    };
    script.define("slice", call("sliceGrid", "grid", cut, fraction, { component }));
    script.define("figure", call("plotSlice", "slice", options));
    const { values, quantity, planeIndex } = slice;
    return {
      figure: plotSlice(slice, options),
      facts: [
        fact(
          "Highest",
          values.reduce((a, b) => Math.max(a, b)),
          "slice.values.reduce((a, b) => Math.max(a, b))",
          4,
          quantity.unit,
        ),
        fact(
          "Lowest",
          values.reduce((a, b) => Math.min(a, b)),
          "slice.values.reduce((a, b) => Math.min(a, b))",
          4,
          quantity.unit,
        ),
        fact(
          `Grid plane at ${cut}`,
          planeIndex / grid.shape[axis],
          `slice.planeIndex / grid.shape[${axis}]`,
          4,
        ),
      ],
      files: { "slice.csv": () => writeCsv(rowsOf(slice)) },
    };
  },
};

function rowsOf(slice: GridSlice): CsvCell[][] {
  const { x, y, z, values } = sliceTable(slice);
  const { name, unit } = slice.quantity;
  return [
    ["x (Å)", "y (Å)", "z (Å)", unit ? `${name} (${unit})` : name],
    ...Array.from(values, (value, n) => [x[n], y[n], z[n], value]),
  ];
}
