import { ESLint } from "eslint";
import { expect, test } from "vitest";

const eslint = new ESLint();

test.each([
  ["src/core/units.ts", "../structure/lattice.ts", true],
  ["src/grid/profile.ts", "../electronic/bands.ts", true],
  ["src/formats/text/bytes.ts", "../../cli/table.ts", true],
  ["src/formats/text/bytes.ts", "node:fs", true],
  ["src/cli/table.ts", "../core/errors.ts", true],
  ["src/cli/table.ts", "../index.ts", false],
  ["src/bader/bader.ts", "../grid/profile.ts", false],
])("%s importing %s breaks the layer rule: %s", async (filePath, imported, breaks) => {
  const [{ messages }] = await eslint.lintText(`import "${imported}";\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(breaks ? ["no-restricted-imports"] : []);
});
