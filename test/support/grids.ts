import { Structure, VolumetricGrid } from "bravais";

/** Samples a function of the fractional coordinates. */
export function gridOf(
  valueAt,
  {
    lattice,
    shape,
    fractional = [[0, 0, 0]],
    species = fractional.map(() => "H"),
    kind = "density",
  },
) {
  const [nx, ny, nz] = shape;
  const values = new Float64Array(nx * ny * nz).map((_, p) =>
    valueAt([(p % nx) / nx, (Math.floor(p / nx) % ny) / ny, Math.floor(p / (nx * ny)) / nz], p),
  );
  return new VolumetricGrid({
    structure: new Structure({ lattice, species, fractional }),
    shape,
    kind,
    values,
  });
}

export const box = (a, b = a, c = a) => [
  [a, 0, 0],
  [0, b, 0],
  [0, 0, c],
];
