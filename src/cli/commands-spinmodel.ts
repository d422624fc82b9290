import type { Command } from "commander";
import { spinCommand } from "./spin/spin.ts";

export const commands = (): Command[] => [spinCommand()];
