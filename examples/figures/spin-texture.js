import { cutSpinTexture } from "bravais";
import { combineFigures, plotSpinTexture } from "bravais/plot";

/** The two bands of a Rashba model, E = 20 k² ± 1.2 k, as the table that `spinTexture` makes of a run. */
function rashba() {
  const steps = Array.from({ length: 15 }, (_, n) => 0.02 * (n - 7));
  const rows = [-1, 1].flatMap((sign) =>
    steps.flatMap((x) => steps.map((y) => ({ sign, x, y, k: Math.hypot(x, y) }))),
  );
  const spinOf = ({ sign, x, y, k }) => (k ? [(-sign * y) / k, (sign * x) / k, 0] : [0, 0, 0]);
  return {
    kpoints: Float64Array.from(rows.flatMap(({ x, y }) => [x, y, 0])),
    bands: rows.map(({ sign }) => (sign + 1) / 2),
    channels: rows.map(() => 0),
    energies: Float64Array.from(rows, ({ sign, k }) => 20 * k ** 2 + 1.2 * sign * k),
    spins: [{ label: "Rashba model", vectors: Float64Array.from(rows.flatMap(spinOf)) }],
  };
}

export default {
  "spin-texture": () =>
    combineFigures([
      plotSpinTexture(cutSpinTexture(rashba(), 0.2), { color: "x" }),
      plotSpinTexture(rashba(), { upright: "energy", color: "energy" }),
    ]),
};
