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
