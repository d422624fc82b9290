const rows = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, i) =>
    [...flat].slice(width * i, width * (i + 1)).join(" "),
  );

/** A frame whose atoms are grouped by element, as one of Milady's .poscar files. */
export function miladyPoscar({ structure, energy, forces, stress }, digits = "111") {
  const groups = structure.speciesGroups;
  const elements = groups.map(({ symbol }) => `${symbol} 1`).join(" ");
  return [
    `${digits} ${groups.length} ${elements} ${energy - 100} ${energy} 0`,
    "1.0",
    ...rows(structure.lattice.matrix.flat(), 3),
    groups.map(({ count }) => count).join(" "),
    "Cartesian",
    ...rows(structure.cartesian, 3),
    "",
    ...rows(forces, 3),
    "",
    ...rows(stress, 6),
    "",
    "1\n",
  ].join("\n");
}

/** The files of one line of a db_model.in, by name. */
export const miladyFiles = (prefix, frames) =>
  Object.fromEntries(
    frames.map((frame, n) => [
      `${prefix}_${String(n + 1).padStart(6, "0")}.poscar`,
      miladyPoscar(frame),
    ]),
  );
