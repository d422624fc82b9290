// The wall that keeps a MAISE network from distances that it was not trained on.

import type { ForceKernel, Term } from "./term.ts";

/** In Å; 1 for every other element. */
// prettier-ignore
const RADII: readonly (readonly [string, number])[] = [
  ["Li", 1.04], ["Be", 0.773], ["B", 0.584], ["C", 0.499], ["Na", 1.266], ["Mg", 1.114], ["K", 1.61],
  ["Ca", 1.366], ["Sc", 1.123], ["Cu", 0.895], ["Pd", 0.979], ["Ag", 1.03], ["Pt", 0.984],
];

/**
 * Each pair closer than R, the sum of its radii, adds `strength` (1 + cos(πr/R)) R/r in eV.
 * @param fraction - A pair closer than this part of R gives a warning.
 */
export function repulsionTerm(
  species: readonly string[],
  strength: number,
  fraction: number,
): Term {
  const radii = species.map((symbol) => RADII.find(([name]) => name === symbol)?.[1] ?? 1);
  const model = { kind: "repulsion", species, radii, strength, fraction };
  const cutoff = 2 * Math.max(...radii) * Math.max(1, fraction);
  function createKernel(): ForceKernel {
    let run = (): readonly string[] => [];
    return {
      load({ atoms, atomCount, starts, neighbours }, types) {
        const positions = new Float64Array(4 * atoms.length);
        const forces = new Float64Array(positions.length);
        run = () => {
          let tooShort = false;
          for (let i = 0; i < atomCount; i++) {
            for (let pair = starts[i]; pair < starts[i + 1]; pair++) {
              const j = neighbours[pair];
              const bond = [0, 1, 2].map((x) => positions[4 * j + x] - positions[4 * i + x]);
              const [r, reach] = [
                Math.hypot(...bond),
                radii[types[atoms[i]]] + radii[types[atoms[j]]],
              ];
              tooShort ||= r < fraction * reach;
              if (r >= reach) continue;
              const angle = (Math.PI * r) / reach;
              const energy = (strength * (1 + Math.cos(angle)) * reach) / r;
              const slope = -(energy + strength * Math.PI * Math.sin(angle)) / r;
              for (let x = 0; x < 3; x++) {
                forces[4 * i + x] += (slope * bond[x]) / r;
                forces[4 * j + x] -= (slope * bond[x]) / r;
              }
              forces[4 * i + 3] += energy / 2;
              forces[4 * j + 3] += energy / 2;
            }
          }
          return tooShort ? ["distances are too short for the network"] : [];
        };
        return { positions, forces };
      },
      run: () => run(),
    };
  }
  return { model, species, cutoff, list: "half", createKernel };
}
