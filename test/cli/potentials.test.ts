import { join } from "node:path";
import { Command } from "commander";
import { expect, test } from "vitest";
import { lennardJones, publishedPotential } from "bravais";
import { loadPotential, potentialOptions } from "../../src/cli/potentials.ts";
import { folderWith } from "../support/cli.ts";
import { copper } from "../support/crystals.ts";
import { expectClose } from "../support/helpers.ts";
import { MODELS, eamFile } from "../support/potentials.ts";

async function load(words, structure = copper) {
  const command = potentialOptions(new Command())
    .exitOverride()
    .configureOutput({ writeErr() {} });
  return loadPotential(command.parse(words, { from: "user" }).opts(), structure);
}
const energyOf = (potential) => potential.evaluate(copper).energy;
const fileOf = () => join(folderWith({ r: eamFile("eam/fs") }), "r");

test("the default comes from the elements, and is named with its source", async () => {
  const { potential, description } = await load([]);
  expect(energyOf(potential)).toBe(energyOf(publishedPotential("gupta", ["Cu"])));
  expect(description).toMatch(/gupta for Cu .*Cleri.* by default/);
  expect((await load([], { species: ["Cu", "Ag"] })).description).toMatch(
    /sutton-chen.*mixing rules/,
  );
});

test("a name, a file and a formula add up", async () => {
  const words = ["Morse", fileOf(), "0.4*((2/r)^12 - (2/r)^6)"].flatMap((text) => ["-p", text]);
  const { potential } = await load([
    ...words,
    "--potential-cutoff",
    "6",
    "--potential-labels",
    "Cu=Cu",
  ]);
  const parts = [
    publishedPotential("morse", ["Cu"], { cutoff: 6 }),
    MODELS["eam/fs"][0],
    lennardJones({ epsilon: 0.1, sigma: 2, cutoff: 6, shift: true }),
  ];
  expectClose(
    energyOf(potential),
    parts.map(energyOf).reduce((a, b) => a + b),
    1e-12,
  );
});

test.each([
  [["-p", "Cu_u3.eam"], /is no file, no formula in r, and none of gupta/],
  [["-p", "potentials/Zr.eam"], /is no file/],
  [["-p", "1/r^12"], /needs --potential-cutoff/],
  [["--potential-style", "sw"], /for a potential from a file/],
  [["--potential-labels", "Si"], /Write it as/],
  [["-p", "tersoff"], /not Cu/],
])("%j is refused", (words, message) => expect(load(words)).rejects.toThrow(message));

test("options that do not fit a file, and elements without a default, are refused", async () => {
  await expect(load(["-p", fileOf(), "--potential-cutoff", "5"])).rejects.toThrow(/not for a file/);
  await expect(load(["-p", fileOf(), "--potential-style", "sw"])).rejects.toThrow(
    /of the style sw/,
  );
  await expect(load([], { species: ["Na", "Cl"] })).rejects.toThrow(/Na with Cl. Give a file/);
  await expect(load([], { species: ["X1"] })).rejects.toThrow(/names no elements/);
});
