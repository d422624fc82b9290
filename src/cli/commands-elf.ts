import type { Command } from "commander";
import { badelfCommand } from "./badelf/command.ts";

export const commands = (): Command[] => [badelfCommand()];
