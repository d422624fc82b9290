// Turns an integer mantissa and a power of ten into the nearest double, as `Number` does.

const MAX_POWER = 120;

/** 10^n for |n| ≤ MAX_POWER, each as the unevaluated sum of two doubles. */
const POWERS = memory.data((2 * MAX_POWER + 1) * 16, 16);

function powerAddress(n: i32): usize {
  return POWERS + <usize>(n + MAX_POWER) * 16;
}

/** The upper 26 bits of a double (Veltkamp). */
function upperHalf(x: f64): f64 {
  const spread = x * 134217729.0;
  return spread - (spread - x);
}

/** Exactly a·b − product, for product = fl(a·b). T. J. Dekker, Numer. Math. 18, 224 (1971). */
function productError(a: f64, b: f64, product: f64): f64 {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function storePower(n: i32, high: f64, low: f64): void {
  const sum = high + low;
  store<f64>(powerAddress(n), sum);
  store<f64>(powerAddress(n), low - (sum - high), 8);
}

export function tabulatePowers(): void {
  storePower(0, 1, 0);
  for (let n = 0; n < MAX_POWER; n++) {
    const large = load<f64>(powerAddress(n));
    const tenfold = large * 10;
    const largeLow = load<f64>(powerAddress(n), 8);
    storePower(n + 1, tenfold, productError(large, 10, tenfold) + largeLow * 10);

    const small = load<f64>(powerAddress(-n));
    const tenth = small / 10;
    const remainder = small - tenth * 10 - productError(tenth, 10, tenth * 10);
    storePower(-n - 1, tenth, (remainder + load<f64>(powerAddress(-n), 8)) / 10);
  }
}

/**
 * mantissa · 10^exponent for an integer mantissa below 2^53, or NaN if the rounding is in doubt.
 * The table is good to 2^−96, so a result that holds across ±2^−85 is the correctly rounded one.
 */
function scaleFar(mantissa: f64, exponent: i32): f64 {
  if (abs(exponent) > MAX_POWER) return NaN;
  const power = load<f64>(powerAddress(exponent));
  const product = mantissa * power;
  if (<u32>exponent <= 22) return product;
  const tail =
    productError(mantissa, power, product) + mantissa * load<f64>(powerAddress(exponent), 8);
  const margin = product * 2.5849394142282115e-26;
  const result = product + (tail + margin);
  return result == product + (tail - margin) ? result : NaN;
}

/** As {@link scaleFar}. Up to 10^22 the power is exact, so one operation rounds rightly (Clinger). */
export function scaleDecimal(mantissa: f64, exponent: i32): f64 {
  return <u32>-exponent <= 22
    ? mantissa / load<f64>(powerAddress(-exponent))
    : scaleFar(mantissa, exponent);
}
