// Bands and densities of states, from a run or from the separate files.

import {
  labelPath,
  parseKpoints,
  readDoscar,
  readEigenval,
  readProcar,
  type Bands,
  type Dos,
} from "../../../index.ts";
import type { KnownFile } from "../../messages.ts";
import { messageOf } from "../../text.ts";
import { frameAt, readFrames } from "../frames.ts";
import {
  bytesCode,
  fileNamed,
  filesOf,
  read,
  readRun,
  runFiles,
  streamCode,
  whole,
} from "../read.ts";
import type { Work } from "../view.ts";

/** The script names them `bands` and `dos`. */
export interface Levels {
  readonly bands?: Bands | undefined;
  readonly dos?: Dos | undefined;
}

/** EIGENVAL and PROCAR need a structure for their lattice. */
export function levelFiles(files: readonly KnownFile[]): KnownFile[] {
  const hasLattice = filesOf(files, "poscar").length > 0;
  return [
    ...filesOf(files, "vasprun", "vaspout"),
    ...(hasLattice ? filesOf(files, "procar", "eigenval") : []),
    ...filesOf(files, "doscar", "outcar"),
  ];
}

export async function readLevels(work: Work, file: KnownFile): Promise<Levels> {
  if (runFiles([file]).length === 0) return readSeparate(work, file);
  const run = await readRun(work, file);
  const extra = "kpointsOpt" in run ? run.kpointsOpt : undefined;
  const usesExtra =
    extra?.bands &&
    work.form.choice("kpoints", "K-points", ["KPOINTS_OPT", "KPOINTS"]) === "KPOINTS_OPT";
  const dos = "dos" in run ? run.dos : undefined;
  if (dos) work.script.define("dos", "run.dos");
  const bands = usesExtra
    ? await labelled(work, extra.bands, "run.kpointsOpt.bands", "KPOINTS_OPT")
    : await labelled(work, run.bands, "run.bands", "KPOINTS");
  return { bands, dos };
}

async function readSeparate(work: Work, file: KnownFile): Promise<Levels> {
  const { files, script } = work;
  const poscar = fileNamed(files, "CONTCAR") ?? filesOf(files, "poscar").at(0);
  const options = poscar
    ? { structure: frameAt(work, await readFrames(work, poscar)).structure }
    : {};
  const readingCode = (name: string, from: KnownFile) =>
    `await ${name}(${streamCode(from)}${poscar ? ", { structure }" : ""})`;
  const doscar = file.format === "doscar" ? file : filesOf(files, "doscar").at(0);
  const states =
    doscar &&
    (await read(work, doscar, (stream, task) => readDoscar(stream, { ...task, ...options })));
  if (doscar) script.define("{ dos }", readingCode("readDoscar", doscar));
  if (file === doscar) return { dos: states?.dos };
  const [name, reader] =
    file.format === "procar"
      ? (["readProcar", readProcar] as const)
      : (["readEigenval", readEigenval] as const);
  const { bands } = await read<{ bands: Bands }>(work, file, (stream, task) =>
    reader(stream, { ...task, ...options }),
  );
  script.define("levels", readingCode(name, file));
  if (states === undefined)
    return { bands: await labelled(work, bands, "levels.bands", "KPOINTS") };
  script.define("filled", "{ ...levels.bands, fermiEnergy: dos.fermiEnergy }");
  const filled = { ...bands, fermiEnergy: states.dos.fermiEnergy };
  return { bands: await labelled(work, filled, "filled", "KPOINTS"), dos: states.dos };
}

/** With the labels of the KPOINTS file, if there is one and it fits. */
async function labelled(
  work: Work,
  bands: Bands | undefined,
  code: string,
  name: string,
): Promise<Bands | undefined> {
  if (bands === undefined) return undefined;
  const file = fileNamed(work.files, name);
  try {
    if (file && bands.kpoints) {
      const kpoints = labelPath(bands.kpoints, await read(work, file, whole(parseKpoints)));
      work.script.define("kpoints", `labelPath(${code}.kpoints, parseKpoints(${bytesCode(file)}))`);
      work.script.define("bands", `{ ...${code}, kpoints }`);
      return { ...bands, kpoints };
    }
  } catch (error) {
    work.warnings.push(`${name} was not used for labels: ${messageOf(error)}`);
  }
  work.script.define("bands", code);
  return bands;
}
