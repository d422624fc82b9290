// Large files that scripts/build-assets.js puts beside the bundles, to be loaded only when used.

declare module "#assets/plotly" {
  /** The minified library, safe to put inside a script element. */
  const source: string;
  export default source;
}

declare module "#assets/rasterizer" {
  /** Draws SVG as a PNG of this width in pixels. */
  export function rasterize(
    svg: string,
    width: number,
    fonts: readonly Uint8Array[],
  ): Promise<Uint8Array>;
}
