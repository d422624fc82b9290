// The special points and paths of W. Setyawan and S. Curtarolo, Comput. Mater. Sci. 49, 299 (2010),
// in fractions of the reciprocal vectors of their primitive cells.

import type { Vector3 } from "../../core/vector.ts";
import * as oblique from "./oblique-points.ts";
import * as upright from "./upright-points.ts";

/** The 14 Bravais lattices, split where the shape of the zone depends on the cell's. */
// prettier-ignore
export type LatticeVariant =
  | "CUB" | "FCC" | "BCC" | "TET" | "BCT1" | "BCT2" | "ORC" | "ORCF1" | "ORCF2" | "ORCF3" | "ORCI"
  | "ORCC" | "HEX" | "RHL1" | "RHL2" | "MCL" | "MCLC1" | "MCLC2" | "MCLC3" | "MCLC4" | "MCLC5"
  | "TRI1a" | "TRI1b" | "TRI2a" | "TRI2b";

/** The conventional cell: lengths in Å, and α in radians. */
export interface CellShape {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly alpha: number;
}

/** All points but Γ. */
export type Points = Readonly<Record<string, Vector3>>;

export interface Zone {
  /** Blanks between the points of a run, and `|` at a jump. */
  readonly path: string;
  readonly points: (shape: CellShape) => Points;
}

// prettier-ignore
export const ZONES: Readonly<Record<LatticeVariant, Zone>> = {
  CUB: { path: "Γ X M Γ R X|M R", points: upright.cubic },
  FCC: { path: "Γ X W K Γ L U W L K|U X", points: upright.faceCentredCubic },
  BCC: { path: "Γ H N Γ P H|P N", points: upright.bodyCentredCubic },
  TET: { path: "Γ X M Γ Z R A Z|X R|M A", points: upright.tetragonal },
  BCT1: { path: "Γ X M Γ Z P N Z1 M|X P", points: upright.flatBodyCentredTetragonal },
  BCT2: { path: "Γ X Y Σ Γ Z Σ1 N P Y1 Z|X P", points: upright.tallBodyCentredTetragonal },
  ORC: { path: "Γ X S Y Γ Z U R T Z|Y T|U X|S R", points: upright.orthorhombic },
  ORCF1: { path: "Γ Y T Z Γ X A1 Y|T X1|X A Z|L Γ", points: upright.thinFaceCentredOrthorhombic },
  ORCF2: { path: "Γ Y C D X Γ Z D1 H C|C1 Z|X H1|H Y|L Γ", points: upright.thickFaceCentredOrthorhombic },
  ORCF3: { path: "Γ Y T Z Γ X A1 Y|X A Z|L Γ", points: upright.thinFaceCentredOrthorhombic },
  ORCI: { path: "Γ X L T W R X1 Z Γ Y S W|L1 Y|Y1 Z", points: upright.bodyCentredOrthorhombic },
  ORCC: { path: "Γ X S R A Z Γ Y X1 A1 T Y|Z T", points: upright.baseCentredOrthorhombic },
  HEX: { path: "Γ M K Γ A L H A|L M|K H", points: upright.hexagonal },
  RHL1: { path: "Γ L B1|B Z Γ X|Q F P1 Z|L P", points: oblique.acuteRhombohedral },
  RHL2: { path: "Γ P Z Q Γ F P1 Q1 L Z", points: oblique.obtuseRhombohedral },
  MCL: { path: "Γ Y H C E M1 A X H1|M D Z|Y D", points: oblique.monoclinic },
  MCLC1: { path: "Γ Y F L I|I1 Z F1|Y X1|X Γ N|M Γ", points: oblique.centredMonoclinic1 },
  MCLC2: { path: "Γ Y F L I|I1 Z F1|N Γ M", points: oblique.centredMonoclinic1 },
  MCLC3: { path: "Γ Y F H Z I F1|H1 Y1 X Γ N|M Γ", points: oblique.centredMonoclinic3 },
  MCLC4: { path: "Γ Y F H Z I|H1 Y1 X Γ N|M Γ", points: oblique.centredMonoclinic3 },
  MCLC5: { path: "Γ Y F L I|I1 Z H F1|H1 Y1 X Γ N|M Γ", points: oblique.centredMonoclinic5 },
  TRI1a: { path: "X Γ Y|L Γ Z|N Γ M|R Γ", points: oblique.obtuseTriclinic },
  TRI2a: { path: "X Γ Y|L Γ Z|N Γ M|R Γ", points: oblique.obtuseTriclinic },
  TRI1b: { path: "X Γ Y|L Γ Z|N Γ M|R Γ", points: oblique.acuteTriclinic },
  TRI2b: { path: "X Γ Y|L Γ Z|N Γ M|R Γ", points: oblique.acuteTriclinic },
};
