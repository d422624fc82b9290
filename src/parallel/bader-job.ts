import type { Nucleus } from "../bader/bader.ts";
import { WeightSlab, type Handover, type PlaneRange } from "../kernels/weight-slab.ts";
import type { BasinProblem } from "../kernels/weight.ts";
import type { Job } from "./job.ts";

interface SlabSetup {
  readonly problem: BasinProblem;
  readonly range: PlaneRange;
  readonly separate: boolean;
  /** The calling thread makes its own, since it also labels through it. */
  readonly slab?: WeightSlab;
}

interface Seeds {
  readonly maxima: Int32Array;
  readonly labelOfBasin: Int32Array;
}

export type SlabOrder =
  | { kind: "drain"; values: Float64Array | undefined; report?: (done: number) => void }
  | { kind: "receive"; handovers: readonly Handover[] }
  | { kind: "basins" }
  | ({ kind: "surfaces"; nuclei: readonly Nucleus[]; reach: number } & Seeds)
  | ({ kind: "labels" } & Seeds);

export interface SlabAnswer {
  readonly numbers: ArrayLike<number>;
  readonly handovers?: readonly Handover[];
}

export const baderJob: Job<SlabSetup, SlabOrder, SlabAnswer> = {
  name: "bader",
  open({ problem, range, separate, slab = new WeightSlab(problem, range, separate) }, place) {
    return async (order) => {
      switch (order.kind) {
        case "drain":
          for (const done of slab.drain(order.values)) {
            order.report?.(done);
            await place.pause();
          }
          return { numbers: [], handovers: slab.collect() };
        case "receive":
          slab.receive(order.handovers);
          return { numbers: [], handovers: slab.collect() };
        case "basins":
          return { numbers: slab.basins() };
        case "surfaces": {
          const { surfaceDistance } = slab.label(order.maxima, order.labelOfBasin);
          const numbers = [];
          for (const nucleus of order.nuclei) {
            numbers.push(surfaceDistance(nucleus.atom, nucleus.place, order.reach));
            await place.pause();
          }
          return { numbers };
        }
        case "labels": {
          const numbers = slab.label(order.maxima, order.labelOfBasin).ofPlanes(range).slice();
          place.giveAway(numbers);
          return { numbers };
        }
      }
    };
  },
};
