// Stands in for the package h5wasm, whose 6 MB `bravais view` puts before the worker's script.

import type * as H5wasm from "h5wasm";

const { h5wasm } = globalThis as { h5wasm?: typeof H5wasm };
if (h5wasm === undefined)
  throw new Error('HDF5 needs the page that "bravais view" serves or writes');

export const { ready, File, Group, Dataset } = h5wasm;
