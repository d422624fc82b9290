import { checkArgument } from "../../core/errors.ts";
import type { Structure } from "../../structure/structure.ts";
import { Trajectory } from "../../structure/trajectory.ts";
import { writePoscar } from "../poscar/write.ts";
import { fixedFields, joinBlocks } from "../text/write.ts";

/**
 * Writes frames as an XDATCAR, with eight decimals as VASP does. If the cell varies, the header comes
 * again before every frame.
 * @example writeXdatcar(run.steps.map((step) => step.structure))
 */
export function writeXdatcar(frames: Trajectory | Iterable<Structure>): string {
  const trajectory = "lattices" in frames ? frames : Trajectory.fromStructures(frames);
  const { lattices, fractional, atomCount, hasFixedCell } = trajectory;
  checkArgument(fractional.data.every(Number.isFinite), "an XDATCAR needs finite positions");
  const poscar = writePoscar(trajectory.frame(0)).split("\n");
  const [titleAndScale, atoms] = [
    poscar.slice(0, 2),
    poscar.slice(5, poscar.lastIndexOf("Direct")),
  ];
  const blocks = lattices.map(({ matrix }, frame) => {
    const vectors = matrix.map((vector) => fixedFields(vector, 16, 10));
    const lines = frame === 0 || !hasFixedCell ? [...titleAndScale, ...vectors, ...atoms] : [];
    lines.push(`Direct configuration= ${String(frame + 1).padStart(5)}`);
    for (let atom = 0; atom < atomCount; atom++) {
      const at = 3 * (frame * atomCount + atom);
      lines.push(` ${fixedFields(fractional.data.subarray(at, at + 3), 12, 8)}`);
    }
    return `${lines.join("\n")}\n`;
  });
  return joinBlocks(blocks);
}
