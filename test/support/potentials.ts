// Each potential beside its plain twin, which sums the formula over all images by brute force.
import {
  Structure,
  gupta,
  lennardJones,
  morse,
  parsePotential,
  stillingerWeber,
  sumPotentials,
  suttonChen,
  tersoff,
} from "bravais";
import { pairPotential } from "bravais/formula";

const sum = (items, term) => items.reduce((total, item) => total + term(item), 0);

/** For each atom, its neighbours as { species, r, d }. */
export function surroundings({ species, cartesian, fractional, lattice, periodic }, cutoff) {
  const [a, b, c] = lattice.matrix;
  return species.map((_, i) =>
    species.flatMap((symbol, j) => {
      const [us, vs, ws] = lattice.heights.map((height, axis) => {
        const reach = periodic[axis] ? Math.ceil(cutoff / height + 0.5) : 0;
        const centre = periodic[axis]
          ? Math.round(fractional[3 * i + axis] - fractional[3 * j + axis])
          : 0;
        return Array.from({ length: 2 * reach + 1 }, (_, n) => centre + n - reach);
      });
      const found = [];
      for (const u of us)
        for (const v of vs)
          for (const w of ws) {
            const d = [0, 1, 2].map(
              (x) => cartesian[3 * j + x] - cartesian[3 * i + x] + u * a[x] + v * b[x] + w * c[x],
            );
            const r = Math.hypot(...d);
            if (r > 0 && r < cutoff) found.push({ species: symbol, r, d });
          }
      return found;
    }),
  );
}

const cosine = (j, k) => sum([0, 1, 2], (x) => j.d[x] * k.d[x]) / (j.r * k.r);
const taper = (r, from, to) =>
  r < from ? 1 : r > to ? 0 : (1 + Math.cos((Math.PI * (r - from)) / (to - from))) / 2;
const pick = (table, i, j) => table[i === j ? i : "Cu-Ag"];

/** Made-up parameters that differ for every ordered triple. */
const triples = (entry) =>
  Object.fromEntries(
    Array.from({ length: 8 }, (_, n) => {
      const types = [n >> 2, (n >> 1) & 1, n & 1];
      return [types.map((type) => ["Cu", "Ag"][type]).join("-"), entry(...types)];
    }),
  );

const LJ = {
  Cu: { epsilon: 0.2, sigma: 2.2 },
  Ag: { epsilon: 0.1, sigma: 2.5, cutoff: 4.4 },
  "Cu-Ag": { epsilon: 0.15, sigma: 2.3 },
};
const MORSE = {
  Cu: { D: 0.34, alpha: 1.36, r0: 2.87 },
  Ag: { D: 0.33, alpha: 1.37, r0: 3.1, cutoff: 4.4 },
  "Cu-Ag": { D: 0.3, alpha: 1.2, r0: 3 },
};
const GUPTA = {
  Cu: { A: 0.09, xi: 1.2, p: 11, q: 2.3, r0: 2.55 },
  Ag: { A: 0.1, xi: 1.1, p: 10, q: 3.1, r0: 2.9, taperFrom: 3, cutoff: 4.4 },
  "Cu-Ag": { A: 0.08, xi: 1.3, p: 10.5, q: 2.8, r0: 2.7 },
};
const SUTTON_CHEN = {
  Cu: { epsilon: 0.012, c: 39, a: 3.6, n: 9, m: 6 },
  Ag: { epsilon: 0.0025, c: 144, a: 4.1, n: 12, m: 6 },
  "Cu-Ag": { a: 3.85, n: 10.5, m: 6.5 },
};
export const SW = triples((i, j, k) => ({
  ...{
    epsilon: 2 + 0.1 * i + 0.2 * j,
    sigma: 2 + 0.1 * j,
    a: 1.8 - 0.1 * i,
    lambda: 20 + j + 2 * k,
  },
  ...{ gamma: 1.2 + 0.1 * i, cosTheta0: -0.3 + 0.05 * k, A: 7, B: 0.6, p: 4 + 0.5 * i, q: 0.5 * j },
}));
export const TERSOFF = triples((i, j, k) => ({
  ...{
    m: 1 + 2 * i,
    gamma: 1 + 0.1 * k,
    lambda3: 1.3 - 0.2 * j,
    c: 4.8,
    d: 2 + 0.1 * k,
    h: -0.2 * j,
  },
  ...{ n: i ? 22.9 : 0.78, beta: 0.33, lambda2: 1.3 + 0.1 * j, B: 95, R: 3 + 0.2 * k, D: 0.5 },
  ...{ lambda1: 3.2, A: 3000 + 100 * i },
}));

