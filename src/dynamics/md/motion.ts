// The loops over atoms. They work in place, since a run of thousands of atoms can afford no arrays
// in a step.

import type { Matrix3 } from "../../core/matrix.ts";
import { AMU_VELOCITY_SQUARED } from "../../core/units.ts";
import { fromVoigt, scaleMatrix } from "../strains.ts";

/** v += F t/m. It returns the new kinetic energy in eV, to save a pass. */
export function kick(
  v: Float64Array,
  forces: Float64Array,
  masses: Float64Array,
  time: number,
): number {
  const impulse = time / AMU_VELOCITY_SQUARED;
  let sum = 0;
  for (let atom = 0, i = 0; atom < masses.length; atom++, i += 3) {
    const mass = masses[atom];
    const factor = impulse / mass;
    const x = (v[i] += factor * forces[i]);
    const y = (v[i + 1] += factor * forces[i + 1]);
    const z = (v[i + 2] += factor * forces[i + 2]);
    sum += mass * (x * x + y * y + z * z);
  }
  return 0.5 * AMU_VELOCITY_SQUARED * sum;
}

/** x += v t */
export function drift(x: Float64Array, v: Float64Array, time: number): void {
  for (let i = 0; i < x.length; i += 3) {
    x[i] += time * v[i];
    x[i + 1] += time * v[i + 1];
    x[i + 2] += time * v[i + 2];
  }
}

export function rescale(v: Float64Array, factor: number): void {
  for (let i = 0; i < v.length; i += 3) {
    v[i] *= factor;
    v[i + 1] *= factor;
    v[i + 2] *= factor;
  }
}

/** Each vector times the matrix. */
export function deform(v: Float64Array, matrix: Matrix3): void {
  const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = matrix;
  for (let i = 0; i < v.length; i += 3) {
    const x = v[i];
    const y = v[i + 1];
    const z = v[i + 2];
    v[i] = x * ax + y * bx + z * cx;
    v[i + 1] = x * ay + y * by + z * cy;
    v[i + 2] = x * az + y * bz + z * cz;
  }
}

/** In eV. */
export function kineticEnergy(v: Float64Array, masses: Float64Array): number {
  let sum = 0;
  for (let atom = 0, i = 0; atom < masses.length; atom++, i += 3)
    sum += masses[atom] * (v[i] * v[i] + v[i + 1] * v[i + 1] + v[i + 2] * v[i + 2]);
  return 0.5 * AMU_VELOCITY_SQUARED * sum;
}

/** Σ m v ⊗ v in eV, whose trace is twice the kinetic energy. */
export function kineticTensor(v: Float64Array, masses: Float64Array): Matrix3 {
  let [xx, yy, zz, yz, xz, xy] = [0, 0, 0, 0, 0, 0];
  for (let atom = 0, i = 0; atom < masses.length; atom++, i += 3) {
    const mass = masses[atom];
    xx += mass * v[i] * v[i];
    yy += mass * v[i + 1] * v[i + 1];
    zz += mass * v[i + 2] * v[i + 2];
    yz += mass * v[i + 1] * v[i + 2];
    xz += mass * v[i] * v[i + 2];
    xy += mass * v[i] * v[i + 1];
  }
  return scaleMatrix(fromVoigt([xx, yy, zz, yz, xz, xy]), AMU_VELOCITY_SQUARED);
}

/** The first atom that is faster than this, or whose speed is NaN; −1 if there is none. */
export function firstFaster(v: Float64Array, speed: number): number {
  const limit = speed * speed;
  for (let i = 0; i < v.length; i += 3)
    if (!(v[i] * v[i] + v[i + 1] * v[i + 1] + v[i + 2] * v[i + 2] <= limit)) return i / 3;
  return -1;
}
