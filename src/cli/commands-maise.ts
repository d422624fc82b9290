import type { Command } from "commander";
import { maiseCommand } from "./commands/maise.ts";

export const commands = (): Command[] => [maiseCommand()];