/** Quadratics, which the tables' interpolation gives back exactly away from their ends. */
export const EAM = {
  embedding: (type, rho) => 0.01 * (1 + type) * rho * rho - rho,
  density: (from, at, r) => (0.05 + 0.02 * from + 0.01 * at) * (5 - r) ** 2,
  rPhi: (a, b, r) => (0.1 + 0.05 * (a + b)) * (5 - r) ** 2,
};

/** A file of {@link EAM}, for Cu and Ag. With `eam/alloy`, every density is that at Cu. */
export function eamFile(style, { perLine = 5, densities = 201, cutoff = 4.9 } = {}) {
  const table = (count, step, f) =>
    Array.from(
      { length: count },
      (_, m) => f(m * step).toExponential(16) + ((m + 1) % perLine && m + 1 < count ? " " : "\n"),
    ).join("");
  const radial = (f) => table(51, 0.1, f);
  const section = (type, line) =>
    `${line}\n${table(densities, 0.5, (rho) => EAM.embedding(type, rho))}` +
    (style === "eam/fs" ? [0, 1] : [0])
      .map((at) => radial((r) => EAM.density(type, at, r)))
      .join("");
  const pairs = [
    [0, 0],
    [1, 0],
    [1, 1],
  ].map(([a, b]) => radial((r) => EAM.rPhi(a, b, r)));
  return (
    `made up\n\nfor tests\n2 Cu Ag\n${densities} 0.5 51 0.1 ${cutoff}\n` +
    `${section(0, "29 63.5 3.6 fcc")}${section(1, "47 107.9 4.1 fcc")}${pairs.join("")}`
  );
}

const typeOf = (symbol) => Number(symbol === "Ag");
const eamTwin = (isFs) => (i, all) => {
  const near = all.filter(({ r }) => r < 4.9);
  const rho = sum(near, (j) => EAM.density(typeOf(j.species), isFs ? typeOf(i) : 0, j.r));
  return (
    EAM.embedding(typeOf(i), rho) +
    sum(near, (j) => EAM.rPhi(typeOf(i), typeOf(j.species), j.r) / j.r / 2)
  );
};

const pairTwin = (table, phi, shift) => (i, near) =>
  sum(near, (j) => {
    const entry = { cutoff: 5, ...pick(table, i, j.species) };
    return j.r < entry.cutoff ? (phi(entry, j.r) - (shift ? phi(entry, entry.cutoff) : 0)) / 2 : 0;
  });
const lj = ({ epsilon, sigma }, r) => 4 * epsilon * ((sigma / r) ** 12 - (sigma / r) ** 6);
const morseOf = ({ D, alpha, r0 }, r) =>
  D * (Math.exp(-2 * alpha * (r - r0)) - 2 * Math.exp(-alpha * (r - r0)));
const same = (entry) => ({ Cu: entry, Ag: entry, "Cu-Ag": entry });

