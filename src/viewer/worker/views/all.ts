import type { ViewName } from "../../messages.ts";
import type { View } from "../view.ts";
import { averageView } from "./average.ts";
import { badelfView } from "./badelf.ts";
import { baderView } from "./bader.ts";
import { bandsView } from "./bands.ts";
import { folderView } from "./folder.ts";
import { isosurfaceView } from "./isosurface.ts";
import { kpathView } from "./kpath.ts";
import { sliceView } from "./slice.ts";
import { structureView } from "./structure.ts";
import { summaryView } from "./summary.ts";

/** In the order of their tabs. */
export const VIEWS: Readonly<Record<ViewName, View>> = {
  summary: summaryView,
  structure: structureView,
  bands: bandsView,
  slice: sliceView,
  isosurface: isosurfaceView,
  average: averageView,
  bader: baderView,
  badelf: badelfView,
  kpath: kpathView,
  folder: folderView,
};
