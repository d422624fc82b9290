import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Public files with answers from other programs. They are not part of this repository. */
export const shared =
  process.env.BRAVAIS_SHARED ?? fileURLToPath(new URL("../../../shared", import.meta.url));

export const hasCorpus = existsSync(join(shared, "corpus/vasp/expected.json"));

export const sharedFile = (path) => readFileSync(join(shared, path));

export const corpusFile = (path) => sharedFile(join("corpus", path));

/** The list under `key` in an area's expected.json; empty without the corpus. */
export const corpusCases = (area, key) =>
  hasCorpus ? JSON.parse(corpusFile(`${area}/expected.json`).toString())[key] : [];
