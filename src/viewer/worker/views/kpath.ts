import { bandPath, writeCsv, writeKpoints, type Lattice } from "../../../index.ts";
import { plotBrillouinZone } from "../../../plot.ts";
import { standardPath } from "../../../symmetry.ts";
import type { Target } from "../../messages.ts";
import { stretchesOf } from "../../route.ts";
import { cellText } from "../../text.ts";
import { frameAt, readFrames, structureFiles } from "../frames.ts";
import { Code, call, literal } from "../script.ts";
import { fact, type View } from "../view.ts";
import { namedPoints, pointOf, type NamedPoint } from "./zone-points.ts";

const HINT = "Click points of the zone to go on, or type names or coordinates such as 1/4,0,0.";

export const kpathView: View = {
  isOffered: (files) => structureFiles(files).length > 0,

  async make(work) {
    const { form, script, store } = work;
    const file = form.file(structureFiles(work.files));
    const { structure } = frameAt(work, await readFrames(work, file));
    const { lattice } = structure;
    const standard = await store.keep("Finding the symmetry", [[file]], () =>
      standardPath(structure),
    );
    work.warnings.push(...standard.warnings);
    const named = namedPoints(lattice, standard);
    const initial = standard.route.map((names) => names.join(" ")).join(" | ");
    const stretches = stretchesOf(form.text("route", "Path", initial, HINT, "route"));
    const pointsPerSegment = form.count("points", "Points in a segment", 20, 200);
    const corners = new Map(
      [...new Set(stretches.flat())].map((word) => {
        const { point, label } = pointOf(word, named);
        return [
          word,
          {
            point,
            label: form.text(`label-${word}`, word, label, undefined, "label") || undefined,
          },
        ];
      }),
    );
    const patches = stretches.map((words) => words.flatMap((word) => corners.get(word) ?? []));
    const lines = patches.filter((patch) => patch.length > 1);
    for (const [word] of stretches.filter((words) => words.length === 1))
      work.warnings.push(`${word} is not part of the path until another point follows it.`);
    const kpoints = lines.length > 0 ? bandPath(lattice, lines, { pointsPerSegment }) : undefined;

    script.define("standard", "standardPath(structure)");
    if (kpoints) {
      const patchesCode = `[\n${lines.map((patch) => `  ${literal(patch)},\n`).join("")}]`;
      const isStandard = !Object.entries(form.values).some(
        ([name, value]) => /^(route|label-)/.test(name) && value !== undefined,
      );
      script.define(
        "kpoints",
        isStandard
          ? `${call("standardPath", "structure", { pointsPerSegment })}.kpoints`
          : call("bandPath", "structure.lattice", new Code(patchesCode), { pointsPerSegment }),
      );
      script.add('writeFileSync("KPOINTS.path", writeKpoints(kpoints));');
    }
    script.define(
      "figure",
      call("plotBrillouinZone", "structure.lattice", { kpoints: kpoints && new Code("kpoints") }),
    );
    const rows = lines.flatMap((patch, n) =>
      patch.map(({ label, point }) => [n + 1, label, ...point]),
    );
    return {
      figure: plotBrillouinZone(lattice, { kpoints }),
      targets: targetsOf(named, lattice),
      facts: [
        fact("Space group", standard.spaceGroup.symbol, "standard.spaceGroup.symbol"),
        fact("Lattice", standard.variant, "standard.variant"),
        fact("Segments", kpoints?.segments.length, "kpoints.segments.length"),
        fact("K-points", kpoints?.count, "kpoints.count"),
        fact("Length", kpoints?.length, "kpoints.length", 3, "Å⁻¹"),
      ],
      files: kpoints
        ? {
            KPOINTS: () => writeKpoints(kpoints),
            "kpath.csv": () => writeCsv([["stretch", "label", "k1", "k2", "k3"], ...rows]),
          }
        : {},
    };
  },
};

function targetsOf(
  named: ReadonlyMap<string, NamedPoint>,
  { reciprocalMatrix }: Lattice,
): Target[] {
  return [...named].map(([key, { point, isStandard }]) => {
    const along = (axis: number) =>
      point.reduce((sum, k, i) => sum + k * reciprocalMatrix[i][axis], 0);
    return {
      key,
      label: `${key} (${point.map((k) => cellText(k, 3)).join(", ")})`,
      cartesian: [along(0), along(1), along(2)],
      prominent: isStandard,
    };
  });
}
