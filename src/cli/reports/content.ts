import {
  parseIncar,
  parseKpoints,
  parsePotcar,
  readDoscar,
  readEigenval,
  readOszicar,
  readProcar,
  type BandFile,
  type FileFormat,
  type TagValue,
} from "../../index.ts";
import { parseFile, readFile } from "../files.ts";
import { learningSummary } from "../training/summaries.ts";
import type { Fact } from "../table.ts";

/** The main values of a file, in the library's units. */
export type ContentReport = Readonly<Partial<Record<string, TagValue>>>;

/** For the formats that hold no structure; otherwise `undefined`. */
export async function contentReport(
  path: string,
  format: FileFormat,
  warnings: string[],
): Promise<ContentReport | undefined> {
  const noting = <T extends { readonly warnings: readonly string[] }>(file: T) => (
    warnings.push(...file.warnings),
    file
  );
  switch (format) {
    case "incar":
      return parseFile(path, parseIncar);
    case "potcar": {
      const entries = parseFile(path, parsePotcar);
      return {
        potentials: entries.map(({ potential }) => potential),
        valences: entries.map(({ valence }) => valence),
        enmax: entries.map(({ enmax }) => enmax),
      };
    }
    case "kpoints": {
      const file = parseFile(path, parseKpoints);
      const { title, mode } = file;
      if ("mesh" in file) return { title, mode, mesh: file.mesh, shift: file.shift };
      if ("length" in file) return { title, mode, length: file.length };
      if ("basis" in file) return { title, mode, basis: file.basis.flat(), shift: file.shift };
      const labels = file.labels.map(({ label }) => label);
      if ("weights" in file) return { title, mode, kpoints: file.weights.length, labels };
      return { title, mode, pointsPerSegment: file.pointsPerSegment, labels };
    }
    case "oszicar": {
      const { steps } = noting(await readFile(path, readOszicar));
      const { energy, freeEnergy, magnetization, temperature } = steps.at(-1) ?? {};
      return { ionicSteps: steps.length, energy, freeEnergy, magnetization, temperature };
    }
    case "eigenval":
    case "procar": {
      const read = format === "procar" ? readProcar : readEigenval;
      const { energies, projections } = noting(await readFile<BandFile>(path, read)).bands;
      const [spins, kpoints, bands] = energies.shape;
      return {
        spins,
        kpoints,
        bands,
        atoms: projections?.shape[3],
        orbitals: projections?.orbitals,
      };
    }
    case "doscar": {
      const { dos, fermiEnergy } = noting(await readFile(path, readDoscar));
      const { energies, components, partial } = dos;
      const range = [energies[0], energies[energies.length - 1]];
      const projected = { atoms: partial?.shape[2], orbitals: partial?.orbitals };
      return { fermiEnergy, points: energies.length, range, components, ...projected };
    }
    default:
      return learningSummary(path, format, warnings);
  }
}

export function contentFacts(report: ContentReport): Fact[] {
  return Object.entries(report).map(([name, value]) =>
    value === undefined ? undefined : [name, [value].flat().join(", ")],
  );
}
