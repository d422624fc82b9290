import { writeExtxyz, writePoscar } from "../../../index.ts";
import { plotStructure } from "../../../plot.ts";
import { frameAt, readFrames, structureFiles } from "../frames.ts";
import { call, literal } from "../script.ts";
import { fact, type View } from "../view.ts";
import { isCrystal, structureFacts } from "./facts.ts";

const MAX_REPEATS = 6;
/** Each ball is a mesh of 256 triangles. */
const MAX_ATOMS = 5000;

export const structureView: View = {
  isOffered: (files) => structureFiles(files).length > 0,

  async make(work) {
    const { form, script } = work;
    const frames = await readFrames(work, form.file(structureFiles(work.files)));
    const moves = frames.count > 1;
    const index = moves
      ? form.count("frame", `Frame (of ${frames.count})`, frames.count, frames.count, "player") - 1
      : 0;
    const { structure, energy } = frameAt(work, frames, index);
    const [a, b, c] = structure.periodic.map((isPeriodic, axis) =>
      isPeriodic
        ? form.count(`cells-${"abc"[axis]}`, `Cells along ${"abc"[axis]}`, 1, MAX_REPEATS)
        : 1,
    );
    const hasBonds = form.toggle("bonds", "Bonds", true);
    const cutoff = hasBonds
      ? form.number("cutoff", "Longest bond (Å)", undefined, "by covalent radii")
      : undefined;
    // Atoms that swing through a face would come and go.
    const hasCopies = form.toggle("boundary", "Repeat atoms on the faces", !moves);
    const atomCount = structure.atomCount * a * b * c;
    if (atomCount > MAX_ATOMS)
      throw new Error(`${atomCount} atoms are too many to draw; the limit is ${MAX_ATOMS}`);

    const isRepeated = a * b * c > 1;
    const shown = isRepeated ? structure.supercell([a, b, c]) : structure;
    const options = {
      bonds: hasBonds && (cutoff === undefined ? undefined : { cutoff }),
      boundarySites: hasCopies && undefined,
    };
    script.define(
      "figure",
      call(
        "plotStructure",
        isRepeated ? `structure.supercell(${literal([a, b, c])})` : "structure",
        options,
      ),
    );
    return {
      figure: plotStructure(shown, options),
      facts: [
        ...structureFacts(structure),
        fact("Energy", energy, `${frames.list ?? ""}[${index}].energy`, 4, "eV"),
        fact(
          "Atoms in the supercell",
          isRepeated ? shown.atomCount : undefined,
          `structure.supercell(${literal([a, b, c])}).atomCount`,
        ),
      ],
      files: {
        ...(isCrystal(shown) && { POSCAR: () => writePoscar(shown) }),
        "structure.extxyz": () => writeExtxyz(shown),
      },
    };
  },
};
