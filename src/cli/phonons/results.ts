// What follows from the force constants, and its figure.

import {
  gammaModes,
  harmonicThermodynamics,
  kpointsToPath,
  parseKpoints,
  phononDispersion,
  phononDos,
  phononMesh,
  type ForceConstants,
  type KPointPath,
  type Structure,
} from "../../index.ts";
import type * as Plot from "../../plot.ts";
import { parseFile } from "../files.ts";
import { refuse } from "../options.ts";
import { withProgress } from "../terminal.ts";
import type { PhononOptions, Wanted } from "./options.ts";

export type Results = Awaited<ReturnType<typeof resultsOf>>;

export async function resultsOf(constants: ForceConstants, wanted: Wanted, options: PhononOptions) {
  const { mode, project, sigma, temperature } = options;
  const atGamma =
    wanted.modes || (!wanted.dos && !wanted.bands && !options.mesh && staysAtGamma(constants));
  if (!atGamma && !project) refuse("--no-project is for the modes at Γ alone");
  const gamma = atGamma ? gammaModes(constants, { project }) : undefined;
  if (gamma && mode !== undefined && !(mode - 1 in gamma.modes))
    refuse(`there is no mode ${mode}; they run from 1 to ${gamma.modes.length}`);

  const path = wanted.bands ? await pathOf(constants.structure, options) : undefined;
  const bands =
    path &&
    (await withProgress("dispersion", (onProgress) =>
      phononDispersion(constants, path.kpoints, { onProgress }),
    ));
  const mesh =
    !atGamma && (wanted.dos || temperature)
      ? await withProgress("mesh", (onProgress) =>
          phononMesh(constants, { mesh: options.mesh, onProgress }),
        )
      : undefined;
  const dos = mesh && wanted.dos ? phononDos(mesh, { sigmaTHz: sigma }) : undefined;
  const oscillators = mesh ?? gamma;
  const thermal = oscillators && temperature && harmonicThermodynamics(oscillators, temperature);
  return { gamma, bands, dos, thermal, mesh: mesh?.qpoints.mesh, warnings: path?.warnings ?? [] };
}

/** A molecule, an adsorbate on fixed atoms or a run's own cell has its thermodynamics from Γ. */
function staysAtGamma(constants: ForceConstants): boolean {
  if (constants.supercell.atomCount === constants.structure.atomCount) return true;
  // A wire has one rotation, and a molecule in a periodic box two or three.
  return gammaModes(constants).modes.filter(({ kind }) => kind === "rotation").length > 1;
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

/** The spectrum, and under it the thermodynamics if there is a range of temperatures. */
export function figureOf(
  plot: typeof Plot,
  frame: Plot.FigureOptions,
  { gamma, bands, dos, thermal }: Results,
  { mode, along, unit }: PhononOptions,
): Plot.Figure {
  if (gamma && mode !== undefined) return plot.plotMode(gamma, mode - 1, { ...frame, along });
  const style = { ...frame, unit };
  const figures = [];
  if (bands) figures.push(plot.plotPhononBands(bands, { ...style, dos }));
  else if (dos) figures.push(plot.plotPhononDos(dos, style));
  else if (gamma) figures.push(plot.plotGammaModes(gamma, style));
  if (thermal && (thermal.temperatures.length > 1 || figures.length === 0)) {
    const title = figures.length === 0 ? frame.title : undefined;
    figures.push(plot.plotHarmonicThermodynamics(thermal, { ...frame, title }));
  }
  return plot.combineFigures(figures, { columns: 1 });
}
