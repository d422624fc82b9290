interface Link<T> {
  next?: Promise<readonly [IteratorResult<T>, Link<T>]>;
}

/** Copies of a stream. An item is held only until the slowest of them has passed it. */
export function fanOut<T>(source: AsyncIterator<T>, count: number): AsyncIterable<T>[] {
  async function* follow(place: { link: Link<T> }) {
    for (;;) {
      const [item, rest] = await (place.link.next ??= source.next().then((next) => [next, {}]));
      if (item.done) return;
      place.link = rest;
      yield item.value;
    }
  }
  const first: Link<T> = {};
  return Array.from({ length: count }, () => follow({ link: first }));
}
