// Compares the built type declarations with docs/api-report.txt, or rewrites that with --update.
import { readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";

const REPORT = "docs/api-report.txt";

const entries = Object.entries(JSON.parse(readFileSync("package.json", "utf8")).exports)
  .filter(([, branches]) => branches.import)
  .map(([path, branches]) => ({ name: posix.join("bravais", path), types: branches.import.types }));
const program = ts.createProgram(
  entries.map(({ types }) => types),
  {
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
  },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const exportLists = entries.map(({ name, types }) => {
  const symbols = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(types)),
  );
  return `// ${name} exports:\n${symbols
    .map((symbol) => `//   ${symbol.name}\n`)
    .sort()
    .join("")}`;
});

// Sorted and without comments, so that moving code or rewording it changes nothing.
const declarations = program
  .getSourceFiles()
  .filter(({ fileName }) => !fileName.includes("node_modules"))
  .flatMap((file) =>
    file.statements
      .filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node))
      .map((node) => ({
        name: (node.name ?? node.declarationList.declarations[0].name).text,
        text: printer.printNode(ts.EmitHint.Unspecified, node, file),
      })),
  )
  .sort((a, b) => a.name.localeCompare(b.name, "en"))
  .map(({ text }) => `${text}\n`);

const report = [...exportLists, ...declarations].join("\n");
if (process.argv.includes("--update")) {
  writeFileSync(REPORT, report);
} else if (readFileSync(REPORT, "utf8") !== report) {
  console.error(
    `The API differs from ${REPORT}. Run "npm run api -- --update" and review the diff.`,
  );
  process.exit(1);
}
