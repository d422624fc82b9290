// Rough costs, to choose a count of threads by.

/** For an atom in one evaluation. */
const SECONDS = { classical: 5e-7, learnt: 1.5e-5 };

/** What one thread takes. */
export function forceSeconds(
  { isLearnt }: { readonly isLearnt: boolean | undefined },
  atomCount: number,
  evaluations: number,
): number {
  return SECONDS[isLearnt ? "learnt" : "classical"] * atomCount * evaluations;
}

/** Whether a `model` file of MAISE holds a network, by its heading. */
export function isNetwork(bytes: Uint8Array): boolean {
  return /neural network/i.test(new TextDecoder().decode(bytes.subarray(0, 1000)));
}