/** Name → [potential, (centre's species, neighbours within 5 Å) → the centre's energy]. */
export const MODELS = {
  "Lennard-Jones for all atoms": [lennardJones({ ...LJ.Cu, cutoff: 5 }), pairTwin(same(LJ.Cu), lj)],
  "Lennard-Jones, shifted": [lennardJones(LJ, { cutoff: 5, shift: true }), pairTwin(LJ, lj, true)],
  "9-6 Lennard-Jones, tapered": [
    lennardJones({ ...LJ.Cu, n: 9 }, { cutoff: 5, taperFrom: 3 }),
    pairTwin(same({}), (_, r) => 6.75 * 0.2 * ((2.2 / r) ** 9 - (2.2 / r) ** 6) * taper(r, 3, 5)),
  ],
  "Morse, shifted": [morse(MORSE, { cutoff: 5, shift: true }), pairTwin(MORSE, morseOf, true)],
  Gupta: [
    gupta(GUPTA, { cutoff: 5, taperFrom: 4 }),
    (i, near) => {
      const terms = near.map(({ species, r }) => {
        const { A, xi, p, q, r0, taperFrom = 4, cutoff = 5 } = pick(GUPTA, i, species);
        const [y, t] = [r / r0 - 1, taper(r, taperFrom, cutoff)];
        return [A * Math.exp(-p * y) * t, xi * xi * Math.exp(-2 * q * y) * t];
      });
      return sum(terms, ([x]) => x) - Math.sqrt(sum(terms, ([, x]) => x));
    },
  ],
  "Sutton-Chen": [
    suttonChen(SUTTON_CHEN, { cutoff: 5, taperFrom: 4 }),
    (i, near) => {
      const total = (power) =>
        sum(near, ({ species, r }) => {
          const pair = pick(SUTTON_CHEN, i, species);
          return (pair.a / r) ** pair[power] * taper(r, 4, 5);
        });
      return SUTTON_CHEN[i].epsilon * (total("n") / 2 - SUTTON_CHEN[i].c * Math.sqrt(total("m")));
    },
  ],
  "eam/alloy": [parsePotential(eamFile("eam/alloy")), eamTwin(false)],
  "eam/fs": [parsePotential(eamFile("eam/fs")), eamTwin(true)],
  "Stillinger-Weber": [
    stillingerWeber(SW),
    (i, near) => {
      const pair = (j) => SW[`${i}-${j.species}-${j.species}`];
      const decay = (j, gamma) => {
        const { sigma, a } = pair(j);
        return j.r < a * sigma ? Math.exp((gamma * sigma) / (j.r - a * sigma)) : 0;
      };
      return sum(near, (j) => {
        const { A, epsilon, B, sigma, p, q } = pair(j);
        const angles = sum(
          near.filter((k) => k !== j),
          (k) => {
            const { lambda, epsilon, cosTheta0 } = SW[`${i}-${j.species}-${k.species}`];
            return (
              lambda *
              epsilon *
              (cosine(j, k) - cosTheta0) ** 2 *
              decay(j, pair(j).gamma) *
              decay(k, pair(k).gamma)
            );
          },
        );
        return (
          (A * epsilon * (B * (sigma / j.r) ** p - (sigma / j.r) ** q) * decay(j, 1) + angles) / 2
        );
      });
    },
  ],
  Tersoff: [
    tersoff(TERSOFF),
    (i, near) =>
      sum(near, (j) => {
        const zeta = sum(
          near.filter((k) => k !== j),
          (k) => {
            const { m, gamma, lambda3, c, d, h, R, D } = TERSOFF[`${i}-${j.species}-${k.species}`];
            const g = gamma * (1 + c ** 2 / d ** 2 - c ** 2 / (d ** 2 + (cosine(j, k) - h) ** 2));
            return taper(k.r, R - D, R + D) * g * Math.exp((lambda3 * (j.r - k.r)) ** m);
          },
        );
        const { n, beta, A, B, lambda1, lambda2, R, D } = TERSOFF[`${i}-${j.species}-${j.species}`];
        const order = (1 + (beta * zeta) ** n) ** (-1 / (2 * n));
        return (
          (taper(j.r, R - D, R + D) *
            (A * Math.exp(-lambda1 * j.r) - order * B * Math.exp(-lambda2 * j.r))) /
          2
        );
      }),
  ],
  formulas: [
    pairPotential(
      { Cu: "A*exp(-r/0.4)", Ag: "-3/r^6", "Ag-Cu": "cos(r)/r" },
      { cutoff: 5, taperFrom: 4, constants: { A: 90 } },
    ),
    pairTwin(
      {
        Cu: { f: (r) => 90 * Math.exp(-r / 0.4) },
        Ag: { f: (r) => -3 / r ** 6 },
        "Cu-Ag": { f: (r) => Math.cos(r) / r },
      },
      ({ f }, r) => f(r) * taper(r, 4, 5),
    ),
  ],
};
const summands = [MODELS.Tersoff, MODELS["eam/fs"], MODELS.Gupta, MODELS.Gupta];
MODELS["a sum"] = [
  sumPotentials(summands.map(([potential]) => potential)),
  (i, near) => sum(summands, ([, twin]) => twin(i, near)),
];

const alloy = new Structure({
  lattice: [
    [3.9, 0.2, -0.1],
    [0.3, 4, 0.2],
    [-0.2, 0.4, 3.8],
  ],
  species: ["Ag", "Cu", "Cu", "Ag"],
  fractional: [0.02, 0, -0.01, 0, 0.47, 0.52, 0.53, 0.03, 0.5, 0.5, 0.49, 0.04],
});
const [a, b, c] = alloy.lattice.matrix;

export const STRUCTURES = {
  "an oblique cell": alloy,
  "one atom in a tiny cell": new Structure({
    lattice: [
      [2.53, 0, 0],
      [1.1, 2.3, 0],
      [0.9, 0.7, 2.2],
    ],
    species: ["Cu"],
    fractional: [-1e-17, 1, 0.5],
  }),
  "a skewed, left-handed cell with atoms far outside": alloy.with({
    lattice: [b, a.map((x, i) => x + 3 * b[i]), c.map((x, i) => x - 2 * a[i])],
    cartesian: alloy.cartesian.map((x, i) => x + [7, -3, 0, 12][Math.floor(i / 3)] * c[i % 3]),
  }),
  "a slab": alloy.with({ periodic: [true, false, true] }),
  "a wire": alloy.with({ periodic: [false, false, true] }),
  "a cluster with a stray atom": alloy.with({
    species: [...alloy.species, "Cu"],
    cartesian: [...alloy.cartesian, 40, -30, 9],
    periodic: false,
  }),
};
