import type { Command } from "commander";

export const averagesCommands = (): Command[] => [];
