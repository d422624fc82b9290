import type { Command } from "commander";
import { isosurfaceCommand } from "./commands/isosurface.ts";
import { sliceCommand } from "./commands/slice.ts";

export const slicesCommands = (): Command[] => [sliceCommand(), isosurfaceCommand()];
