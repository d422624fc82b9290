import { element } from "./dom.ts";

const DPI = 300;
const CSS_PIXELS_PER_INCH = 96;

export function download(name: string, content: string | Blob): void {
  // With a type of text, a browser would add .txt to KPOINTS.
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

/** The browser draws it, which spares the page the 4 MB of `toPng`'s renderer. */
export async function pngOf(svg: string): Promise<Blob> {
  const image = element("img", {
    src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })),
  });
  await image.decode();
  const [width, height] = [image.width, image.height].map((side) =>
    Math.round((side * DPI) / CSS_PIXELS_PER_INCH),
  );
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}
