import { bandGap, type BandIndex, type Bands } from "../../index.ts";
import { partOf, type Run } from "../runs.ts";
import { fixed, type Fact } from "../table.ts";

export type RunReport = ReturnType<typeof runReport>;
export type GapReport = ReturnType<typeof gapReport>;

export function runReport(run: Run) {
  const { version, steps, converged, fermiEnergy, truncated } = run;
  const kpoints = partOf(run, "kpoints");
  const last = steps.at(-1);
  let largestForce = last && 0;
  for (let i = 0; last && i < last.forces.length; i += 3) {
    largestForce = Math.max(largestForce ?? 0, Math.hypot(...last.forces.subarray(i, i + 3)));
  }
  return {
    program: "program" in run ? run.program : "vasp",
    version,
    ionicSteps: steps.length,
    energy: last?.energy,
    freeEnergy: last?.freeEnergy,
    largestForce,
    fermiEnergy,
    magnetization: "magnetization" in run ? run.magnetization : undefined,
    kpoints: kpoints?.count
      ? { count: kpoints.count, mode: kpoints.mode, mesh: kpoints.mesh }
      : undefined,
    converged,
    truncated,
  };
}

export function runFacts(report: RunReport): Fact[] {
  const {
    program,
    version,
    ionicSteps,
    energy,
    freeEnergy,
    largestForce,
    fermiEnergy,
    kpoints,
    magnetization,
    converged,
  } = report;
  const state = (what: string, flag: boolean | undefined) =>
    flag === undefined ? [] : [`${what} ${flag ? "converged" : "NOT converged"}`];
  const progress = [
    `${ionicSteps} ionic ${ionicSteps === 1 ? "step" : "steps"}`,
    ...state("electrons", converged.electronic),
    ...state("ions", converged.ionic),
    ...(report.truncated ? ["cut off"] : []),
  ];
  const fact = (label: string, value: number | undefined, decimals: number, unit: string): Fact =>
    value === undefined ? undefined : [label, `${fixed(value, decimals)} ${unit}`];
  return [
    ["Run", `${[program, version].join(" ").trim()}: ${progress.join(", ")}`],
    fact("Energy (σ→0)", energy, 6, "eV"),
    fact("Free energy", freeEnergy, 6, "eV"),
    fact("Largest force", largestForce, 4, "eV/Å"),
    magnetization === undefined
      ? undefined
      : [
          "Magnetisation",
          `${[magnetization]
            .flat()
            .map((m) => fixed(m, 4))
            .join(", ")} μB`,
        ],
    kpoints && [
      "K-points",
      `${kpoints.count} (${[kpoints.mode, kpoints.mesh?.join("×")].join(" ").trim()})`,
    ],
    fact("Fermi energy", fermiEnergy, 4, "eV"),
  ];
}

export function gapReport(bands: Bands, spin?: number) {
  const gap = bandGap(bands, { spin });
  const at = ({ kpoint }: BandIndex) => bands.kpoints?.points.slice(3 * kpoint, 3 * kpoint + 3);
  if (gap.metal) return gap;
  const { vbmIndex, cbmIndex, ...rest } = gap;
  return { ...rest, vbmKpoint: at(vbmIndex), cbmKpoint: at(cbmIndex) };
}

export function gapFacts(gap: GapReport, label = "Band gap"): Fact[] {
  if (gap.metal) return [[label, "0 eV (metal)"]];
  const edge = (energy: number, kpoint: Float64Array | undefined) =>
    `${fixed(energy, 4)} eV${kpoint ? ` at (${Array.from(kpoint, (k) => fixed(k, 3)).join(", ")})` : ""}`;
  return [
    [label, `${fixed(gap.energy, 3)} eV (${gap.direct ? "direct" : "indirect"})`],
    ["  VBM", edge(gap.vbm, gap.vbmKpoint)],
    ["  CBM", edge(gap.cbm, gap.cbmKpoint)],
    gap.direct ? undefined : ["  Direct gap", `${fixed(gap.directEnergy, 3)} eV`],
  ];
}
