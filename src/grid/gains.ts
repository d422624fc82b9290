import type { Gain } from "./waves.ts";

/** A gain as plain data, which can be sent to another thread. */
export type GainRecipe =
  | { readonly kind: "gaussian"; readonly sigma: number }
  | { readonly kind: "low-pass"; readonly cutoff: number }
  | { readonly kind: "ceiling"; readonly prefactor: number; readonly exponent: number };

export function gainFrom(recipe: GainRecipe): Gain {
  switch (recipe.kind) {
    case "gaussian": {
      const { sigma } = recipe;
      // Written so that G = 0 gives 1 even if σ² overflows.
      return (gSquared) => Math.exp(-0.5 * gSquared * sigma * sigma);
    }
    case "low-pass": {
      // Rounding must not split a shell of waves that lies on the cutoff.
      const limit = (1 + 1e-12) * recipe.cutoff ** 2;
      return (gSquared) => Number(gSquared <= limit);
    }
    case "ceiling": {
      const { prefactor, exponent } = recipe;
      return (gSquared, power) => {
        const ceiling = prefactor * Math.exp((exponent / 2) * Math.log(gSquared));
        return gSquared > 0 && power > ceiling * ceiling ? ceiling / Math.sqrt(power) : 1;
      };
    }
  }
}
