import { Command } from "commander";
import {
  gammaModes,
  harmonicThermodynamics,
  kpointsToPath,
  parseKpoints,
  phononDispersion,
  phononDos,
  phononMesh,
  writeExtxyz,
  type ForceConstants,
  type GammaModes,
  type KPointPath,
  type Structure,
} from "../../index.ts";
import { saveFigure } from "../figures.ts";
import { parseFile } from "../files.ts";
import { showFindings } from "../findings.ts";
import { refuse } from "../options.ts";
import { STANDARD_OUTPUT, writeOutput } from "../output.ts";
import { readPlan, readSource, writeDisplacements } from "../phonons/constants.ts";
import { phononOptions, wantedBy, type PhononOptions } from "../phonons/options.ts";
import { bandsReport, dosReport, modesReport, thermalReport } from "../phonons/reports.ts";
import { refuseGiven } from "../phonons/subject.ts";
import { potentialOptions } from "../potentials.ts";
import { facts, type Fact } from "../table.ts";
import { printJson, printLines, printWarnings, withProgress } from "../terminal.ts";

const HELP = `
By default it lists the modes at Γ, and with a supercell the dispersion. The forces come from a
potential, from the hessian of a vasprun.xml (IBRION = 5 to 8), or from runs of displaced cells.

Examples:
  bravais phonons vasprun.xml -o modes.xyz
  bravais phonons cluster.xyz -p gupta --relax --mode 39 --plot mode.png
  bravais phonons POSCAR -p Si.sw --relax --bands --dos --plot phonons.png
  bravais phonons POSCAR -p Cu_u3.eam -T 0:1000:10 --csv thermal.csv
  bravais phonons POSCAR --supercell 3 --write-displacements moved
  bravais phonons POSCAR --supercell 3 --forces moved/* --plot bands.png`;

export function phononsCommand(): Command {
  const command = new Command("phonons")
    .description("normal modes, phonon dispersion, density of states and free energy")
    .argument("[path]", "a structure, a run with a hessian, or a folder", ".");
  for (const option of phononOptions()) command.addOption(option);
  return potentialOptions(command).addHelpText("after", HELP).action(run);
}

async function run(path: string, options: PhononOptions, command: Command): Promise<void> {
  if (options.writeDisplacements !== undefined)
    return prepare(path, options.writeDisplacements, command);
  const wanted = wantedBy(command);
  const { unit = "THz", mode, along, output, sigma, project } = options;
  if (output === STANDARD_OUTPUT) refuse("the report takes standard output, so name a file");
  const source = await readSource(path, command, !wanted.modes);
  const { constants } = source;
  const route = wanted.bands ? await pathOf(constants.structure, options) : undefined;
  const bands =
    route &&
    (await withProgress("dispersion", (onProgress) =>
      phononDispersion(constants, route.kpoints, { onProgress }),
    ));
  const atGamma =
    wanted.modes || (!wanted.dos && !bands && !options.mesh && staysAtGamma(constants));
  if (!atGamma) refuseGiven(command, ["project"], "is for the modes at Γ alone");
  const gamma = atGamma ? gammaModes(constants, { project }) : undefined;
  const mesh =
    !atGamma && (wanted.dos || wanted.temperature)
      ? await withProgress("mesh", (onProgress) =>
          phononMesh(constants, { mesh: options.mesh, onProgress }),
        )
      : undefined;
  const dos = mesh && wanted.dos ? phononDos(mesh, { sigmaTHz: sigma }) : undefined;
  const oscillators = mesh ?? gamma;
  const thermal =
    oscillators && wanted.temperature && harmonicThermodynamics(oscillators, wanted.temperature);
  if (gamma && mode !== undefined && !(mode - 1 in gamma.modes))
    refuse(`there is no mode ${mode}; they run from 1 to ${gamma.modes.length}`);

  const reports = [
    gamma && modesReport(gamma),
    bands && bandsReport(bands, unit),
    dos && dosReport(dos, unit),
    thermal && thermalReport(thermal),
  ].filter((report) => report !== undefined);
  const warnings = [
    ...new Set([source, ...(route ? [route] : []), ...reports].flatMap((part) => part.warnings)),
  ];
  await saveFigure(
    options,
    (plot, frame) => {
      const style = { ...frame, unit };
      if (gamma && mode !== undefined) return plot.plotMode(gamma, mode - 1, { ...frame, along });
      const spectrum = bands
        ? plot.plotPhononBands(bands, { ...style, dos })
        : dos && plot.plotPhononDos(dos, style);
      const heat =
        thermal && (thermal.temperatures.length > 1 || !(spectrum ?? gamma))
          ? plot.plotHarmonicThermodynamics(
              thermal,
              spectrum ? { ...frame, title: undefined } : frame,
            )
          : undefined;
      const figures = [spectrum, heat].filter((figure) => figure !== undefined);
      return gamma && !heat
        ? plot.plotGammaModes(gamma, style)
        : plot.combineFigures(figures, { columns: 1 });
    },
    warnings,
  );
  if (gamma && output !== undefined) writeOutput(output, modesAsXyz(gamma));

  const { supercell, structure } = constants;
  const setup: Fact[] = [
    ...source.facts,
    supercell.atomCount > structure.atomCount
      ? ["Supercell", `${supercell.atomCount} atoms`]
      : undefined,
    mesh && ["Mesh", mesh.qpoints.mesh?.join("×") ?? ""],
  ];
  const last = reports[reports.length - 1];
  const json = {
    file: source.file,
    forces: source.origin,
    formula: structure.formula,
    mesh: mesh?.qpoints.mesh,
  };
  const printsTables = !options.json && options.csv === undefined && !options.plot;
  for (const report of printsTables ? reports.slice(0, -1) : []) {
    await showFindings({ ...report, facts: [], warnings: [] }, options);
    printLines([""]);
  }
  await showFindings(
    {
      ...last,
      json: reports.reduce((all, report) => ({ ...all, ...report.json }), json),
      facts: [...setup, ...reports.flatMap((report) => report.facts ?? [])],
      warnings,
    },
    options,
  );
}

