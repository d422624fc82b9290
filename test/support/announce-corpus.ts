import { hasCorpus, shared } from "./corpus.ts";

export default function announceCorpus() {
  if (hasCorpus) return undefined;
  if (process.env.BRAVAIS_REQUIRE_CORPUS) throw new Error(`There is no corpus in ${shared}.`);
  return () => console.log(`The corpus tests were skipped: there is no corpus in ${shared}.`);
}
