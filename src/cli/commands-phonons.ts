import type { Command } from "commander";
import { elasticCommand } from "./commands/elastic.ts";
import { eosCommand } from "./commands/eos.ts";
import { expansionCommand } from "./commands/expansion.ts";
import { msdCommand } from "./commands/msd.ts";
import { phononsCommand } from "./commands/phonons.ts";
import { rdfCommand } from "./commands/rdf.ts";
import { trajectoryCommand } from "./commands/trajectory.ts";
import { vacancyCommand } from "./commands/vacancy.ts";

export const commands = (): Command[] => [
  rdfCommand(),
  msdCommand(),
  trajectoryCommand(),
  expansionCommand(),
  phononsCommand(),
  eosCommand(),
  elasticCommand(),
  vacancyCommand(),
];
