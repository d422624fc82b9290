// What a user's program might do. It runs unchanged in every runtime, and prints one line.
export async function use(bravais, read) {
  const run = await bravais.readVasprun(new Blob([read("si-bands/vasprun.xml.gz")]));
  const potential = bravais.parseLocpot(read("al-slab/LOCPOT.gz"));
  const [charge, core, valence] = ["CHGCAR", "AECCAR0", "AECCAR2"].map((name) =>
    bravais.parseChgcar(read(`nacl/${name}.gz`)),
  );
  const { atoms } = bravais.baderAnalysis(charge, {
    reference: core.add(valence),
    valences: [7, 7],
  });
  const structure = bravais.parsePoscar(bravais.writePoscar(run.structure.supercell([2, 1, 1])));
  const figures = [
    bravais.bandGap(run.bands).energy,
    bravais.workFunction(potential, 1.35271).energy,
    atoms[0].charge,
  ];
  return [...figures.map((figure) => figure.toFixed(3)), structure.formula].join(" ");
}

/** The entries that load more than the main one. */
export async function useHeavy(load, read) {
  const [bravais, symmetry, plot, hdf5, views, formula] = await Promise.all(
    ["", "/symmetry", "/plot", "/hdf5", "/ndarray", "/formula"].map((entry) =>
      load(`bravais${entry}`),
    ),
  );
  const run = bravais.parseVasprun(read("si-bands/vasprun.xml.gz"));
  const rho = bravais.gaussianFilter(bravais.parseChgcar(read("nacl/CHGCAR.gz")), { sigma: 0.2 });
  const figure = plot.plotBands(run.bands);
  return [
    symmetry.standardPath(run.structure).variant,
    String.fromCharCode(...(await plot.toPng(figure, { dpi: 30 })).subarray(1, 4)),
    (await plot.toHtml(figure)).includes("Plotly"),
    (await hdf5.readVaspout(new Blob([read("vaspout.h5")]))).structure.formula,
    views.toNdarray(rho).shape[0],
    formula.evaluateGridExpression("rho / 2", { rho }).integrate().toFixed(3),
  ].join(" ");
}

/** A pool against the plain functions. It is left open, which must not keep the program from ending. */
export async function usePool(bravais, { createPool }, chgcar, options) {
  const pool = createPool({ threads: 3, ...options });
  const small = bravais.parseChgcar(chgcar);
  const { atoms } = await pool.baderAnalysis(small);
  const plainAtoms = bravais.baderAnalysis(small).atoms;
  const text = bravais.writeChgcar(bravais.resampleGrid(small, [80, 80, 80]));
  const [rho, plain] = [await pool.readChgcar(new Blob([text])), bravais.parseChgcar(text)];
  const { values } = await pool.gaussianFilter(rho, { sigma: 0.2 });
  const controller = new AbortController();
  const task = { signal: controller.signal, onProgress: () => controller.abort("aborted") };
  return [
    atoms.every(({ electrons }, n) => Math.abs(electrons - plainAtoms[n].electrons) < 1e-12),
    bravais.gaussianFilter(plain, { sigma: 0.2 }).values.every((value, n) => value === values[n]),
    values.buffer.constructor.name,
    await pool.baderAnalysis(rho, task).catch(String),
    await pool.readChgcar(text.slice(0, 5e6)).catch((error) => error instanceof bravais.ParseError),
    (await pool.baderAnalysis(small)).atoms[0].electrons === atoms[0].electrons,
  ].join(" ");
}
