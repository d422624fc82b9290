// Each phonon result as a table, facts, JSON and a figure.

import {
  BOLTZMANN,
  TERAHERTZ,
  WAVENUMBER,
  toNestedArray,
  valueAt,
  type GammaModes,
  type HarmonicThermodynamics,
  type PhononBands,
  type PhononDos,
} from "../../index.ts";
import type { FrequencyUnit } from "../../plot.ts";
import type { Column, Findings } from "../findings.ts";
import { fixed, type Fact } from "../table.ts";

export type Report = Omit<Findings, "draw">;

const PER_THZ = { THz: 1, "cm-1": TERAHERTZ / WAVENUMBER, meV: 1000 * TERAHERTZ };

const column = (heading: string, cells: ArrayLike<number>, decimals: number): Column => ({
  heading,
  cells,
  format: (value) => fixed(value, decimals),
});

export function modesReport({ modes, zeroPointEnergy, warnings }: GammaModes): Report {
  const count = (wanted: string) => modes.filter(({ kind }) => kind === wanted).length;
  const imaginary = modes.filter((mode) => mode.imaginary).length;
  return {
    json: { modes, zeroPointEnergy },
    warnings,
    caption: "Modes at Γ; an imaginary frequency is given as a negative one",
    columns: [
      column(
        "mode",
        modes.map((_, n) => n + 1),
        0,
      ),
      column(
        "THz",
        modes.map((mode) => mode.frequencyTHz),
        5,
      ),
      column(
        "cm-1",
        modes.map((mode) => mode.wavenumberPerCm),
        3,
      ),
      column(
        "meV",
        modes.map((mode) => 1000 * mode.energy),
        4,
      ),
      { heading: "kind", cells: modes.map((mode) => (mode.imaginary ? "imaginary" : mode.kind)) },
    ],
    facts: [
      ["Vibrations", `${count("vibration")}, ${imaginary || "none"} of them imaginary`],
      ["Translations, rotations", `${count("translation")}, ${count("rotation")}`],
      ["Zero-point energy at Γ", `${fixed(zeroPointEnergy, 6)} eV`],
    ],
  };
}

export function bandsReport(bands: PhononBands, unit: FrequencyUnit): Report {
  const { qpoints, frequenciesTHz, warnings } = bands;
  const { distances, points, ticks, labels } = qpoints;
  const [lowest, highest] = [Math.min, Math.max].map((pick) =>
    fixed(PER_THZ[unit] * frequenciesTHz.data.reduce((a, b) => pick(a, b)), 3),
  );
  const names = new Map(labels.map(({ index, label }) => [index, label]));
  return {
    json: {
      bands: { qpoints: points, distances, ticks, frequenciesTHz: toNestedArray(frequenciesTHz) },
    },
    warnings,
    caption: "Phonon dispersion; an imaginary frequency is given as a negative one",
    columns: [
      column("distance (1/Å)", distances, 5),
      ...[0, 1, 2].map((axis) =>
        column(
          `q${axis + 1}`,
          distances.map((_, q) => points[3 * q + axis]),
          5,
        ),
      ),
      ...Array.from({ length: frequenciesTHz.shape[1] }, (_, branch) =>
        column(
          `${branch + 1} (${unit})`,
          distances.map((_, q) => PER_THZ[unit] * valueAt(frequenciesTHz, q, branch)),
          4,
        ),
      ),
      { heading: "label", cells: Array.from(distances, (_, q) => names.get(q) ?? "") },
    ],
    facts: [
      ["Path", ticks.map(({ label }) => label || "·").join("-")],
      ["Frequencies", `${lowest} to ${highest} ${unit}`],
    ],
  };
}

export function dosReport(dos: PhononDos, unit: FrequencyUnit): Report {
  const { frequenciesTHz, total, bySpecies, sigmaTHz, warnings } = dos;
  const curves = [{ species: "total", values: total }, ...(bySpecies.length > 1 ? bySpecies : [])];
  return {
    json: { dos: { frequenciesTHz, total, bySpecies, sigmaTHz } },
    warnings,
    caption: "Phonon states of the cell",
    columns: [
      column(
        `frequency (${unit})`,
        frequenciesTHz.map((frequency) => frequency * PER_THZ[unit]),
        4,
      ),
      ...curves.map(({ species, values }) =>
        column(
          `${species} (1/${unit})`,
          values.map((value) => value / PER_THZ[unit]),
          6,
        ),
      ),
    ],
    facts: [["Smearing", `${sigmaTHz.toPrecision(3)} THz`]],
  };
}

export function thermalReport({ warnings, ...thermal }: HarmonicThermodynamics): Report {
  const { temperatures, freeEnergy, internalEnergy, zeroPointEnergy } = thermal;
  const [entropy, capacity] = [thermal.entropy, thermal.heatCapacity].map((values) =>
    values.map((value) => value / BOLTZMANN),
  );
  const shown = temperatures.length === 1 ? 0 : temperatures.indexOf(300);
  const example: Fact =
    shown < 0
      ? undefined
      : [
          `At ${temperatures[shown]} K`,
          `F = ${fixed(freeEnergy[shown], 6)} eV, S = ${fixed(entropy[shown], 4)} kB, Cv = ${fixed(capacity[shown], 4)} kB`,
        ];
  return {
    json: { thermal },
    warnings,
    caption: "Harmonic thermodynamics of the cell; 1 kB is 8.314463 J/K for a mole of cells",
    columns: [
      column("T (K)", temperatures, 2),
      column("F (eV)", freeEnergy, 6),
      column("U (eV)", internalEnergy, 6),
      column("S (kB)", entropy, 5),
      column("Cv (kB)", capacity, 5),
    ],
    facts: [["Zero-point energy", `${fixed(zeroPointEnergy, 6)} eV`], example],
  };
}
