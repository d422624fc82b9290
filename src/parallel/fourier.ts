// The FFT in place on shared memory. Threads take runs of planes, and then slabs of columns, through
// the same loops as one thread does, so every digit is the same.

import type { Matrix3 } from "../core/matrix.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import type { Vector3 } from "../core/vector.ts";
import { gainFrom, type GainRecipe } from "../grid/gains.ts";
import { applyGain, checkFinite } from "../grid/waves.ts";
import { openFft, type FftWorkspace, type Sign } from "../kernels/fft.ts";
import { planBluestein } from "../numeric/bluestein.ts";
import {
  forwardPlane,
  halfLength,
  inversePlane,
  transformAcrossPlanes,
  type Spectrum,
} from "../numeric/fft.ts";
import type { Crew } from "./crew.ts";
import { rangeOf, type Job } from "./job.ts";
import { isShared, sharedArray, sharedCopy } from "./memory.ts";

interface Filter {
  readonly gain: GainRecipe;
  readonly reciprocalMatrix: Matrix3;
}

type Pass =
  | { readonly kind: "forward"; readonly values: Float64Array }
  | { readonly kind: "staged"; readonly piece: number }
  | {
      readonly kind: "across";
      /** In place of the spectrum's own data. */ readonly source?: Float64Array;
    }
  | { readonly kind: "inverse" }
  | ({ readonly kind: "gain" } & Filter);

/** About a millisecond of work: long beside a message, short beside a transform. */
const PIECE_POINTS = 2 ** 16;

/** How a transform is cut up. A piece is a run of planes, or as many columns. */
function layoutOf([nx, ny, nz]: Vector3) {
  const pieces = Math.min(nz, Math.ceil((nx * ny * nz) / PIECE_POINTS));
  const planesOf = (piece: number) => rangeOf(nz, piece, pieces);
  return { area: nx * ny, pitch: 2 * halfLength(nx) * ny, pieces, planesOf };
}

let latest: { readonly key: string; readonly fft: FftWorkspace } | undefined;

/** Each thread keeps its last, since a new one costs as much as several pieces. */
function workspaceFor(shape: Vector3, sign: Sign): FftWorkspace {
  const key = [...shape, sign].join();
  if (latest?.key === key) return latest.fft;
  latest?.fft.release();
  latest = undefined;
  return (latest = { key, fft: openFft(shape, sign, planBluestein) }).fft;
}

export const fftJob: Job<{ spectrum: Spectrum; sign: Sign }, Pass, void> = {
  name: "fft",
  open({ spectrum, sign }) {
    const { shape, data } = spectrum;
    const { area, pitch, pieces, planesOf } = layoutOf(shape);
    return (pass, piece) => {
      const fft = workspaceFor(shape, sign);
      const [from, to] = planesOf(pass.kind === "staged" ? pass.piece : piece);
      if (pass.kind === "gain") applyGain(spectrum, pass, gainFrom(pass.gain), [from, to]);
      else if (pass.kind === "across") {
        const width = fft.slabColumns;
        const [first, end] = rangeOf(Math.ceil(pitch / 2 / width), piece, pieces);
        transformAcrossPlanes({ shape, data: pass.source ?? data }, data, fft, [
          first * width,
          Math.min(end * width, pitch / 2),
        ]);
      } else if (pass.kind === "inverse") {
        for (let k = from; k < to; k++)
          inversePlane(fft, data, k, from * pitch + (k - from) * area);
      } else {
        const [source, stride] = pass.kind === "forward" ? [pass.values, area] : [data, pitch];
        for (let k = from; k < to; k++)
          forwardPlane(fft, source.subarray(k * stride, k * stride + area), spectrum, k);
      }
    };
  },
};

/** Whether more than one thread would work on a transform. */
export function sharesFft(crew: Crew, shape: Vector3): boolean {
  return crew.sharesMemory && crew.threads > 1 && layoutOf(shape).pieces > 1;
}

/** Reports each piece as it is done. */
function counter(task: TaskOptions, total: number): () => void {
  let done = 0;
  return () => {
    checkpoint(task, ++done, total);
  };
}

/** As `spectrumOf`, onto shared memory. */
export async function transform(
  crew: Crew,
  values: Float64Array,
  shape: Vector3,
  task: TaskOptions,
) {
  const { area, pitch, pieces, planesOf } = layoutOf(shape);
  const spectrum: Spectrum = { shape, data: sharedArray(Float64Array, pitch * shape[2]) };
  const team = crew.open(fftJob, () => ({ spectrum, sign: -1 as const }), pieces);
  const count = counter(task, 2 * pieces);
  // Workers cannot see private values, so their planes are first put where the coefficients will go.
  const stage = (piece: number): Pass => {
    const [from, to] = planesOf(piece);
    for (let k = from; k < to; k++)
      spectrum.data.set(values.subarray(k * area, (k + 1) * area), k * pitch);
    return { kind: "staged", piece };
  };
  if (isShared(values)) await team.spread({ kind: "forward", values }, pieces, count);
  else {
    await team.feed(async (offer) => {
      for (let piece = 0; piece < pieces; piece++) {
        if (offer(() => stage(piece), count)) continue;
        await team.own({ kind: "forward", values }, piece);
        count();
        await crew.turn();
      }
    });
  }
  await team.spread({ kind: "across" }, pieces, count);
  checkFinite(values, spectrum.data[0]);
  return spectrum;
}

/** As `inverseFft`. */
export function transformBack(crew: Crew, { shape, data }: Spectrum, task: TaskOptions) {
  if (!isShared(data))
    return invert(crew, { shape, data: sharedCopy(data) }, [{ kind: "across" }], task);
  const out = sharedArray(Float64Array, data.length);
  return invert(crew, { shape, data: out }, [{ kind: "across", source: data }], task);
}

/** As `inverseFftInPlace`, for a spectrum on shared memory, after any gain. */
export function transformBackInPlace(
  crew: Crew,
  spectrum: Spectrum,
  filter: Filter | undefined,
  task: TaskOptions,
) {
  const gain = filter ? [{ kind: "gain", ...filter } as const] : [];
  return invert(crew, spectrum, [...gain, { kind: "across" }], task);
}

/** @param passes - What comes before the pass over the planes. */
async function invert(crew: Crew, spectrum: Spectrum, passes: readonly Pass[], task: TaskOptions) {
  const { shape, data } = spectrum;
  const { area, pitch, pieces, planesOf } = layoutOf(shape);
  const team = crew.open(fftJob, () => ({ spectrum, sign: 1 as const }), pieces);
  const count = counter(task, (passes.length + 1) * pieces);
  for (const pass of passes) await team.spread(pass, pieces, count);
  // Samples take less room than coefficients. The gap before a piece closes once all before it are done.
  const done = new Set<number>();
  let next = 0;
  await team.spread({ kind: "inverse" }, pieces, (_, piece) => {
    for (done.add(piece); done.has(next); next++) {
      const [from, to] = planesOf(next);
      data.copyWithin(from * area, from * pitch, from * pitch + (to - from) * area);
    }
    count();
  });
  return data.subarray(0, shape[2] * area);
}
