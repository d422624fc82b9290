import { BravaisError } from "../core/errors.ts";

/** Compiles an embedded kernel. Callers do this on first use, and keep the result. */
export function compileKernel(base64: string): WebAssembly.Module {
  const text = atob(base64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  try {
    return new WebAssembly.Module(binary);
  } catch (error) {
    throw new BravaisError(
      "unsupported",
      "WebAssembly with SIMD is needed; under a content-security policy, " +
        `allow 'wasm-unsafe-eval' (${String(error)})`,
    );
  }
}
