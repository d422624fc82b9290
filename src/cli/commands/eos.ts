import { Command, Option } from "commander";
import {
  BravaisError,
  ParseError,
  equationOfState,
  equationOfStateAt,
  fitEquationOfState,
  parseNumberTable,
  type EquationOfState,
  type EquationOfStateOptions,
  type ExtxyzFrameData,
} from "../../index.ts";
import { parseFile, tryFormatOf } from "../files.ts";
import { checkOutputs, findingsOptions, showFindings, type FindingsOptions } from "../findings.ts";
import { fileIn } from "../folder.ts";
import { numberOption, numbersOf, refuse } from "../options.ts";
import { STANDARD_OUTPUT } from "../output.ts";
import { POTENTIAL_OPTIONS, readSubject, refuseGiven } from "../phonons/subject.ts";
import { potentialOptions, type PotentialChoice } from "../potentials.ts";
import { RUN_FILES, isRunFormat } from "../runs.ts";
import {
  outputFormat,
  readFrames,
  speciesOption,
  writeFrames,
  type Frames,
  type StructureInputOptions,
} from "../structures.ts";
import { fixed, type Fact } from "../table.ts";
import { withProgress } from "../terminal.ts";

interface Options
  extends
    PotentialChoice,
    StructureInputOptions,
    FindingsOptions,
    Pick<EquationOfStateOptions, "form" | "points"> {
  readonly range?: [number, number];
  readonly free?: EquationOfStateOptions["relax"];
  readonly output?: string;
}

interface Fitted {
  readonly fit: EquationOfState;
  readonly origin: object;
  readonly facts: readonly Fact[];
  readonly warnings: readonly string[];
}

const HELP = `
One structure is scaled and evaluated with a potential. Of several runs, the last steps are fitted, and
of an extended XYZ file with energies, all frames. Any other text is read as rows of
a volume in Å³ and an energy in eV.

Examples:
  bravais eos POSCAR -p Cu_u3.eam --plot eos.png -o best.vasp
  bravais eos volume-*/vasprun.xml --form vinet
  bravais eos e-v.dat`;

export function eosCommand(): Command {
  const command = new Command("eos")
    .description("equation of state: equilibrium volume and bulk modulus")
    .argument("[paths...]", "a structure, a table, or a run for each volume", ["."]);
  const options = [
    new Option("--form <name>", "birch-murnaghan by default").choices([
      "birch-murnaghan",
      "vinet",
      "murnaghan",
      "poirier-tarantola",
      "stabilized-jellium",
    ]),
    new Option("--range <from,to>", "multiples of the volume; 0.94,1.06 by default").argParser(
      numbersOf(2),
    ),
    numberOption("--points <count>", "9 by default"),
    new Option(
      "--free <what>",
      "what relaxes at each volume; the atoms and the shape by default",
    ).choices(["none", "atoms", "shape"]),
    speciesOption(),
    new Option("-o, --output <file>", "write the structure at the fitted volume"),
    ...findingsOptions("the points", "the points and the fit"),
  ];
  for (const option of options) command.addOption(option);
  return potentialOptions(command).addHelpText("after", HELP).action(run);
}

const FITTERS = { potential: fromPotential, table: fromTable, runs: fromRuns, frames: fromFrames };

async function sourceOf(paths: string[], { potential }: Options): Promise<keyof typeof FITTERS> {
  if (paths.length > 1) return "runs";
  const file = fileIn(paths[0], "CONTCAR", "POSCAR", ...RUN_FILES);
  const format = tryFormatOf(file)?.format;
  if (format === undefined) return "table";
  if (potential) return "potential";
  if (isRunFormat(format)) refuse(`${file} is one run; give one for each volume, or name a potential`);
  const frames = format === "extxyz" ? (await readFrames(file)).frames : [];
  return frames.length > 1 && frames[0].energy !== undefined ? "frames" : "potential";
}

