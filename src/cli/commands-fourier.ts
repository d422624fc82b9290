import type { Command } from "commander";

export const fourierCommands = (): Command[] => [];
