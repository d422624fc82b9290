// Stands in for VASP: POSCAR to vasprun.xml with Stillinger and Weber's silicon. It lists its calls
// in CALLS, and misbehaves as "mock-vasp.js CALLS FAULT STEP [PID FILE]" says.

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
const { energy, forces } = publishedPotential("stillinger-weber", ["Si"]).evaluate(silicon);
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
const atoms = tag("set", "<rc><c>Si</c><c>   1</c></rc>\n".repeat(silicon.atomCount));
const type = tag(
  "set",
  `<rc><c>${silicon.atomCount}</c><c>Si</c><c>28.085</c><c>4</c><c>mock</c></rc>\n`,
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
writeFileSync("vasprun.xml", `<?xml version="1.0"?>\n${fault === "cut" ? xml.slice(0, -30) : xml}`);
if (fault === "kill") process.kill(Number(readFileSync(pidFile, "utf8")), "SIGKILL");
