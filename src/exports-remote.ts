export {
  searchMaterialsProject,
  type MaterialsProjectQuery,
} from "./formats/databases/materials-project.ts";
export { searchOptimade, type OptimadeQuery } from "./formats/databases/optimade.ts";
export type { Fetch } from "./formats/databases/request.ts";
export type { DatabaseEntry, SearchOptions, SearchResult } from "./formats/databases/search.ts";
