import { join } from "node:path";
import { parseVasprun, writeExtxyz, writeXdatcar } from "bravais";
import { fromCorpus, writePieces } from "../inputs.js";
import { compare } from "./reading.js";

const BYTES = 30e6;

const copiesOf = (text) => Math.ceil(BYTES / text.length);
const repeated = (items, copies) => Array(copies).fill(items).flat();

/** Repeats the k-points of each spin, and numbers them anew. */
function tileProcar(text) {
  const copies = copiesOf(text);
  const [title, ...spins] = text.split(/^(?=# of k-points)/m);
  const tiled = spins.map((spin) => {
    const [sizes, ...kpoints] = spin.split(/^ k-point +\d+/m);
    const all = repeated(kpoints, copies).map(
      (body, k) => ` k-point ${`${k + 1}`.padStart(4)}${body}`,
    );
    return [sizes.replace(/\d+/, all.length), ...all];
  });
  return [title, ...tiled.flat()];
}

/** Repeats the three ions of each table. The row of sums is left as it is, since no reader uses it. */
function tileIons(text, copies) {
  const renumbered = (table) =>
    repeated(table.match(/.*\n/g), copies)
      .map((row, ion) => `${ion + 1}`.padStart(3) + row.slice(3))
      .join("");
  return text.replace(/(?<=ions:) +3/g, ` ${3 * copies}`).replace(/^( {2}\d .*\n)+/gm, renumbered);
}

/** pymatgen reads no extended XYZ but its positions, and ASE no PROCAR. */
export function outputs(scratch) {
  const dynamics = fromCorpus("vasp/vasprun/md.xml.gz");
  const procar = fromCorpus("vasp/procar/phase-old.PROCAR.gz");
  if (!dynamics || !procar) return [];
  const steps = parseVasprun(dynamics).steps.map((step, index) => ({
    ...step,
    stress: step.stress ?? [1, 2, 3, 4, 5, 6].map((n) => n / (7e3 + index)),
  }));
  const fixed = steps.map(({ structure }) => structure);
  const breathing = fixed.map((structure, index) =>
    structure.with({
      lattice: structure.lattice.matrix.map((row) => row.map((x) => x * (1 + index / 1e3))),
    }),
  );
  const xdatcar = (frames) => [writeXdatcar(repeated(frames, copiesOf(writeXdatcar(frames))))];
  const extxyz = writeExtxyz(steps);
  const weightsOnly = procar.replace(" + phase", "").replace(/^ion.*dx2\n( +\d.*\n)+/gm, "");
  const atoms = `${fixed[0].atomCount} atoms`;
  return [
    [`XDATCAR, ${atoms}`, xdatcar(fixed), "xdatcar", "ase", "pymatgen"],
    [`XDATCAR, ${atoms}, varying cell`, xdatcar(breathing), "xdatcar", "ase", "pymatgen"],
    ["PROCAR, 48 atoms", tileProcar(tileIons(weightsOnly, 16)), "procar", "pymatgen"],
    ["PROCAR, 3 atoms", tileProcar(weightsOnly), "procar", "pymatgen"],
    ["PROCAR, 3 atoms, phases", tileProcar(procar), "procar", "pymatgen"],
    [`Extended XYZ, ${atoms}`, repeated(extxyz, copiesOf(extxyz)), "extxyz", "ase"],
  ].map(([label, pieces, task, ...peers]) =>
    compare(
      label,
      writePieces(join(scratch, task), pieces),
      task,
      ...peers.map((name) => `${name}:${task}`),
    ),
  );
}
