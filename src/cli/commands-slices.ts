import type { Command } from "commander";

export const slicesCommands = (): Command[] => [];
