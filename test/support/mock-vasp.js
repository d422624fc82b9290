// Stands in for VASP: POSCAR to vasprun.xml or OUTCAR with Stillinger and Weber's silicon. It lists
// its calls in CALLS, and misbehaves as "mock-vasp.js CALLS FAULT STEP [PID FILE]" says.

import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { parsePoscar, publishedPotential } from "../../dist/index.js";

const [calls, what, when, pidFile] = process.argv.slice(2);
const step = Number(basename(process.cwd()));
const fault = step === Number(when) ? what : undefined;
appendFileSync(calls, `${step}\n`);
if (fault === "exit") process.exit(3);
if (fault === "silent") process.exit(0);

const silicon = parsePoscar(readFileSync("POSCAR"));
const { energy, forces, stress } = publishedPotential("stillinger-weber", ["Si"]).evaluate(silicon);
const tag = (name, content, attributes = "") => `<${name}${attributes}>\n${content}</${name}>\n`;
const varray = (name, flat) => {
  const rows = [...flat].map(
    (x, i) => `${i % 3 ? "" : "<v>"} ${x.toFixed(8)}${i % 3 === 2 ? " </v>\n" : ""}`,
  );
  return tag("varray", rows.join(""), ` name="${name}" `);
};
const positions = silicon.fractional.map((x) => x - Math.floor(x) + (fault === "moved" ? 0.01 : 0));
const cell =
  tag("crystal", varray("basis", silicon.lattice.matrix.flat())) + varray("positions", positions);
const names = ["e_fr_energy", "e_wo_entrp", "e_0_energy"];
const energies = tag(
  "energy",
  names.map((name) => `<i name="${name}"> ${energy.toFixed(8)} </i>\n`).join(""),
);
const symbol = fault === "potcar" ? "Ge" : "Si";
const atoms = tag("set", `<rc><c>${symbol}</c><c>   1</c></rc>\n`.repeat(silicon.atomCount));
const type = tag(
  "set",
  `<rc><c>${silicon.atomCount}</c><c>${symbol}</c><c>28.085</c><c>4</c><c>mock</c></rc>\n`,
);
const fields = (list) =>
  '<dimension dim="1">row</dimension>\n' +
  list
    .split(" ")
    .map((name) => `<field type="string">${name}</field>\n`)
    .join("");
const xml = tag(
  "modeling",
  tag("generator", '<i name="version" type="string">6.4.2</i>\n') +
    tag("parameters", '<i type="int" name="NELM"> 3</i>\n') +
    tag(
      "atominfo",
      tag("array", fields("element atomtype") + atoms, ' name="atoms" ') +
        tag(
          "array",
          fields("atomspertype element mass valence pseudopotential") + type,
          ' name="atomtypes" ',
        ),
    ) +
    tag("structure", cell, ' name="initialpos" ') +
    tag(
      "calculation",
      tag("scstep", energies).repeat(fault === "unconverged" ? 3 : 2) +
        tag("structure", cell) +
        varray("forces", forces) +
        energies,
    ),
);
if (fault === "outcar") writeFileSync("OUTCAR", outcar());
else
  writeFileSync(
    "vasprun.xml",
    `<?xml version="1.0"?>\n${fault === "cut" ? xml.slice(0, -30) : xml}`,
  );
if (fault === "kill") process.kill(Number(readFileSync(pidFile, "utf8")), "SIGKILL");

function outcar() {
  const fixed = (values, width, digits) =>
    [...values].map((x) => x.toFixed(digits).padStart(width)).join("");
  const { lattice, cartesian, fractional, species } = silicon;
  const rows = (of) => species.map((_, atom) => of((flat) => flat.slice(3 * atom, 3 * atom + 3)));
  const vectors = [
    " VOLUME and BASIS-vectors are now :",
    "      direct lattice vectors                 reciprocal lattice vectors",
    ...lattice.matrix.map((row) => `  ${fixed([...row, 0, 0, 0], 13, 9)}`),
  ];
  const kilobars = [0, 1, 2, 5, 3, 4].map((k) => -1602.176634 * stress[k]);
  const rule = ` ${"-".repeat(80)}`;
  return [
    " vasp.6.4.2 20Jul23 (build Jan 01 2024) complex",
    ...Array(2).fill(" POTCAR:    PAW_PBE Si 01Jan2000"),
    `   number of dos      NEDOS =    301   number of ions     NIONS =      ${species.length}`,
    `   ions per type =               ${species.length}`,
    "   NELM   =     60;   NELMIN=  2; NELMDL= -5     # of ELM steps",
    ...vectors,
    " position of ions in fractional coordinates (direct lattice)",
    ...rows((own) => fixed(own(fractional), 12, 8)),
    " ",
    "--------------------- Iteration      1(   1)  ---------------------",
    `  free energy    TOTEN  = ${fixed([energy], 18, 8)} eV`,
    `  in kB  ${fixed(kilobars, 12, 5)}`,
    ...vectors,
    " POSITION                                       TOTAL-FORCE (eV/Angst)",
    rule,
    ...rows((own) => `${fixed(own(cartesian), 13, 5)}   ${fixed(own(forces), 14, 6)}`),
    rule,
    "  FREE ENERGIE OF THE ION-ELECTRON SYSTEM (eV)",
    rule,
    `  free  energy   TOTEN  = ${fixed([energy], 18, 8)} eV`,
    "",
    `  energy  without entropy=${fixed([energy + 0.2], 18, 8)}  energy(sigma->0) =${fixed([energy + 0.1], 18, 8)}`,
    " General timing and accounting informations for this job:",
    "",
  ].join("\n");
}
