// bravais/symmetry: what needs moyo's WebAssembly, which is compiled on first use.

export type { SymmetryOperation } from "./structure/symmetry/operations.ts";
export {
  spaceGroup,
  type CrystalSystem,
  type SpaceGroup,
  type SymmetryOptions,
} from "./structure/symmetry/space-group.ts";
export { conventionalCell, primitiveCell } from "./structure/symmetry/standard-cells.ts";
export {
  standardPath,
  type StandardPath,
  type StandardPathOptions,
} from "./electronic/standard-path/standard-path.ts";
export type { LatticeVariant } from "./electronic/standard-path/zones.ts";
