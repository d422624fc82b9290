import type { Command } from "commander";
import { smoothCommand } from "./commands/smooth.ts";

export const fourierCommands = (): Command[] => [smoothCommand()];
