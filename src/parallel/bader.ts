// The weight method by slabs of planes. Each thread drains its own slab in its own memory. What flows
// across a face goes by message to the thread beyond, round after round, until nothing is left.

import { assignAtoms, baderAnalysis, baderPartition, type Nucleus } from "../bader/bader.ts";
import { baderInputs, type BaderInputs } from "../bader/inputs.ts";
import { fluxProblem } from "../bader/landscape.ts";
import type { BaderOptions, BaderPartition, BaderResult } from "../bader/result.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { checkGrid, type VolumetricGrid } from "../grid/volumetric-grid.ts";
import { partOf } from "../grid/waves.ts";
import { basinSums, hasOtherField, type BasinProblem } from "../kernels/weight.ts";
import { WeightSlab, type Handover } from "../kernels/weight-slab.ts";
import { modulo } from "../numeric/whole-numbers.ts";
import { baderJob, type SlabAnswer, type SlabOrder } from "./bader-job.ts";
import type { Crew } from "./crew.ts";
import { rangeOf } from "./job.ts";
import { sendable } from "./memory.ts";
import type { Team } from "./team.ts";

type SlabTeam = Team<SlabOrder, SlabAnswer>;

/** A thinner or smaller slab would mostly wait for its neighbours. */
const FEWEST_PLANES = 16;
const FEWEST_POINTS = 2 ** 14;

export async function analyseOn(
  crew: Crew,
  charge: VolumetricGrid,
  options: BaderOptions,
): Promise<BaderResult> {
  if (slabCount(crew, charge, options) < 2) return baderAnalysis(charge, options);
  return (await analyse(crew, charge, options)).result;
}

export async function partitionOn(
  crew: Crew,
  charge: VolumetricGrid,
  options: BaderOptions,
): Promise<BaderPartition> {
  if (slabCount(crew, charge, options) < 2) return baderPartition(charge, options);
  const { team, maxima, labellings, partition } = await analyse(crew, charge, options);
  const labels = [];
  for (const labelOfBasin of labellings()) {
    const answers = await team.call(() => ({ kind: "labels", maxima, labelOfBasin }));
    labels.push(
      joined(
        Int32Array,
        answers.map(({ numbers }) => numbers),
      ),
    );
  }
  return partition(labels);
}

/** Only the weight method is shared out. */
function slabCount(
  crew: Crew,
  charge: VolumetricGrid,
  { method = "weight" }: BaderOptions,
): number {
  checkGrid(charge);
  if (method !== "weight") return 1;
  const most = Math.min(charge.shape[2] / FEWEST_PLANES, charge.pointCount / FEWEST_POINTS);
  return Math.min(crew.threads, Math.floor(most));
}

async function analyse(crew: Crew, charge: VolumetricGrid, options: BaderOptions) {
  const slabs = slabCount(crew, charge, options);
  crew.start(slabs);
  const inputs = baderInputs(charge, options);
  const own = fluxProblem(inputs.landscape);
  const ownFields = inputs.grids.map(({ values }) => values);
  const cuts = cutPlanes(own, slabs);
  const problem = { ...own, reference: sendable(own.reference) };
  const separate = hasOtherField(own, ownFields);
  const rangeFor = (part: number) => [cuts[part], cuts[part + 1]] as const;
  const slab = new WeightSlab(own, rangeFor(0), separate);
  const team = crew.open(
    baderJob,
    (part) => ({ problem, range: rangeFor(part), separate, ...(part === 0 && { slab }) }),
    slabs,
  );

  const passes = [];
  for (const [pass, field] of ownFields.entries()) {
    passes.push(await drain(team, cuts, field, separate, partOf(options, pass, ownFields.length)));
  }
  const sums = basinSums(passes);
  const { maxima } = sums;
  const label = (labelOfBasin: Int32Array) => slab.label(maxima, labelOfBasin, options.signal);
  const { atomOf, nuclei, reach, conclude } = assignAtoms(inputs, { ...sums, label });

  const groups = groupByHeight(inputs, nuclei, team.parts);
  const answers = await team.call((part) => ({
    kind: "surfaces",
    maxima,
    labelOfBasin: atomOf,
    nuclei: groups[part],
    reach,
  }));
  const distances = groups.flatMap((group, part) =>
    group.map(({ atom }, n) => [atom, answers[part].numbers[n]] as const),
  );
  return { team, maxima, ...conclude(new Map(distances)) };
}

async function drain(
  team: SlabTeam,
  cuts: readonly number[],
  field: Float64Array,
  separate: boolean,
  task: TaskOptions,
) {
  const area = field.length / cuts[team.parts];
  // About half of the points wait for another slab, for a number of rounds that cannot be foreseen.
  const report = (done: number) => {
    checkpoint(task, done, 2 * 5 * cuts[1]);
  };
  const first = (part: number): SlabOrder => {
    const values = field.subarray(cuts[part] * area, cuts[part + 1] * area);
    if (part === 0) return { kind: "drain", values, report };
    return { kind: "drain", values: separate ? sendable(values) : undefined };
  };
  const handedIn = (answers: SlabAnswer[]) => answers.flatMap(({ handovers = [] }) => handovers);
  const exchange = (all: readonly Handover[]) =>
    team.call((part) => ({
      kind: "receive",
      handovers: all.filter(({ plane }) => plane >= cuts[part] && plane < cuts[part + 1]),
    }));
  let handovers = handedIn(await team.call(first));
  while (handovers.length > 0) handovers = handedIn(await exchange(handovers));
  checkpoint(task, 1, 1);
  const answers = await team.call(() => ({ kind: "basins" }));
  return joined(
    Float64Array,
    answers.map(({ numbers }) => numbers),
  );
}

/** The planes at which the slabs begin and end, such that each has as much to drain. */
function cutPlanes({ shape: [nx, ny, nz], reference, vacuum }: BasinProblem, slabs: number) {
  // A sample will do. A point in the vacuum is compared but not drained.
  const before = [0];
  for (let k = 0; k < nz; k++) {
    let work = before[k];
    for (let j = 0; j < ny; j++)
      work += reference[((7 * j) % nx) + nx * (j + ny * k)] > vacuum ? 5 : 1;
    before.push(work);
  }
  return Array.from({ length: slabs + 1 }, (_, n) =>
    before.findIndex((work) => work * slabs >= n * before[nz]),
  );
}

/** Equal groups from the bottom up, so that each thread looks mostly at planes that it has. */
function groupByHeight({ charge }: BaderInputs, nuclei: readonly Nucleus[], groups: number) {
  const { fractional } = charge.structure;
  const heightOf = ({ atom }: Nucleus) => modulo(fractional[3 * atom + 2], 1);
  const sorted = nuclei.toSorted((a, b) => heightOf(a) - heightOf(b));
  return Array.from({ length: groups }, (_, n) =>
    sorted.slice(...rangeOf(sorted.length, n, groups)),
  );
}

function joined<T extends Int32Array | Float64Array>(
  kind: new (length: number) => T,
  arrays: readonly ArrayLike<number>[],
): T {
  const all = new kind(arrays.reduce((total, { length }) => total + length, 0));
  arrays.reduce((at, array) => (all.set(array, at), at + array.length), 0);
  return all;
}
