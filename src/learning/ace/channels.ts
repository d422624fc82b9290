import { element, elementOfLabel } from "../../core/elements.ts";
import { checkArgument, checkChoice } from "../../core/errors.ts";

/** How much a neighbour of each element counts in a channel. */
export type ChannelWeights = "automatic" | Readonly<Record<string, number>>;

/**
 * Milady's chemical channels. The first counts all neighbours alike, and each further one weights
 * them by element, so the number of functions does not grow with the number of elements.
 */
export interface ChannelOptions {
  /** Milady's `weighted`. Automatic weights are √(m / mean m), with m the masses. */
  readonly second?: ChannelWeights | undefined;
  /** Milady's `weighted_3ch`. Automatic weights are Z / mean Z. */
  readonly third?: ChannelWeights | undefined;
  /** Also use products of factors from different channels, which Milady does not. */
  readonly crossTerms?: boolean | undefined;
  /** One set of coefficients for all centres, and not one for each element. */
  readonly sharedCoefficients?: boolean | undefined;
}

/** For each channel, the weight of each species; 0 for those that are not visible. */
export function channelWeights(
  species: readonly string[],
  visible: readonly string[],
  options: ChannelOptions,
): number[][] {
  checkArgument(typeof options === "object", 'channels must be such as { second: "automatic" }');
  for (const key of Object.keys(options))
    checkChoice("a key of channels", key, ["second", "third", "crossTerms", "sharedCoefficients"]);
  const { second, third } = options;
  checkArgument(third === undefined || second !== undefined, "a third channel needs a second");
  const elements = visible.map((label) => element(elementOfLabel(label) ?? label));
  const overMean = (values: number[]) =>
    values.map((value) => (value * values.length) / values.reduce((sum, other) => sum + other));
  const automatic = [
    overMean(elements.map(({ mass }) => mass)).map(Math.sqrt),
    overMean(elements.map(({ atomicNumber }) => atomicNumber)),
  ];
  const weighted = [second, third].flatMap((weights, channel) => {
    if (weights === undefined) return [];
    if (typeof weights === "string") {
      checkChoice("a channel", weights, ["automatic"]);
      return [automatic[channel]];
    }
    for (const key of Object.keys(weights)) checkChoice("an element of a channel", key, species);
    for (const symbol of visible)
      checkArgument(Number.isFinite(weights[symbol]), `a channel has no weight for ${symbol}`);
    return [visible.map((symbol) => weights[symbol])];
  });
  return [visible.map(() => 1), ...weighted].map((row) =>
    species.map((symbol) => (visible.includes(symbol) ? row[visible.indexOf(symbol)] : 0)),
  );
}
