// Elementary functions over arrays of doubles, in place, two at a time and good to about 2 ulp.
// Each touches an even count of doubles, from `start` up to `end`.

/** 2^(j/256) */
const POWERS = memory.data(256 * 8, 16);
for (let j = 0; j < 256; j++) store<f64>(POWERS + 8 * j, Math.pow(2, <f64>j / 256));

/** Adding it rounds to a whole number, and leaves that in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;

/** ln 2 in two parts, the first short enough for its multiples to be exact. */
const LN2_HIGH: f64 = 6.9314718036912381649e-1;
const LN2_LOW: f64 = 1.90821492927058770002e-10;

function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** A constant that stays in a register, whereas V8 builds a literal vector anew at each use. */
export function lanesOf(value: f64): v128 {
  store<f64>(LOADED, value);
  return v128.load64_splat(LOADED);
}

const LOADED = memory.data(8, 8);

/** eˣ. It is 0 below x = −708 and infinite above 709, and NaN stays NaN. */
export function exponentiate(start: usize, end: usize): void {
  const perStep = lanesOf(256 / Math.LN2);
  const stepHigh = lanesOf(LN2_HIGH / 256);
  const stepLow = lanesOf(LN2_LOW / 256);
  const rounder = lanesOf(ROUNDER);
  const c2 = lanesOf(0.5);
  const c3 = lanesOf(1.0 / 6);
  const c4 = lanesOf(1.0 / 24);
  const limit = lanesOf(708);
  for (let at = start; at < end; at += 16) {
    const x = v128.load(at);
    const rounded = multiplyAdd(x, perStep, rounder);
    const steps = f64x2.sub(rounded, rounder);
    const r = f64x2.sub(f64x2.sub(x, f64x2.mul(steps, stepHigh)), f64x2.mul(steps, stepLow));
    const first = POWERS + 8 * (i32x4.extract_lane(rounded, 0) & 255);
    const second = POWERS + 8 * (i32x4.extract_lane(rounded, 2) & 255);
    const power = v128.load64_lane(second, v128.load64_zero(first), 1);
    const series = multiplyAdd(multiplyAdd(r, c4, c3), r, c2);
    const rest = f64x2.add(r, f64x2.mul(f64x2.mul(r, r), series));
    const octaves = i64x2.shl(i64x2.shr_u(rounded, 8), 52);
    v128.store(at, i64x2.add(f64x2.add(power, f64x2.mul(power, rest)), octaves));
    if (i64x2.all_true(f64x2.lt(f64x2.abs(x), limit))) continue;
    store<f64>(at, extremeExponential(f64x2.extract_lane(x, 0), load<f64>(at)));
    store<f64>(at, extremeExponential(f64x2.extract_lane(x, 1), load<f64>(at, 8)), 8);
  }
}

function extremeExponential(x: f64, usual: f64): f64 {
  return x < -708 ? 0 : x <= 709 ? usual : x * Infinity;
}

/** 2/n, the coefficient of sⁿ in 2 artanh s. */
const ARTANH = memory.data(22 * 8, 16);
for (let n = 3; n < 22; n += 2) store<f64>(ARTANH + 8 * n, 2.0 / n);

function artanh(n: i32): v128 {
  return v128.load64_splat(ARTANH + 8 * n);
}

/** ln x, for positive, finite x that are not subnormal; 0 gives −709. */
export function takeLogarithms(start: usize, end: usize): void {
  const one = lanesOf(1);
  for (let at = start; at < end; at += 16) {
    // x = 2ᵉ m, with m between √½ and √2.
    const x = v128.load(at);
    const biased = i64x2.shr_u(i64x2.add(x, i64x2.splat(0x00095f6200000000)), 52);
    const m = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one);
    const e = f64x2.sub(v128.or(biased, f64x2.splat(ROUNDER)), f64x2.splat(ROUNDER + 1023));
    // ln m = 2 artanh s
    const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one));
    const s2 = f64x2.mul(s, s);
    const s4 = f64x2.mul(s2, s2);
    let even = multiplyAdd(artanh(19), s4, artanh(15));
    let odd = multiplyAdd(artanh(21), s4, artanh(17));
    even = multiplyAdd(
      multiplyAdd(multiplyAdd(even, s4, artanh(11)), s4, artanh(7)),
      s4,
      artanh(3),
    );
    odd = multiplyAdd(multiplyAdd(multiplyAdd(odd, s4, artanh(13)), s4, artanh(9)), s4, artanh(5));
    const series = f64x2.add(f64x2.mul(even, s2), f64x2.mul(odd, s4));
    const small = f64x2.add(f64x2.mul(s, series), f64x2.mul(e, f64x2.splat(LN2_LOW)));
    const large = f64x2.mul(e, f64x2.splat(LN2_HIGH));
    v128.store(at, f64x2.add(large, f64x2.add(f64x2.add(s, s), small)));
  }
}
