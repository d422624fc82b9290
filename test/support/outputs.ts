// Small text outputs in VASP's layouts, whose numbers follow from their indices.
import { expect } from "vitest";
import { BravaisError, Structure } from "bravais";
import { fortranE, series } from "./fortran.ts";

const fixed = (values, width, decimals) =>
  values.map((value) => value.toFixed(decimals).padStart(width)).join("");
const integer = (value, width) => `${value}`.padStart(width);
const text = (lines) => `${lines.flat(Infinity).join("\n")}\n`;

/** Three atoms that drift, in a skewed cell that may grow. */
export const movingAtoms = (frames, growth = 0) =>
  series(
    frames,
    (n) =>
      new Structure({
        title: "moving",
        lattice: [
          [4 + growth * n, 0, 0],
          [1, 5, 0],
          [-0.5, 0.25, 6],
        ],
        species: ["Fe", "Fe", "O"],
        fractional: series(9, (i) => (i - 2) / 8 + n / 64),
      }),
  );

export const kpointAt = (k) => [k / 8, -k / 8, 0];
export const energyAt = (spin, k, band) => -5 + 3 * band + k / 4 + spin / 8;
export const weightAt = (component, k, band, atom, orbital) =>
  (400 * (component % 2) - 300 * (component >> 1) + 100 * k + 30 * band + 9 * atom + orbital) /
  1000;

const preamble = (last, sixth) => [
  `   2   2   1   ${last}`,
  "  0.1200000E+02  0.2000000E-09  0.3000000E-09  0.4000000E-09  0.5000000E-15",
  "  1.000000000000000E-004",
  "  CAR ",
  " unknown system",
  sixth,
];

/** Three k-points of two bands, the lower one full. */
export const eigenval = ({ spins = 1, occupations = true } = {}) =>
  text([
    preamble(spins, "      2      3      2"),
    series(3, (k) => [
      " ",
      [...kpointAt(k), 1 / 3].map((value) => fortranE(value, 7).padStart(15)).join(""),
      series(
        2,
        (band) =>
          integer(band + 1, 5) +
          fixed(
            series(spins, (spin) => energyAt(spin, k, band)),
            16,
            6,
          ) +
          fixed(
            series(occupations ? spins : 0, () => 1 - band),
            11,
            6,
          ),
      ),
    ]),
  ]);

export const dosAt = (component, point, atom, orbital) =>
  1 + 1000 * component + 200 * point + 20 * atom + orbital;

/** Four energies and two atoms. */
export function doscar({ components = 1, orbitals = 0, perLine = Infinity } = {}) {
  const range = "      2.00000000     -1.00000000    4      0.50000000      1.00000000";
  const spins = components === 2 ? 2 : 1;
  const row = (point, values) =>
    fixed([point - 1], 11, 3) +
    values
      .map((value, i) => (i > 0 && i % perLine === 0 ? "\n" : "") + fortranE(value, 4).padStart(12))
      .join("");
  return text([
    preamble(0, range),
    series(4, (point) =>
      row(
        point,
        series(2 * spins, (column) => 10 * column + point),
      ),
    ),
    series(orbitals > 0 ? 2 : 0, (atom) => [
      range,
      series(4, (point) =>
        row(
          point,
          series(orbitals * components, (i) =>
            dosAt(i % components, point, atom, Math.floor(i / components)),
          ),
        ),
      ),
    ]),
  ]);
}

