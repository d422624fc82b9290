import type { Command } from "commander";
import { learnCommand } from "./commands/learn.ts";

export const commands = (): Command[] => [learnCommand()];
