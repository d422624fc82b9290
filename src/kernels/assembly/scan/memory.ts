// The buffers that kernels/scan.ts fills and reads. They lie above the static data, so that they add
// nothing to the size of the binary.

export const TEXT_CAPACITY = 1 << 17;
export const SAMPLE_CAPACITY = 1 << 11;
export const MAX_COLUMNS = 128;

/** Vector loads may stray this far either side of a text. */
const MARGIN = 32;

/** Where each field of a row begins, as 32-bit offsets, and then where the last one ends. */
export const BOUNDS: usize = 1 << 16;
/** One row of the layout to be read. */
export const SAMPLE: usize = BOUNDS + 4 * MAX_COLUMNS + MARGIN;
/** The bytes to search for, at most 256. */
export const PATTERN: usize = SAMPLE + SAMPLE_CAPACITY + MARGIN;
export const TEXT: usize = PATTERN + 256 + MARGIN;
export const VALUES: usize = TEXT + TEXT_CAPACITY + MARGIN;

/** A field has at least three bytes, and its value eight. */
export const MEMORY_END: usize = VALUES + 3 * TEXT_CAPACITY;
