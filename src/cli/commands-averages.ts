import type { Command } from "commander";
import { alignCommand } from "./commands/align.ts";

export const averagesCommands = (): Command[] => [alignCommand()];
