import type { Command } from "commander";

export const formatsCommands = (): Command[] => [];