/** A molecule, an adsorbate on fixed atoms or a run's own cell has its thermodynamics from Γ. */
function staysAtGamma({ structure, supercell }: ForceConstants): boolean {
  return supercell.atomCount === structure.atomCount;
}

async function pathOf(
  structure: Structure,
  options: PhononOptions,
): Promise<{ kpoints: KPointPath; warnings: readonly string[] }> {
  if (options.kpoints !== undefined)
    return {
      kpoints: kpointsToPath(parseFile(options.kpoints, parseKpoints), structure.lattice),
      warnings: [],
    };
  if (!structure.periodic.includes(true)) refuse("a cluster has no dispersion");
  const { standardPath } = await import("../../symmetry.ts");
  return standardPath(structure, {
    route: options.route?.replaceAll(",", "|"),
    pointsPerSegment: options.points ?? 40,
  });
}

function modesAsXyz({ structure, modes }: GammaModes): string {
  return writeExtxyz(
    modes.map(({ kind, frequencyTHz, displacements }, n) => {
      const displacement = structure.species.map((_, atom) => [
        ...displacements.subarray(3 * atom, 3 * atom + 3),
      ]);
      const moving = structure.with({
        properties: { displacement },
        selectiveDynamics: undefined,
        velocities: undefined,
      });
      return { structure: moving, info: { mode: n + 1, kind, frequency_THz: frequencyTHz } };
    }),
  );
}

async function prepare(path: string, folder: string, command: Command): Promise<void> {
  const used = ["writeDisplacements", "supercell", "displacement", "periodic", "species", "json"];
  const others = command.options
    .map((option) => option.attributeName())
    .filter((name) => !used.includes(name));
  refuseGiven(command, others, "does not go with --write-displacements");
  const { file, plan, warnings } = await readPlan(path, command);
  const written = writeDisplacements(plan, folder);
  if (command.opts<PhononOptions>().json) {
    printJson({ file, written, displacements: plan.displacements, warnings });
    return;
  }
  printLines(
    facts([
      [
        "Written",
        `${written.length} cells of ${plan.supercell.formula}, ${written[0]} to ${written[written.length - 1]}`,
      ],
      ["Next", `run each with NSW = 0, and repeat this command with --forces ${folder}/*`],
    ]),
  );
  printWarnings(warnings);
}
