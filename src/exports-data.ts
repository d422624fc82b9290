export {
  geneticSearch,
  type Gene,
  type Generation,
  type GeneticOptions,
  type GeneticResult,
  type GeneticSearchOptions,
} from "./numeric/genetic.ts";
