// Builds vasprun.xml files in VASP's layout from plain numbers.

import { series } from "./fortran.ts";

const fields = (row, width, decimals) =>
  row
    .map((value) => (typeof value === "string" ? value : value.toFixed(decimals).padStart(width)))
    .join("");

export const varray = (name, rows) =>
  ` <varray name="${name}" >\n${rows.map((row) => `  <v>${fields(row, 17, 8)} </v>\n`).join("")} </varray>\n`;

export function item(name, value) {
  const type = { string: "string", boolean: "logical" }[typeof value];
  if (type)
    return `  <i type="${type}" name="${name}">${typeof value === "boolean" ? (value ? " T " : " F ") : value}</i>\n`;
  return `  <i name="${name}">${value.toFixed(8).padStart(16)} </i>\n`;
}

const items = (values) =>
  Object.entries(values)
    .map(([name, value]) => item(name, value))
    .join("");

function sets(nested, label = "") {
  const body = Array.isArray(nested[0][0])
    ? nested.map((inner, i) => sets(inner, ` comment="set ${i + 1}"`))
    : nested.map((row) => `    <r>${fields(row, 10, 4)} </r>\n`);
  return `   <set${label}>\n${body.join("")}   </set>\n`;
}

export const array = (names, nested) =>
  `  <array>\n   <dimension dim="1">row</dimension>\n${names.map((name) => `   <field>${name}</field>\n`).join("")}${sets(nested)}  </array>\n`;

export const element = (tag, content, attributes = "") =>
  ` <${tag}${attributes}>\n${content} </${tag}>\n`;

export function structure({ a = 4, z = 0.5, name, extra = "" } = {}) {
  const basis = varray("basis", [
    [a, 0, 0],
    [0, 4, 0],
    [0, 0, 4],
  ]);
  const positions = varray("positions", [
    [0, 0, 0],
    [0.5, 0.5, z],
  ]);
  return element(
    "structure",
    element("crystal", basis) + positions + extra,
    name ? ` name="${name}" ` : "",
  );
}

export const energies = (free, second, third, more = {}) =>
  element("energy", items({ e_fr_energy: free, e_wo_entrp: second, e_0_energy: third, ...more }));

/** Step n has the free energy −20 − n, and the force 0.1/n on its first atom. */
export function step(
  n,
  {
    iterations = 2,
    closing = energies(-20 - n, -19.8 - n, -19.9 - n),
    cell = {},
    force = [0, 0, 0.1 / n],
  } = {},
) {
  return (
    series(iterations, (i) => element("scstep", energies(-10 - i, 0, 0))).join("") +
    structure({ z: 0.5 + n / 100, ...cell }) +
    varray("forces", [force, [0, 0, 0]]) +
    varray("stress", [
      [10, 6, 5],
      [6, 20, 4],
      [5, 4, 30],
    ]) +
    closing
  );
}

export const calculation = (content) => element("calculation", content);

export const kpoints = (points, generation = "") =>
  element(
    "kpoints",
    generation +
      varray("kpointlist", points) +
      varray(
        "weights",
        points.map(() => [1 / points.length]),
      ),
  );

export const KPOINTS = [
  [0, 0, 0],
  [0.25, 0, 0],
  [0.5, 0, 0],
];

/** Five bands of which two are full; the gap of 3.8 eV runs from the last k-point to the first. */
export const level = (spin, k, band) => 4 * band - 6 + 0.1 * k + 0.01 * spin;

export const weight = (component, k, band, atom, orbital) =>
  component + k / 10 + band / 100 + atom / 1e3 + orbital / 1e4;

export const eigenvalues = (spins) =>
  element(
    "eigenvalues",
    array(
      ["eigene", "occ"],
      series(spins, (s) => series(3, (k) => series(5, (b) => [level(s, k, b), b < 2 ? 1 : 0]))),
    ),
  );

export function projected(spins, components = spins) {
  const weights = series(components, (c) =>
    series(3, (k) => series(5, (b) => series(2, (a) => series(3, (o) => weight(c, k, b, a, o))))),
  );
  return eigenvalues(spins) + array(["  s", "x2-y2", "f-3"], weights);
}

export function dos(components, { fermiEnergy = -1, attributes = "" } = {}) {
  const total = array(
    ["energy", "total", "integrated"],
    series(components, (c) => series(4, (e) => [e - 2, c + e / 10, 5 + e])),
  );
  const rows = (a, c) => series(4, (e) => [e - 2, weight(c, e, 0, a, 0), weight(c, e, 0, a, 1)]);
  const partial = array(
    ["energy", "s", "p"],
    series(2, (a) => series(components, (c) => rows(a, c))),
  );
  return element(
    "dos",
    item("efermi", fermiEnergy) + element("total", total) + element("partial", partial),
    attributes,
  );
}

export const electronic = (spins, components = spins) =>
  eigenvalues(spins) + dos(components) + element("projected", projected(spins, components));

const ATOMS = `<atoms> 2 </atoms>
<array name="atoms" >
<dimension dim="1">ion</dimension><field type="string">element</field><field type="int">atomtype</field>
<set><rc><c>r </c><c> 1</c></rc><rc><c>X </c><c> 2</c></rc></set>
</array>
<array name="atomtypes" >
<dimension dim="1">type</dimension><field type="int">atomspertype</field><field type="string">element</field>
<field>mass</field><field>valence</field><field type="string">pseudopotential</field>
<set>
<rc><c> 1</c><c>r </c><c> 91.224</c><c> 12.0</c><c> PAW_PBE Zr_sv 04Jan2005 </c></rc>
<rc><c> 1</c><c>X </c><c> 131.294</c><c> 8.0</c><c> PAW_PBE Xe 07Sep2000 </c></rc>
</set>
</array>
`;

export function vasprun(
  body,
  { version = "6.4.2", incar = "", parameters = {}, points = kpoints(KPOINTS), initial = "" } = {},
) {
  const content =
    element("generator", items({ program: "vasp", version })) +
    element("incar", incar) +
    points +
    element(
      "parameters",
      element("separator", items({ NELM: 60, POTIM: 2, ...parameters }), ' name="all"'),
    ) +
    element("atominfo", ATOMS) +
    structure({ name: "initialpos", extra: initial }) +
    body +
    structure({ z: 0.9, name: "finalpos" });
  return `<?xml version="1.0" encoding="ISO-8859-1"?>\n<modeling>\n${content}</modeling>\n`;
}

/** Two steps, and spin-polarised results in the second. */
export const RELAXATION = vasprun(calculation(step(1)) + calculation(step(2) + electronic(2)));
