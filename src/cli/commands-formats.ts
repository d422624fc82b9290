import type { Command } from "commander";
import { gridCommand } from "./commands/grid.ts";

export const formatsCommands = (): Command[] => [gridCommand()];
