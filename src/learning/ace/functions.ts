// Which products of the atomic base A_{nlm} = Σ_j w_k(j) R_n(r_j) Y_lm(u_j) make up a basis.
// See R. Drautz, Phys. Rev. B 99, 014104 (2019).

/** The size of a basis. Entry ν − 1 of each list is for the products of ν factors, up to ν = 4. */
export interface AceSize {
  /** The most that Σ(n + l) over the factors may be, with n from 1. */
  readonly degrees: readonly number[];
  /** The highest l of a factor. */
  readonly maxL: readonly number[];
}

/** All that decides the list of functions. */
export interface Shape extends AceSize {
  readonly channelCount: number;
  /** Whether the factors of one function may come from different channels. */
  readonly crossTerms: boolean;
}

/** One factor A_{nl·} of a basis function. */
export interface AceFactor {
  readonly l: number;
  /** From 1. */
  readonly n: number;
  /** From 0: the neighbour's element, or one of Milady's channels. */
  readonly channel: number;
}

/** A product of factors, summed over m so that rotations leave it unchanged. */
export interface AceFunction {
  /** Sorted by l, then n, then channel. */
  readonly factors: readonly AceFactor[];
  /** Of four factors, the L to which the first two and the last two are coupled. */
  readonly coupling: number | undefined;
  /** Σ(n + l). */
  readonly degree: number;
}

/**
 * By order, then by factors, then by coupling. Stored coefficients rely on this order.
 * @returns Nothing if there are more than `limit`.
 */
export function listFunctions(shape: Shape, limit: number): AceFunction[] | undefined {
  const functions: AceFunction[] = [];
  shape.degrees.forEach((maxDegree, index) => {
    const order = index + 1;
    const choices = listFactors(maxDegree - index, shape.maxL[index], shape.channelCount);
    const extend = (factors: AceFactor[], from: number, degree: number): void => {
      if (factors.length === order) {
        for (const coupling of couplingsOf(factors.map(({ l }) => l)))
          functions.push({ factors, coupling, degree });
        return;
      }
      const later = order - factors.length - 1;
      for (let i = from; i < choices.length && functions.length <= limit; i++) {
        const { l, n, channel } = choices[i];
        if (degree + n + l + later * (l + 1) > maxDegree) continue;
        if (!shape.crossTerms && channel !== (factors.at(0)?.channel ?? channel)) continue;
        extend([...factors, choices[i]], i, degree + n + l);
      }
    };
    extend([], 0, 0);
  });
  return functions.length > limit ? undefined : functions;
}

function listFactors(maxDegree: number, maxL: number, channelCount: number): AceFactor[] {
  const factors: AceFactor[] = [];
  for (let l = 0; l <= maxL; l++)
    for (let n = 1; n + l <= maxDegree; n++)
      for (let channel = 0; channel < channelCount; channel++) factors.push({ l, n, channel });
  return factors;
}

/** One entry for each invariant that factors of these ascending l give. */
function couplingsOf(ls: readonly number[]): (number | undefined)[] {
  // An odd sum changes sign in a mirror.
  if (ls.reduce((sum, l) => sum + l) % 2 === 1) return [];
  const [l1, l2 = 0, l3 = 0, l4 = 0] = ls;
  if (ls.length < 3) return l1 === l2 ? [undefined] : [];
  if (ls.length === 3) return l3 <= l1 + l2 ? [undefined] : [];
  const allowed = [];
  for (let L = Math.max(l2 - l1, l4 - l3); L <= Math.min(l1 + l2, l3 + l4); L += 2) allowed.push(L);
  return allowed;
}
