import { join } from "node:path";
import { Command } from "commander";
import { expect, test } from "vitest";
import { writeAcePotential } from "bravais";
import { loadPotential, potentialOptions } from "../../src/cli/potentials.ts";
import { folderWith } from "../support/cli.ts";
import { diamond } from "../support/crystals.ts";
import { randomModel } from "../support/training.ts";

test("--potential opens a fitted potential's JSON", async () => {
  const fitted = randomModel(["Si"]);
  const path = join(folderWith({ "Si.json": writeAcePotential(fitted) }), "Si.json");
  const command = potentialOptions(new Command()).parse(["--potential", path], { from: "user" });
  const { potential } = await loadPotential(command.opts(), diamond);
  expect(potential.evaluate(diamond)).toEqual(fitted.evaluate(diamond));
});
