import { Option, type Command } from "commander";
import type { Direction, Vector3 } from "../../index.ts";
import type { FrequencyUnit } from "../../plot.ts";
import { setupOptions } from "../simulation/md-options.ts";
import { alongOption } from "../figures.ts";
import { checkOutputs, findingsOptions, type FindingsOptions } from "../findings.ts";
import { numberOption, parseVector, refuse } from "../options.ts";
import type { SourceOptions } from "./constants.ts";
import { cellOptions, refuseGiven, relaxOption, supercellOption } from "./subject.ts";

export interface PhononOptions extends SourceOptions, FindingsOptions {
  readonly writeDisplacements?: string;
  readonly project: boolean;
  readonly mode?: number;
  readonly along?: Direction;
  readonly output?: string;
  readonly bands?: boolean;
  readonly route?: string;
  readonly points?: number;
  readonly kpoints?: string;
  readonly dos?: boolean;
  readonly sigma?: number;
  readonly temperature?: number[];
  readonly mesh?: Vector3;
  readonly unit?: FrequencyUnit;
}

export function phononOptions(): Option[] {
  const [temperature, mass] = setupOptions().filter(
    ({ long }) => long === "--temperature" || long === "--mass",
  );
  temperature.description = "free energy, entropy and heat capacity, at 300 or 0:1000:10";
  return [
    new Option("--bands", "the dispersion along the standard path"),
    new Option("--route <names>", "along another route through the special points, as G-X-W,K-G"),
    numberOption("--points <count>", "in each segment; 40 by default"),
    new Option("--kpoints <file>", "at the points of a KPOINTS file").conflicts([
      "route",
      "points",
    ]),
    new Option("--dos", "the density of states"),
    numberOption("--sigma <THz>", "its smearing; by default 1 % of the highest frequency"),
    temperature,
    new Option("--mesh <n,n,n>", "for these two; by default in steps of 0.1/Å").argParser(
      parseVector,
    ),
    new Option("--unit <unit>", "THz by default").choices(["THz", "cm-1", "meV"]),
    supercellOption("by default 14 Å high for a potential"),
    numberOption("--displacement <Å>", "0.01 by default"),
    relaxOption(),
    mass,
    new Option("--no-sum-rule", "leave the force constants as they are"),
    new Option("--no-project", "at Γ, let translations and rotations mix with vibrations"),
    new Option("--unit-cell <file>", "the cell of which a run with a hessian is a supercell"),
    new Option("--write-displacements <folder>", "only write the displaced cells, for VASP"),
    new Option("--forces <paths...>", "the runs of those cells, in any order"),
    ...cellOptions(),
    new Option("-o, --output <file>", "write the modes at Γ as extended XYZ, with displacements"),
    numberOption("--mode <number>", "draw this mode at Γ as arrows"),
    alongOption(),
    ...findingsOptions("the table", "the results"),
  ];
}

export interface Wanted {
  /** Whether nothing but the modes at Γ. */
  readonly modes: boolean;
  readonly bands: boolean;
  readonly dos: boolean;
}

/** What was asked for, once it is sure that no option would be ignored. */
export function wantedBy(command: Command): Wanted {
  const options = command.opts<PhononOptions>();
  checkOutputs(options);
  const { dos = false, temperature, supercell, unitCell, plot } = options;
  const usesMesh = dos || temperature !== undefined;
  const namesPath = [options.bands, options.route, options.points, options.kpoints].some(
    (x) => x !== undefined,
  );
  const isRepeated =
    unitCell !== undefined || (supercell !== undefined && supercell.join() !== "1,1,1");
  const bands = namesPath || (isRepeated && !usesMesh);
  if (!dos) refuseGiven(command, ["sigma"], "goes with --dos");
  if (!usesMesh) refuseGiven(command, ["mesh"], "goes with --dos or --temperature");
  if (bands || usesMesh) refuseGiven(command, ["mode", "output"], "is for the modes at Γ alone");
  if (!plot) refuseGiven(command, ["mode"], "goes with --plot");
  if (options.mode === undefined) refuseGiven(command, ["along"], "goes with --mode");
  if (!bands && !dos && (!plot || temperature || options.mode !== undefined))
    refuseGiven(command, ["unit"], "is for --bands, --dos or the figure of the modes");
  if (options.csv !== undefined && [bands, dos, temperature].filter(Boolean).length > 1)
    refuse("--csv holds one table; ask for one of --bands, --dos and --temperature, or use --json");
  return { bands, dos, modes: !bands && !usesMesh };
}
