import { BravaisError, checkArgument } from "../core/errors.ts";
import { layOut } from "./layout.ts";
import type { Figure } from "./model.ts";
import { toSvg } from "./svg/svg.ts";

export interface PngOptions {
  /** Pixels for each inch of the figure; 300 by default. */
  readonly dpi?: number | undefined;
  /** Further TrueType or OpenType fonts, for letters beyond Latin, Greek and Cyrillic. */
  readonly fonts?: readonly Uint8Array[] | undefined;
}

/** 400 MB of pixels. */
const MAX_PIXELS = 1e8;

/** The figure as a PNG file. The renderer and its font are loaded on first use. */
export async function toPng(figure: Figure, options: PngOptions = {}): Promise<Uint8Array> {
  const { dpi = 300, fonts = [] } = options;
  checkArgument(dpi >= 10, `dpi must be 10 or more, not ${dpi}`);
  const { width, height } = layOut(figure);
  if (width * height * (dpi / 72) ** 2 > MAX_PIXELS) {
    throw new BravaisError(
      "too-large",
      `at ${dpi} dpi the figure has more than ${MAX_PIXELS} pixels`,
    );
  }
  const { rasterize } = await import("#assets/rasterizer");
  return rasterize(toSvg(figure), Math.round((width * dpi) / 72), fonts);
}