/** Three k-points of two bands. A phase is the weight times 1 − i. */
export function procar({ components = 1, atoms = 2, phases = "" } = {}) {
  const names = "ion      s     py     pz     px  x2-y2";
  const row = (label, values) => label + fixed(values, 7, 3);
  const band = (spin, k, n) => {
    const of = (component, atom) =>
      series(5, (orbital) => weightAt(component, k, n, atom, orbital));
    const rows = (valuesOf) =>
      series(atoms, (atom) => valuesOf(atom).map((values) => row(integer(atom + 1, 5), values)));
    return [
      `band ${integer(n + 1, 5)} # energy${fixed([energyAt(spin, k, n)], 14, 8)} # occ.${fixed([(1 - n) * (components === 1 ? 2 : 1)], 12, 8)}`,
      " ",
      `${names}    tot`,
      series(components === 4 ? 4 : 1, (table) => [
        rows((atom) => [[...of(spin + table, atom), 0.999]]),
        atoms > 1
          ? row(
              "tot  ",
              series(6, () => 0.999),
            )
          : [],
      ]),
      phases ? names : [],
      phases === "rows" ? rows((atom) => [of(spin, atom), of(spin, atom).map((x) => -x)]) : [],
      phases === "pairs"
        ? [rows((atom) => [[...of(spin, atom).flatMap((x) => [x, -x]), 0.999]]), "charge 0.999"]
        : [],
      " ",
    ];
  };
  return text([
    `PROCAR lm decomposed${phases && " + phase"}`,
    series(components === 2 ? 2 : 1, (spin) => [
      `# of k-points:    3         # of bands:    2         # of ions:${integer(atoms, 5)}`,
      series(3, (k) => [
        "",
        ` k-point ${integer(k + 1, 5)} :   ${fixed(kpointAt(k), 11, 8)}     weight = 0.33333333`,
        "",
        series(2, (n) => band(spin, k, n)),
      ]),
    ]),
  ]);
}

const RULE = ` ${"-".repeat(60)}`;
const cell = (a) => [
  "      direct lattice vectors                 reciprocal lattice vectors",
  [
    [a, 0, 0],
    [0, 5, 0],
    [0, 0, 8],
  ].map(
    (row) =>
      `   ${fixed(row, 13, 9)}   ${fixed(
        row.map((x) => x && 1 / x),
        13,
        9,
      )}`,
  ),
  "",
];
const spheres = (heading, totals) => [
  ` ${heading}`,
  " ",
  "# of ion       s       p       d       tot",
  RULE,
  totals.map((total, atom) => integer(atom + 1, 5) + fixed([0, 0, total, total], 9, 3)),
  RULE,
  "",
];

/** The parts of an OUTCAR of one Fe and one O. Step n has F = −10 − n and a = 4 + n. */
export const OUTCAR = {
  header: ({ spins = 2, noncollinear = false, algorithm = 2 } = {}) => [
    " vasp.6.4.2 20Jul23 (build Jan 01 2024) complex",
    series(2, () => [" POTCAR:    PAW_PBE Fe_pv 01Jan2000", " POTCAR:    PAW_PBE O 01Jan2000"]),
    "   POMASS =   55.847; ZVAL   =   14.000    mass and valenz",
    "   POMASS =   16.000; ZVAL   =    6.000    mass and valenz",
    " Following reciprocal coordinates:",
    "            Coordinates               Weight",
    "  0.000000  0.000000  0.000000      1.000000",
    "  0.125000 -0.125000  0.000000      2.000000",
    " ",
    "   number of dos      NEDOS =    301   number of ions     NIONS =      2",
    "   ions per type =               1   1",
    " SYSTEM =  rust",
    `   ISPIN  =      ${spins}    spin polarized calculation?`,
    `   LNONCOLLINEAR =      ${noncollinear ? "T" : "F"} non collinear calculations`,
    "   NELM   =      3;   NELMIN=  2; NELMDL= -5     # of ELM steps",
    "   NSW    =     10    number of steps for IOM",
    `   IBRION =      ${algorithm}    ionic relax: 0-MD 1-quasi-New 2-CG`,
    "   POMASS =  55.85 18.00",
    "   ZVAL   =  14.00  6.00",
    "   NELECT =      20.0000    total number of electrons",
    cell(4),
    " k-points in reciprocal lattice and weights: mesh",
    series(2, (k) => ` ${fixed(kpointAt(k), 12, 8)}${fixed([(k + 1) / 3], 12, 3)}`),
    " ",
    " position of ions in fractional coordinates (direct lattice)",
    "   0.00000000  0.00000000  0.00000000",
    "   0.50000000  0.50000000  0.50000000",
    " ",
  ],
  iterations: (n, moments = [2 + n]) =>
    series(2, (i) => [
      `--------------------- Iteration ${integer(n + 1, 6)}(${integer(i + 1, 4)})  ---------------------`,
      ` number of electron      20.0000000 magnetization ${fixed(moments, 15, 7)}`,
      `  free energy    TOTEN  = ${fixed([-9 - n - i], 18, 8)} eV`,
      "",
      "  energy without entropy =      -99.00000000  energy(sigma->0) =      -99.00000000",
    ]),
  levels: (fermi, { spins = 2, full = 1, shift = 0 } = {}) => [
    ` E-fermi : ${fixed([fermi], 8, 4)}     XC(G=0): -10.0000     alpha+bet :-11.0000`,
    series(spins, (spin) => [
      spins > 1 ? ` spin component ${spin + 1}` : [],
      series(2, (k) => [
        "",
        ` k-point ${integer(k + 1, 5)} :   ${fixed(kpointAt(k + shift), 10, 4)}`,
        "  band No.  band energies     occupation ",
        series(
          2,
          (band) =>
            integer(band + 1, 7) +
            fixed([energyAt(spin, k, band)], 13, 4) +
            fixed([full * (1 - band)], 13, 5),
        ),
      ]),
    ]),
    "",
    RULE,
  ],
  spheres: (...moments) => [
    spheres("total charge", [12.5, 5]),
    moments.map((totals, axis) => spheres(`magnetization (${"xyz"[axis]})`, totals)),
  ],
  forces: (n, ml = "") => [
    `  in kB  ${fixed([1, 2, 3, 4, 5, 6], 12, 5)}`,
    cell(4 + n),
    ` POSITION                                       TOTAL-FORCE (eV/Angst)${ml && " (ML)"}`,
    RULE,
    [
      [0, 0, n / 8],
      [2, 2.5, 4],
    ].map((position, atom) => `${fixed(position, 13, 5)}   ${fixed([0.5 - atom, 0, n], 14, 6)}`),
    RULE,
  ],
  energies: (n, ml = "") => [
    `  ${ml}FREE ENERGIE OF THE ION-ELECTRON SYSTEM (eV)`,
    RULE,
    `  free  energy ${ml || "  "}TOTEN  = ${fixed([-10 - n], 18, 8)} eV`,
    "",
    `  ${ml}energy  without entropy=${fixed([-9.5 - n], 18, 8)}  ${ml}energy(sigma->0) =${fixed([-9.75 - n], 18, 8)}`,
  ],
  dynamics: [
    "% ion-electron   TOTEN  =       -10.000000  see above",
    "  kinetic energy EKIN   =         0.500000",
    "  kin. lattice  EKIN_LAT=         0.250000  (temperature  300.00 K)",
    "  nose potential ES     =         0.125000",
    "  nose kinetic   EPS    =         0.062500",
    RULE,
    "  total energy   ETOTAL =        -9.062500 eV",
  ],
  end: [" General timing and accounting informations for this job:", " ========="],
  join: (...parts) => text(parts),
};

