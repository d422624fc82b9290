// Finding a block's operations: listed, or else from a Hall symbol, a Hermann-Mauguin one or a number.

import { checkArgument } from "../../core/errors.ts";
import type { Lattice } from "../../structure/lattice.ts";
import { hallOperations } from "../../structure/symmetry/hall-symbol.ts";
import {
  compose,
  generateGroup,
  metricMisfit,
  operationKey,
  parseOperation,
  type SymmetryOperation,
} from "../../structure/symmetry/operations.ts";
import { findSettings, type Setting } from "../../structure/symmetry/settings.ts";
import { quote } from "../text/bytes.ts";
import type { Block, Value } from "./blocks.ts";

/** One reading of what a block says about its symmetry. */
export interface Candidate {
  /** As the option `spaceGroup` takes it. */
  readonly name: string;
  readonly operations: readonly SymmetryOperation[];
}

/** A cell that is this far from the shape that its group demands is of another setting. */
const WRONG_SHAPE = 0.05;

const OPTION_HINT = 'Name the group with the option spaceGroup, such as "P1" or "Fd-3m:2".';

/** One set of operations, or two if the block leaves the origin open. */
export function symmetryCandidates(
  block: Block,
  lattice: Lattice,
  override: string | number | undefined,
): Candidate[] {
  const { candidates, at } =
    override === undefined ? statedSymmetry(block) : chosenSymmetry(override);
  const misfits = candidates.map(({ operations }) => metricMisfit(operations, lattice));
  const least = Math.min(...misfits);
  if (least > WRONG_SHAPE) {
    throw block.error(`the cell's lengths and angles do not fit ${candidates[0].name}`, at);
  }
  const fitting = candidates.filter((_, n) => misfits[n] <= least + 1e-9);
  // Right angles fit any unique axis, and then the standard one is meant.
  return fitting.filter(({ name }, n) => n === 0 || /:[12]/.test(name));
}

interface Stated {
  readonly candidates: readonly Candidate[];
  readonly at?: Value | undefined;
}

function candidateOf({ names, code, hall }: Setting): Candidate {
  return { name: names[0] + (code && `:${code}`), operations: hallOperations(hall) ?? [] };
}

function chosenSymmetry(symbol: string | number): Stated {
  const settings = findSettings(String(symbol));
  checkArgument(settings.length > 0, `"${symbol}" is not the symbol or number of a space group`);
  return { candidates: settings.map(candidateOf) };
}

function statedSymmetry(block: Block): Stated {
  const listed = listedOperations(block);
  if (listed) return listed;
  const hall = block.item("_space_group_name_hall", "_symmetry_space_group_name_hall");
  const operations = hall && hallOperations(hall.text);
  if (operations) return { candidates: [{ name: hall.text, operations }], at: hall };

  const symbol = block.item(
    "_space_group_name_h-m_alt",
    "_symmetry_space_group_name_h-m",
    "_space_group_name_h-m_full",
    "_space_group_name_h-m_ref",
    "_space_group_name_h-m",
  );
  const number = block.item("_space_group_it_number", "_symmetry_int_tables_number");
  // A symbol that is not understood may be of an odd setting, for which the number would be wrong.
  const at = symbol ?? hall ?? number;
  if (at === undefined) {
    throw block.error(
      "the block has neither symmetry operations nor a space group",
      at,
      OPTION_HINT,
    );
  }
  const code = block.item(
    "_space_group_it_coordinate_system_code",
    "_symmetry_space_group_setting",
  );
  const settings = at === hall ? [] : findSettings(at.text, code?.text);
  if (settings.length === 0) {
    const setting = code ? ` in the setting ${quote(code.text)}` : "";
    throw block.error(`${quote(at.text)}${setting} is no known space group`, at, OPTION_HINT);
  }
  if (number && Number(number.text) !== settings[0].number) {
    const cause = `${quote(at.text)} is space group ${settings[0].number}, not ${quote(number.text)}`;
    throw block.error(cause, number, OPTION_HINT);
  }
  return { candidates: settings.map(candidateOf), at };
}

function listedOperations(block: Block): Stated | undefined {
  const rows = block.column(
    "_space_group_symop_operation_xyz",
    "_symmetry_equiv_pos_as_xyz",
    "_space_group_symop_magn_operation_xyz",
  );
  if (rows.length === 0) return undefined;
  const parse = (row: Value) => {
    // A magnetic operation ends in its sign under time reversal, which moves no atom.
    const operation = parseOperation(row.text.replace(/^((?:[^,]*,){2}[^,]*),\s*[-+]?1$/, "$1"));
    if (operation?.rotation.flat().every(Number.isInteger)) return operation;
    throw block.error(`expected an operation such as -x,y+1/2,z, found ${quote(row.text)}`, row);
  };
  const listed = rows.map(parse);
  const centrings = block.column("_space_group_symop_magn_centering_xyz").map(parse);
  const all = [
    ...listed,
    ...centrings.flatMap((shift) => listed.map((one) => compose(shift, one))),
  ];
  const distinct = new Map(all.map((operation) => [operationKey(operation), operation]));
  // Some programs leave out the identity.
  const operations = generateGroup([...distinct.values()], distinct.size + 1);
  if (operations === undefined) {
    const hint = `Some are missing or mistyped. ${OPTION_HINT}`;
    throw block.error(
      `the ${rows.length} symmetry operations do not form a group`,
      rows.at(-1),
      hint,
    );
  }
  return { candidates: [{ name: "the symmetry operations", operations }], at: rows[0] };
}
