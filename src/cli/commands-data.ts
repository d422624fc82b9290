import type { Command } from "commander";
import { fitCommand } from "./commands/fit.ts";
import { mlffCommand } from "./commands/mlff.ts";

export const commands = (): Command[] => [fitCommand(), mlffCommand()];
