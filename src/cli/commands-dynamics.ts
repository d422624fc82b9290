import type { Command } from "commander";
import { mdCommand } from "./commands/md.ts";
import { relaxCommand } from "./commands/relax.ts";

export const commands = (): Command[] => [relaxCommand(), mdCommand()];
