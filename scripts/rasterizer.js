// The source of dist/assets/rasterizer.js: resvg, with a font that has Arial's metrics.
import regular from "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf";
import italic from "@expo-google-fonts/arimo/400Regular_Italic/Arimo_400Regular_Italic.ttf";
import { Resvg, initWasm } from "@resvg/resvg-wasm";
import binary from "@resvg/resvg-wasm/index_bg.wasm";

let started;

export async function rasterize(svg, width, fonts) {
  await (started ??= initWasm(binary));
  const drawing = new Resvg(svg, {
    fitTo: { mode: "width", value: width },
    font: { fontBuffers: [regular, italic, ...fonts], defaultFontFamily: "Arimo" },
  });
  const image = drawing.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    drawing.free();
  }
}
