// Transforms of 2, 3, 4, 5 and 7 points, for `bytes` of adjacent numbers at a time.
//
// Input q lies at x + q·dx and output p at y + p·dy. Input q is first multiplied by the root at
// roots + q·twiddle. The transform's own roots lie at multiples of `turn`, so the table alone
// decides the direction.

import { COMPLEX, add, cosine, mul, sine, sub, swap, timesRoot } from "./complex";

let roots: usize = 0;
let turn: usize = 0;
let dx: usize = 0;
let dy: usize = 0;
let bytes: usize = 0;

/** Sets what all butterflies of one pass share. */
export function beginPass(table: usize, step: usize, from: usize, to: usize, run: usize): void {
  roots = table;
  turn = step;
  dx = from;
  dy = to;
  bytes = run;
}

export function radix2(x: usize, y: usize, twiddle: usize): void {
  const from = dx;
  const to = dy;
  const w1 = roots + twiddle;
  for (const end = x + bytes; x < end; x += COMPLEX, y += COMPLEX) {
    const x0 = v128.load(x);
    let x1 = v128.load(x + from);
    if (twiddle) x1 = timesRoot(x1, w1);
    v128.store(y, add(x0, x1));
    v128.store(y + to, sub(x0, x1));
  }
}

export function radix3(x: usize, y: usize, twiddle: usize): void {
  const from = dx;
  const to = dy;
  const w1 = roots + twiddle;
  const half = f64x2.splat(0.5);
  const s1 = sine(roots + turn);
  for (const end = x + bytes; x < end; x += COMPLEX, y += COMPLEX) {
    const x0 = v128.load(x);
    let x1 = v128.load(x + from);
    let x2 = v128.load(x + 2 * from);
    if (twiddle) {
      x1 = timesRoot(x1, w1);
      x2 = timesRoot(x2, w1 + twiddle);
    }
    const sum = add(x1, x2);
    const even = sub(x0, mul(half, sum));
    const odd = mul(s1, swap(sub(x1, x2)));
    v128.store(y, add(x0, sum));
    v128.store(y + to, add(even, odd));
    v128.store(y + 2 * to, sub(even, odd));
  }
}

export function radix4(x: usize, y: usize, twiddle: usize): void {
  const from = dx;
  const to = dy;
  const w1 = roots + twiddle;
  const s1 = sine(roots + turn);
  for (const end = x + bytes; x < end; x += COMPLEX, y += COMPLEX) {
    const x0 = v128.load(x);
    let x1 = v128.load(x + from);
    let x2 = v128.load(x + 2 * from);
    let x3 = v128.load(x + 3 * from);
    if (twiddle) {
      x1 = timesRoot(x1, w1);
      x2 = timesRoot(x2, w1 + twiddle);
      x3 = timesRoot(x3, w1 + 2 * twiddle);
    }
    const sum02 = add(x0, x2);
    const sum13 = add(x1, x3);
    const even = sub(x0, x2);
    const odd = mul(s1, swap(sub(x1, x3)));
    v128.store(y, add(sum02, sum13));
    v128.store(y + to, add(even, odd));
    v128.store(y + 2 * to, sub(sum02, sum13));
    v128.store(y + 3 * to, sub(even, odd));
  }
}

export function radix5(x: usize, y: usize, twiddle: usize): void {
  const from = dx;
  const to = dy;
  const w1 = roots + twiddle;
  const c1 = cosine(roots + turn);
  const c2 = cosine(roots + 2 * turn);
  const s1 = sine(roots + turn);
  const s2 = sine(roots + 2 * turn);
  for (const end = x + bytes; x < end; x += COMPLEX, y += COMPLEX) {
    const x0 = v128.load(x);
    let x1 = v128.load(x + from);
    let x2 = v128.load(x + 2 * from);
    let x3 = v128.load(x + 3 * from);
    let x4 = v128.load(x + 4 * from);
    if (twiddle) {
      x1 = timesRoot(x1, w1);
      x2 = timesRoot(x2, w1 + twiddle);
      x3 = timesRoot(x3, w1 + 2 * twiddle);
      x4 = timesRoot(x4, w1 + 3 * twiddle);
    }
    const sum1 = add(x1, x4);
    const sum2 = add(x2, x3);
    const difference1 = swap(sub(x1, x4));
    const difference2 = swap(sub(x2, x3));
    v128.store(y, add(x0, add(sum1, sum2)));
    let even = add(x0, add(mul(c1, sum1), mul(c2, sum2)));
    let odd = add(mul(s1, difference1), mul(s2, difference2));
    v128.store(y + to, add(even, odd));
    v128.store(y + 4 * to, sub(even, odd));
    even = add(x0, add(mul(c2, sum1), mul(c1, sum2)));
    odd = sub(mul(s2, difference1), mul(s1, difference2));
    v128.store(y + 2 * to, add(even, odd));
    v128.store(y + 3 * to, sub(even, odd));
  }
}

export function radix7(x: usize, y: usize, twiddle: usize): void {
  const from = dx;
  const to = dy;
  const w1 = roots + twiddle;
  const c1 = cosine(roots + turn);
  const c2 = cosine(roots + 2 * turn);
  const c3 = cosine(roots + 3 * turn);
  const s1 = sine(roots + turn);
  const s2 = sine(roots + 2 * turn);
  const s3 = sine(roots + 3 * turn);
  for (const end = x + bytes; x < end; x += COMPLEX, y += COMPLEX) {
    const x0 = v128.load(x);
    let x1 = v128.load(x + from);
    let x2 = v128.load(x + 2 * from);
    let x3 = v128.load(x + 3 * from);
    let x4 = v128.load(x + 4 * from);
    let x5 = v128.load(x + 5 * from);
    let x6 = v128.load(x + 6 * from);
    if (twiddle) {
      x1 = timesRoot(x1, w1);
      x2 = timesRoot(x2, w1 + twiddle);
      x3 = timesRoot(x3, w1 + 2 * twiddle);
      x4 = timesRoot(x4, w1 + 3 * twiddle);
      x5 = timesRoot(x5, w1 + 4 * twiddle);
      x6 = timesRoot(x6, w1 + 5 * twiddle);
    }
    const sum1 = add(x1, x6);
    const sum2 = add(x2, x5);
    const sum3 = add(x3, x4);
    const difference1 = swap(sub(x1, x6));
    const difference2 = swap(sub(x2, x5));
    const difference3 = swap(sub(x3, x4));
    v128.store(y, add(add(x0, sum1), add(sum2, sum3)));
    let even = add(add(x0, mul(c1, sum1)), add(mul(c2, sum2), mul(c3, sum3)));
    let odd = add(add(mul(s1, difference1), mul(s2, difference2)), mul(s3, difference3));
    v128.store(y + to, add(even, odd));
    v128.store(y + 6 * to, sub(even, odd));
    even = add(add(x0, mul(c2, sum1)), add(mul(c3, sum2), mul(c1, sum3)));
    odd = sub(sub(mul(s2, difference1), mul(s3, difference2)), mul(s1, difference3));
    v128.store(y + 2 * to, add(even, odd));
    v128.store(y + 5 * to, sub(even, odd));
    even = add(add(x0, mul(c3, sum1)), add(mul(c1, sum2), mul(c2, sum3)));
    odd = add(sub(mul(s3, difference1), mul(s1, difference2)), mul(s2, difference3));
    v128.store(y + 3 * to, add(even, odd));
    v128.store(y + 4 * to, sub(even, odd));
  }
}