async function run(paths: string[], options: Options, command: Command): Promise<void> {
  checkOutputs(options);
  const source = await sourceOf(paths, options);
  if (source !== "potential")
    refuseGiven(
      command,
      [...POTENTIAL_OPTIONS, "range", "points", "free", "species", "output"],
      "is not for given energies",
    );
  const { fit, origin, facts, warnings } = await FITTERS[source](paths, options);
  const {
    form,
    volume,
    energy,
    bulkModulusGPa,
    bulkModulusDerivative,
    volumes,
    energies,
    rmsError,
  } = fit;
  const onCurve = Array.from(volumes, (at) => equationOfStateAt(fit, at));
  const column = (heading: string, cells: ArrayLike<number>, decimals: number) => ({
    heading,
    cells,
    format: (value: number) => fixed(value, decimals),
  });
  await showFindings(
    {
      json: { ...origin, ...fit, structure: undefined },
      warnings: [...warnings, ...fit.warnings],
      caption: `Equation of state (${form})`,
      columns: [
        column("volume (Å³)", volumes, 4),
        column("energy (eV)", energies, 6),
        column(
          "fit (eV)",
          onCurve.map((point) => point.energy),
          6,
        ),
        column(
          "pressure (GPa)",
          onCurve.map((point) => point.pressureGPa),
          3,
        ),
      ],
      facts: [
        ...facts,
        ["Volume", `${fixed(volume, 4)} Å³`],
        ["Energy", `${fixed(energy, 6)} eV`],
        ["Bulk modulus", `${fixed(bulkModulusGPa, 2)} GPa`],
        ["dB/dP", fixed(bulkModulusDerivative, 3)],
        ["Rms error", `${rmsError.toExponential(1)} eV`],
      ],
      draw: (plot, frame) => plot.plotEquationOfState(fit, frame),
    },
    options,
  );
}

async function fromPotential([path]: string[], options: Options): Promise<Fitted> {
  const { form, points, range: volumeRange, free: relax, output } = options;
  if (output === STANDARD_OUTPUT) refuse("the report takes standard output, so name a file");
  if (output !== undefined) outputFormat(output, undefined);
  const { file, structure, potential, description, facts, warnings } = await readSubject(
    path,
    options,
  );
  const fit = await withProgress("volumes", (onProgress) =>
    equationOfState(structure, potential, { form, points, volumeRange, relax, onProgress }),
  );
  if (output !== undefined)
    writeFrames(output, outputFormat(output, undefined), [{ structure: fit.structure }]);
  const { lengths } = fit.structure.lattice;
  const cell: Fact = ["a, b, c", `${lengths.map((length) => fixed(length, 5)).join(", ")} Å`];
  return {
    fit,
    origin: { file, potential: description, output, lengths },
    facts: [...facts, cell],
    warnings,
  };
}

function fromTable([file]: string[], { form }: Options): Fitted {
  const { data, shape, warnings } = parseFile(file, parseNumberTable);
  if (shape[1] !== 2)
    throw new ParseError(
      `expected rows of a volume and an energy, found ${shape[1]} numbers a row`,
      { source: file },
    );
  const [volumes, energies] = [0, 1].map((column) => data.filter((_, n) => n % 2 === column));
  return {
    fit: fitEquationOfState(volumes, energies, { form }),
    origin: { file },
    facts: [],
    warnings,
  };
}

async function fromRuns(paths: string[], options: Options): Promise<Fitted> {
  const runs: Frames[] = [];
  for (const path of paths) runs.push(await readFrames(fileIn(path, ...RUN_FILES)));
  const points = runs.map(({ file, frames }) => ({ ...frames[frames.length - 1], name: file }));
  return {
    fit: fitPoints(points, options),
    origin: { files: runs.map(({ file }) => file) },
    facts: [],
    warnings: runs.flatMap(({ file, warnings }) => warnings.map((text) => `${file}: ${text}`)),
  };
}

async function fromFrames([path]: string[], options: Options): Promise<Fitted> {
  const { file, frames, warnings } = await readFrames(path);
  const points = frames.map((frame, n) => ({ ...frame, name: `frame ${n + 1}` }));
  return { fit: fitPoints(points, options), origin: { file }, facts: [], warnings };
}

function fitPoints(points: (ExtxyzFrameData & { name: string })[], { form }: Options) {
  const atomsOf = ({ structure }: ExtxyzFrameData) => structure.species.toSorted().join();
  const volumeOf = ({ structure }: ExtxyzFrameData) => structure.lattice.volume;
  const sorted = points.toSorted((a, b) => volumeOf(a) - volumeOf(b));
  const energies = sorted.map((point) => {
    if (atomsOf(point) !== atomsOf(points[0]))
      throw new BravaisError("incompatible", `${point.name} has other atoms than ${points[0].name}`);
    if (point.energy !== undefined) return point.energy;
    throw new BravaisError("missing-data", `${point.name} has no energy`);
  });
  return fitEquationOfState(sorted.map(volumeOf), energies, { form });
}
