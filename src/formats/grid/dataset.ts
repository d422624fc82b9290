import { checkArgument } from "../../core/errors.ts";

/** The message names no index, since the library counts from 0 and the commands from 1. */
export function checkDataset(dataset: number, count: number): void {
  checkArgument(
    Number.isInteger(dataset) && dataset >= 0,
    `a dataset is a whole number from 0, not ${dataset}`,
  );
  checkArgument(dataset < count, `there is no such dataset; the file has ${count}`);
}
