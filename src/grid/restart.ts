// What VASP keeps between the blocks of a grid file, and needs to start from it again.

import { checkArgument } from "../core/errors.ts";

/** The occupancies of one atom's PAW sphere. */
export interface AugmentationRecord {
  /** Counted from 0. */
  readonly atom: number;
  /** A non-collinear run has a second record for each atom. */
  readonly imaginary: boolean;
  readonly values: Float64Array;
}

/** What follows one block of a CHGCAR or LOCPOT. */
export interface BlockRestartData {
  readonly augmentation: readonly AugmentationRecord[];
  /** The numbers for each atom before the next block. They are not the computed moments. */
  readonly atomValues: Float64Array;
}

export function checkRestart(
  restart: readonly BlockRestartData[],
  blockCount: number,
  atomCount: number,
): void {
  checkArgument(
    restart.length === blockCount,
    `a grid of ${blockCount} blocks cannot have restart data for ${restart.length}`,
  );
  for (const { augmentation, atomValues } of restart) {
    checkArgument(
      [0, atomCount, 3 * atomCount].includes(atomValues.length) &&
        augmentation.every(({ atom, values }) => atom < atomCount && values.length >= 0),
      `the restart data are not those of ${atomCount} atoms`,
    );
  }
}
