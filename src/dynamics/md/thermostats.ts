import { AMU_VELOCITY_SQUARED } from "../../core/units.ts";

/** A Nosé-Hoover chain's coupling to some degrees of freedom. */
export interface ChainCoupling {
  readonly freedoms: number;
  /** kT in eV. */
  readonly thermal: number;
  /** In fs. */
  readonly time: number;
}

/** Q₁ = f kT τ², and kT τ² for the others. */
const linkMass = ({ freedoms, thermal, time }: ChainCoupling, link: number) =>
  (link === 0 ? freedoms : 1) * thermal * time ** 2;

/** Σ Q ξ²/2 in eV. */
export function chainKineticEnergy(chain: readonly number[], coupling: ChainCoupling): number {
  return chain.reduce(
    (sum, friction, link) => sum + (linkMass(coupling, link) * friction ** 2) / 2,
    0,
  );
}

/** The shares of a step that cancel its second-order error (Suzuki and Yoshida). */
const OUTER_SHARE = 1.3512071919596578;
const SHARES = [OUTER_SHARE, -1.7024143839193155, OUTER_SHARE];

/** The longest piece, in units of the coupling time, in which a chain is advanced. */
const LONGEST_PIECE = 0.1;

/**
 * Advances a Nosé-Hoover chain, reversibly.
 * @returns The new frictions, the factor for the velocities, and the gain of f kT η₁ + kT Σ ηₖ.
 * @see G. J. Martyna, M. E. Tuckerman, D. J. Tobias and M. L. Klein, Mol. Phys. 87, 1117 (1996)
 */
export function advanceChain(
  frictions: readonly number[],
  kinetic: number,
  coupling: ChainCoupling,
  duration: number,
): { chain: number[]; factor: number; taken: number } {
  const { freedoms, thermal } = coupling;
  const chain = [...frictions];
  let factor = 1;
  let taken = 0;
  const push = (link: number, time: number) => {
    const excess =
      link === 0
        ? 2 * kinetic * factor ** 2 - freedoms * thermal
        : linkMass(coupling, link - 1) * chain[link - 1] ** 2 - thermal;
    const damping = link + 1 < chain.length ? Math.exp((-chain[link + 1] * time) / 2) : 1;
    chain[link] = (chain[link] * damping + (time * excess) / linkMass(coupling, link)) * damping;
  };
  const pieces = Math.ceil(duration / (LONGEST_PIECE * coupling.time));
  for (let piece = 0; piece < pieces * SHARES.length; piece++) {
    const time = (SHARES[piece % SHARES.length] * duration) / pieces;
    for (let link = chain.length - 1; link >= 0; link--) push(link, time / 2);
    factor *= Math.exp(-chain[0] * time);
    for (let link = 0; link < chain.length; link++) {
      taken += (link === 0 ? freedoms : 1) * thermal * chain[link] * time;
    }
    for (let link = 0; link < chain.length; link++) push(link, time / 2);
  }
  return { chain, factor, taken };
}

/**
 * Friction and noise, solved exactly: v ← c v + √((1 − c²) kT/m) R, in place. With c = 0 it draws
 * from Maxwell's distribution.
 * @param noise - The normal numbers R, one for each component.
 * @see G. Bussi and M. Parrinello, Phys. Rev. E 75, 056707 (2007)
 */
export function stir(
  v: Float64Array,
  masses: Float64Array,
  noise: Float64Array,
  memory: number,
  thermal: number,
): void {
  const variance = ((1 - memory ** 2) * thermal) / AMU_VELOCITY_SQUARED;
  for (let atom = 0, i = 0; atom < masses.length; atom++, i += 3) {
    const spread = Math.sqrt(variance / masses[atom]);
    v[i] = memory * v[i] + spread * noise[i];
    v[i + 1] = memory * v[i + 1] + spread * noise[i + 1];
    v[i + 2] = memory * v[i + 2] + spread * noise[i + 2];
  }
}
