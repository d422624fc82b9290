import { gzipSync, zlibSync } from "fflate/browser";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

/**
 * A PNG file in base64.
 * @param pixels - Red, green, blue and opacity, in rows from the top.
 */
export function encodePng(pixels: Uint8ClampedArray, width: number, height: number): string {
  const length = 4 * width;
  const rows = new Uint8Array((length + 1) * height);
  for (let y = 0; y < height; y++) {
    // Filter 2 stores the difference from the row above, which is small where shading is smooth.
    rows[y * (length + 1)] = 2;
    for (let at = y * length; at < (y + 1) * length; at++) {
      rows[at + y + 1] = pixels[at] - (y > 0 ? pixels[at - length] : 0);
    }
  }
  const header = Uint8Array.of(...bigEndian(width), ...bigEndian(height), 8, 6, 0, 0, 0);
  const chunks = [
    chunk("IHDR", header),
    chunk("IDAT", zlibSync(rows)),
    chunk("IEND", new Uint8Array(0)),
  ];
  return btoa([SIGNATURE, ...chunks.flat()].map(binaryText).join(""));
}

function chunk(name: string, data: Uint8Array): ArrayLike<number>[] {
  const named = new Uint8Array(4 + data.length);
  named.set(new TextEncoder().encode(name));
  named.set(data, 4);
  // gzip ends with the same CRC-32, which fflate does not export.
  const checksum = gzipSync(named, { level: 0 }).slice(-8, -4).reverse();
  return [bigEndian(data.length), named, checksum];
}

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
}

function binaryText(bytes: ArrayLike<number>): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}
