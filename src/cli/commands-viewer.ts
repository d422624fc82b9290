import type { Command } from "commander";
import { viewCommand } from "./commands/view.ts";

export const commands = (): Command[] => [viewCommand()];