/** A relaxation of two steps. */
export const outcar = () =>
  OUTCAR.join(
    OUTCAR.header(),
    series(2, (n) => [
      OUTCAR.iterations(n),
      OUTCAR.levels(n + 1),
      OUTCAR.forces(n),
      OUTCAR.energies(n),
    ]),
    " reached required accuracy - stopping structural energy minimisation",
    OUTCAR.spheres([2.75, 0.25]),
    OUTCAR.end,
  );

/** What a reader gives for each proper start of a text that it does not refuse. */
export function resultsOfCuts(whole, parse) {
  const bytes = Buffer.from(whole);
  return series(bytes.length, (length) => {
    try {
      return [parse(bytes.subarray(0, length))];
    } catch (error) {
      expect(error, `cut at ${length}`).toBeInstanceOf(BravaisError);
      return [];
    }
  }).flat();
}

export async function collected(iterator) {
  const items = [];
  for await (const item of iterator) items.push(item);
  return items;
}

/** The ways in which people save a text. */
export const SAVED_FORMS = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  tabs: (text) => text.replace(/ +/g, "\t"),
  "no last line break": (text) => text.trimEnd(),
  "blank lines at the end": (text) => `${text}\n \n`,
};

/** The header of a POTCAR entry, with no real data. */
export const inventedPotential = (label, valence) =>
  [
    `  PAW_XYZ ${label} 01Jan2000`,
    `   ${valence}.0000000000000`,
    `   TITEL  = PAW_XYZ ${label} 01Jan2000`,
    `   POMASS =   12.345; ZVAL   =   ${valence}.000    mass and valenz`,
    "   ENMAX  =  111.000; ENMIN  =   99.000 eV",
    "  0.77777777E+00  0.77777777E+00",
    " End of Dataset\n",
  ].join("\n");
