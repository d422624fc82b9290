// A complex number is one vector: its real part, then its imaginary part.

export const COMPLEX: usize = 16;

/** A root of unity c + is is stored as (c, c, −s, s), which makes a product three operations. */
export const ROOT: usize = 32;

export function add(u: v128, v: v128): v128 {
  return f64x2.add(u, v);
}

export function sub(u: v128, v: v128): v128 {
  return f64x2.sub(u, v);
}

/** Part by part. */
export function mul(u: v128, v: v128): v128 {
  return f64x2.mul(u, v);
}

export function swap(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

export function realParts(u: v128, v: v128): v128 {
  return v128.shuffle<f64>(u, v, 0, 2);
}

export function timesRoot(z: v128, root: usize): v128 {
  return add(mul(z, v128.load(root)), mul(swap(z), v128.load(root, 16)));
}

/** Multiplies by the root's real part. */
export function cosine(root: usize): v128 {
  return v128.load(root);
}

/** Multiplies a swapped number by i times the root's imaginary part. */
export function sine(root: usize): v128 {
  return v128.load(root, 16);
}
