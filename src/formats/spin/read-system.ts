// Magesty's input.toml.

import { TomlError, parse } from "smol-toml";
import { BravaisError, ParseError, checkArgument } from "../../core/errors.ts";
import { createSpinSystem, type SpinRegression, type SpinSystem } from "../../spin/system.ts";
import { Structure } from "../../structure/structure.ts";
import { decodeText } from "../text/bytes.ts";
import { parseWhole } from "../text/drive.ts";
import type { FileContent, ReadOptions } from "../text/input.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import { TomlTable } from "./toml-table.ts";

/**
 * Reads an input.toml: a supercell and the terms of its spin model. Cutoffs are in Å, whatever a
 * comment in the file says.
 * @example parseSpinSystem(readFileSync("input.toml")).structure.atomCount
 */
export function parseSpinSystem(content: FileContent, options: ReadOptions = {}): SpinSystem {
  const text = parseWhole(scanText, content, options);
  try {
    return systemOf(new TomlTable(parse(text)));
  } catch (error) {
    const source = options.name;
    if (error instanceof BravaisError) throw new ParseError(error.message, { source });
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0].replace(/^Invalid TOML document: /, "");
    throw new ParseError(`this is not valid TOML: ${cause}`, { source, line: error.line });
  }
}

function* scanText(scanner: Scanner): Reading<string> {
  yield* scanner.require(Infinity);
  return decodeText(scanner.bytes);
}

function systemOf(file: TomlTable): SpinSystem {
  const general = file.table("general");
  const names = general.list("kd", "string");
  const structure = structureOf(general, file.table("structure"), names);
  const symmetry = file.optionalTable("symmetry");
  const interaction = file.table("interaction");
  const body1 = interaction.optionalTable("body1");
  // A misspelt key that has a default would silently give another model.
  file.refuseMisspelt("symmetry", "regression");
  general.refuseMisspelt("periodicity");
  symmetry.refuseMisspelt("tolerance", "isotropy");
  interaction.refuseMisspelt(
    "nbody",
    "body1",
    ...interaction.keys.filter((key) => /^body\d+$/.test(key)),
  );
  body1.refuseMisspelt("lmax");
  const size = interaction.value("nbody", "number");
  checkArgument(Number.isInteger(size) && size > 0, `interaction.nbody cannot be ${size}`);

  // A species may be declared and have no atoms.
  const unused = names.filter((name) => !structure.species.includes(name));
  const used = (entries: [string, number][]) =>
    Object.fromEntries(entries.filter(([key]) => !key.split("-").some((s) => unused.includes(s))));
  const clusters = [];
  for (let body = 2; body <= size; body++) {
    const rule = interaction.table(`body${body}`);
    const cutoffs = used(rule.table("cutoff").numbers());
    clusters.push({ maxDegreeSum: rule.value("lsum", "number"), cutoffs });
  }
  return createSpinSystem(structure, {
    tolerance: symmetry.optional("tolerance", "number") ?? 1e-3,
    isotropic: symmetry.optional("isotropy", "boolean") ?? false,
    siteDegrees: used(body1.optionalTable("lmax").numbers()),
    clusters,
    regression: file.has("regression") ? regressionOf(file.table("regression")) : undefined,
  });
}

function structureOf(general: TomlTable, cell: TomlTable, names: readonly string[]): Structure {
  checkArgument(new Set(names).size === names.length, "general.kd names a species twice");
  const atomCount = general.value("nat", "number");
  const [kinds, fractional] = [cell.list("kd_list", "number"), cell.vectors("position")];
  checkArgument(
    kinds.length === atomCount && fractional.length === atomCount,
    `general.nat is ${atomCount}, but kd_list has ${kinds.length} entries and position ${fractional.length}`,
  );
  const species = kinds.map((kind) => {
    checkArgument(kind - 1 in names, `structure.kd_list has ${kind}, not 1 to ${names.length}`);
    return names[kind - 1];
  });
  const flags = general.has("periodicity") ? general.list("periodicity", "boolean") : undefined;
  checkArgument((flags?.length ?? 3) === 3, "general.periodicity must have three entries");
  return new Structure({
    lattice: cell.vectors("lattice"),
    species,
    fractional,
    periodic: flags ? [flags[0], flags[1], flags[2]] : true,
    title: general.optional("name", "string"),
  });
}

function regressionOf(table: TomlTable): SpinRegression {
  table.refuseMisspelt("weight", "lambda");
  const ridge = table.optional("lambda", "number");
  checkArgument(
    !table.optional("alpha", "number") || !ridge,
    "regression.alpha must be 0: there is a ridge penalty, but no elastic net",
  );
  return {
    dataFile: table.optional("datafile", "string"),
    torqueWeight: table.optional("weight", "number"),
    ridge,
  };
}
