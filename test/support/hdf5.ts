import h5wasm from "h5wasm";

export const { FS: memoryFiles } = await h5wasm.ready;

const shapeOf = (value) => (Array.isArray(value) ? [value.length, ...shapeOf(value[0])] : []);

/** Marks numbers to be stored as integers. */
export const integers = (value) => ({ value, dtype: "<i" });

/** Nested lists of this shape, filled from the indices. */
export const tabulate = ([length, ...rest], at, ...indices) =>
  length === undefined
    ? at(...indices)
    : Array.from({ length }, (_, index) => tabulate(rest, at, ...indices, index));

/** An HDF5 file from paths to nested lists, or to `{ value, …settings of the dataset }`. */
export function hdf5File(datasets, options = {}) {
  const file = new h5wasm.File("/made.h5", "w", options);
  for (const [name, entry] of Object.entries(datasets)) {
    if (entry === undefined) continue;
    const { value, ...settings } = entry.value === undefined ? { value: entry } : entry;
    const data = [value].flat(Infinity);
    const dtype =
      typeof data[0] === "string" ? `A${Math.max(1, ...data.map((s) => s.length))}` : "<d";
    name.split("/").reduce((group, part) => {
      if (!file.get(group)) file.create_group(group);
      return `${group}/${part}`;
    });
    file.create_dataset({ name, data, shape: shapeOf(value), dtype, ...settings });
  }
  file.close();
  const bytes = memoryFiles.readFile("/made.h5");
  memoryFiles.unlink("/made.h5");
  return bytes;
}

/** Puts a group's path before each name. */
export const under = (group, datasets) =>
  Object.fromEntries(Object.entries(datasets).map(([name, value]) => [`${group}/${name}`, value]));

export const cube = (edge) => tabulate([3, 3], (i, j) => (i === j ? edge : 0));

/** A number whose decimal digits are its indices. */
export const digits = (...indices) => Number(indices.join(""));

const positions = (x) => tabulate([2, 3], (atom, axis) => (axis === 0 ? x * atom : 0));

const poscar = (scale, x) => ({
  scale,
  lattice_vectors: cube(2),
  position_ions: positions(x),
  direct_coordinates: integers(1),
  ion_types: ["Na", "Cl "],
  number_ion_types: { value: [1n, 1n], dtype: "<q" },
});

/** Results with 2 spins, 4 k-points and 3 bands, at 10 × band + k + spin / 2 eV. */
// prettier-ignore
export const electronic = (set = "") => ({
  ...under(`results/electron_eigenvalues${set}`, {
    eigenvalues: tabulate([2, 4, 3], (spin, k, band) => 10 * band + k + spin / 2),
    fermiweights: tabulate([2, 4, 3], (spin, k, band) => (band === 0 ? 1 : 0)),
    kpoint_coords: [[0, 0, 0], [0.5, 0, 0], [0.5, 0.5, 0], [0, 0, 0]],
    kpoints_symmetry_weight: [0.1, 0.2, 0.3, 0.4],
  }),
  ...under(`results/projectors${set}`, {
    par: tabulate([2, 2, 9, 4, 3], digits),
    lchar: ["    s", "   py", "   pz", "   px", "  dxy", "  dyz", "  dz2", "  dxz", "x2-y2", "fy3x2"],
  }),
  ...under(`results/electron_dos${set}`, {
    efermi: 5,
    energies: [0, 1, 2, 3, 4],
    dos: tabulate([2, 5], digits),
    dosi: tabulate([2, 5], (spin, n) => n * n),
    dospar: tabulate([2, 2, 9, 5], digits),
  }),
});

/** The datasets of a finished relaxation of two steps. */
// prettier-ignore
export const RELAXATION = {
  ...under("version", { major: integers(6), minor: integers(5), patch: integers([1]) }),
  ...under("input/incar", {
    SYSTEM: "salt", IBRION: integers(2), NSW: integers(9), NELM: integers(3), EDIFFG: -0.02,
  }),
  ...under("input/poscar", poscar(2, 0.4)),
  ...under("results/positions", poscar(2.5, 0.5)),
  ...under("intermediate/ion_dynamics", {
    scale: 2,
    lattice_vectors: [cube(2), cube(2.5)],
    position_ions: [positions(0.4), positions(0.5)],
    forces: [positions(1), positions(0.01)],
    stress: [cube(30), [[1, 6, 5], [6, 2, 4], [5, 4, 3]]],
    energies_tags: ["free energy    TOTEN", "energy without entropy", "energy(sigma->0)"],
    energies: [[-5, -4.8, -4.9], [-7, -6.8, -6.9]],
    oszicar_label: ["N", "E", "dE"],
    oszicar: [[1, -1, 0], [2, -4, 0], [3, -5, 0], [1, -6, 0], [2, -7, 0]],
  }),
  ...under("input/kpoints", {
    mode: "l",
    number_kpoints: integers(2),
    labels_kpoints: ["X", "M"],
    positions_labels_kpoints: integers([2, 3]),
  }),
  ...electronic(),
};
