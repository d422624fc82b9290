// Numbers and grid files as VASP, ASE and pymatgen print them.

const exponentText = (power) =>
  `${Math.abs(power) > 99 ? "" : "E"}${power < 0 ? "-" : "+"}${String(Math.abs(power)).padStart(2, "0")}`;

/** Fortran's Ew.d with no room for a zero before the point of a negative number. */
export function fortranE(value, digits) {
  const [mantissa, power] = Math.abs(value)
    .toExponential(digits - 1)
    .split("e");
  return `${value < 0 ? "-" : "0"}.${mantissa.replace(".", "")}${exponentText(value === 0 ? 0 : Number(power) + 1)}`;
}

export const FIELD_FORMATS = {
  vasp: { perLine: 5, print: (value) => ` ${fortranE(value, 11)}` },
  ase: {
    perLine: 5,
    print: (value) =>
      value
        .toExponential(10)
        .replace(/e([-+])(\d)$/, "e$10$2")
        .toUpperCase()
        .padStart(18),
  },
  general: {
    perLine: 10,
    print(value) {
      const size = Math.abs(Number(value.toPrecision(5)));
      if (value !== 0 && (size < 0.1 || size >= 1e4)) return ` ${fortranE(value, 5)}`;
      return ` ${value.toPrecision(5).replace("-0.", "-.").padStart(7)}    `;
    },
  },
};

export function numberLines(values, { perLine, print } = FIELD_FORMATS.vasp) {
  return Array.from(
    values,
    (value, i) => print(value) + ((i + 1) % perLine && i + 1 < values.length ? "" : "\n"),
  ).join("");
}

/** Two atoms in a cell of 24 Å³. */
export const HEADER =
  "test\n 1.0\n 2 0 0\n 0 3 0\n 0 0 4\n Fe O\n 1 1\nDirect\n 0.0 0.0 0.0\n 0.5 0.5 0.5\n \n";

export const AUGMENTATION = [1, 2]
  .map(
    (atom) =>
      `augmentation occupancies   ${atom}   6\n${"  0.1000000E+00".repeat(5)}\n -0.2500000E-01\n`,
  )
  .join("");

export const MOMENTS = "  0.100000000000E+01  0.200000000000E+01\n";

export function gridFile(
  shape,
  blocks,
  { format = FIELD_FORMATS.vasp, records = "", between = MOMENTS } = {},
) {
  return (
    HEADER +
    blocks
      .map((block) => `  ${shape.join("  ")}\n${numberLines(block, format)}${records}`)
      .join(between)
  );
}

export const series = (count, valueAt) => Array.from({ length: count }, (_, i) => valueAt(i));
