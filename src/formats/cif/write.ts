import { isElementSymbol } from "../../core/elements.ts";
import { checkArgument } from "../../core/errors.ts";
import { determinant } from "../../core/matrix.ts";
import { vectorAt } from "../../core/vector.ts";
import { wrapCoordinate } from "../../structure/lattice.ts";
import type { Structure } from "../../structure/structure.ts";

const COLUMNS = ["label", "type_symbol", "fract_x", "fract_y", "fract_z", "occupancy"];

/**
 * Writes every atom of a structure in the space group P1, with its occupancies and its
 * `properties.label`. A CIF keeps the cell's lengths and angles, but not how it lies in space.
 * @example writeFileSync("relaxed.cif", writeCif(run.structure))
 */
export function writeCif(structure: Structure): string {
  checkArgument(
    structure.atomCount > 0 && structure.fractional.every(Number.isFinite),
    "a CIF needs at least one atom, and finite positions",
  );
  const { lengths, anglesDegrees, volume } = structure.lattice;
  const title = structure.title.replace(/[\p{Cc}'"]+/gu, " ").trim();
  const lines = [
    `data_${structure.formula}`,
    ...(title ? [`_chemical_name_common '${title}'`] : []),
    ...["a", "b", "c"].map((name, i) => `_cell_length_${name} ${lengths[i].toFixed(10)}`),
    ...["alpha", "beta", "gamma"].map(
      (name, i) => `_cell_angle_${name} ${anglesDegrees[i].toFixed(10)}`,
    ),
    `_cell_volume ${volume.toFixed(6)}`,
    "_symmetry_space_group_name_H-M 'P 1'",
    "_symmetry_Int_Tables_number 1",
    "",
    "loop_",
    "_symmetry_equiv_pos_as_xyz",
    "'x, y, z'",
    "",
    "loop_",
    ...COLUMNS.map((name) => `_atom_site_${name}`),
    ...atomRows(structure),
  ];
  return `${lines.join("\n")}\n`;
}

function atomRows({ species, fractional, occupancies, properties, lattice }: Structure): string[] {
  // Readers build a right-handed cell, which would mirror the crystal unless the axes are reversed.
  const hand = Math.sign(determinant(lattice.matrix));
  const labels = Object.hasOwn(properties, "label") ? properties.label : [];
  const labelFor = labelMaker();
  return species.flatMap((main, atom) => {
    const position = vectorAt(fractional, atom).map((x) => wrapCoordinate(hand * x).toFixed(12));
    return Object.entries(occupancies?.[atom] ?? { [main]: 1 }).map(([symbol, share]) => {
      checkArgument(isElementSymbol(symbol), `a CIF needs elements, and "${symbol}" is none`);
      const label = labelFor(symbol, symbol === main ? labels[atom] : undefined);
      return [label.padEnd(8), symbol.padEnd(2), ...position, Number(share.toFixed(10))].join(" ");
    });
  });
}

/** Labels must be single words and unique, but the images of an atom all carry the same one. */
function labelMaker() {
  const used = new Set<string>();
  const counts = new Map<string, number>();
  return (symbol: string, wanted: unknown): string => {
    const isUsable =
      typeof wanted === "string" && /^(?!(data|loop|save|stop|global)_)[a-z][!-~]*$/i.test(wanted);
    const stem = isUsable ? `${wanted}_` : symbol;
    let label = isUsable ? wanted : "";
    while (label === "" || used.has(label)) {
      const count = (counts.get(stem) ?? (isUsable ? 1 : 0)) + 1;
      counts.set(stem, count);
      label = `${stem}${count}`;
    }
    used.add(label);
    return label;
  };
}
