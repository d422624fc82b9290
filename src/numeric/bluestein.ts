import FFT from "fft.js";
import type { LineTransform, Sign } from "../kernels/fft.ts";

/**
 * A transform of any length as a convolution, padded to a power of two: since
 * 2jk = j² + k² − (k − j)², X(k) = w(k) Σ x(j) w(j) w*(k − j) with the chirp w(j) = exp(±πi j²/n).
 * @see L. Bluestein, IEEE Trans. Audio Electroacoust. 18, 451 (1970)
 */
export function planBluestein(length: number, sign: Sign): LineTransform {
  const size = 2 ** Math.ceil(Math.log2(2 * length - 1));
  const fft = new FFT(size);
  const [padded, spectrum, response] = [0, 1, 2].map(() => new Float64Array(2 * size));
  const chirp = new Float64Array(2 * length);
  // j² is kept modulo 2n, so that the angle loses no digits.
  for (let j = 0, square = 0; j < length; square = (square + 2 * j++ + 1) % (2 * length)) {
    const angle = (sign * Math.PI * square) / length;
    const opposite = (size - j) % size;
    chirp[2 * j] = Math.cos(angle);
    chirp[2 * j + 1] = Math.sin(angle);
    padded[2 * j] = padded[2 * opposite] = chirp[2 * j];
    padded[2 * j + 1] = padded[2 * opposite + 1] = -chirp[2 * j + 1];
  }
  fft.transform(response, padded);

  return (data, start, stride) => {
    for (let j = 0; j < length; j++) multiply(padded, 2 * j, data, start + j * stride, chirp, 2 * j);
    fft.transform(spectrum, padded.fill(0, 2 * length));
    for (let at = 0; at < 2 * size; at += 2) multiply(spectrum, at, spectrum, at, response, at);
    fft.inverseTransform(padded, spectrum);
    for (let k = 0; k < length; k++) multiply(data, start + k * stride, padded, 2 * k, chirp, 2 * k);
  };
}

/** out[at] = u[i] · v[j], for complex numbers that start at those places. */
function multiply(
  out: Float64Array,
  at: number,
  u: Float64Array,
  i: number,
  v: Float64Array,
  j: number,
): void {
  const real = u[i] * v[j] - u[i + 1] * v[j + 1];
  out[at + 1] = u[i] * v[j + 1] + u[i + 1] * v[j];
  out[at] = real;
}
