import type { Command } from "commander";
import { extxyzCommand } from "./spin/extxyz.ts";

export const commands = (): Command[] => [extxyzCommand()];
