import { BravaisError } from "../core/errors.ts";

/** Compiles and starts an embedded kernel. Callers keep the exports and do this on first use. */
export function loadKernel(base64: string): WebAssembly.Exports {
  const text = atob(base64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
  } catch (error) {
    throw new BravaisError(
      "unsupported",
      "WebAssembly with SIMD is needed; under a content-security policy, " +
        `allow 'wasm-unsafe-eval' (${String(error)})`,
    );
  }
}
