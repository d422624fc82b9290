// Runs the manual's examples: each `js` block, and each `bravais` command in an `sh` block.
import { mkdirSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, node, root } from "./support/cli.ts";

const pages = [
  "README.md",
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));

const blocks = (language) =>
  pages.flatMap((page) => {
    const matches = readFileSync(join(root, page), "utf8").matchAll(
      new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, "g"),
    );
    return [...matches].map(([, code], index) => ({ page, number: index + 1, code }));
  });

/** A user's project, with the package installed and the example data at hand. */
function project() {
  const folder = folderWith({});
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/bravais"), "junction");
  symlinkSync(join(root, "examples"), join(folder, "examples"), "junction");
  return folder;
}

test.each(blocks("js"))("example $number of $page prints what its comments say", ({ code }) => {
  const { stdout, stderr } = node(["--input-type=module"], { cwd: project(), input: code });
  expect(stderr).toBe("");
  expect(stdout.split("\n").slice(0, -1)).toEqual(
    [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line),
  );
});

const commands = blocks("sh")
  .map((block) => ({ ...block, lines: block.code.match(/^(npx )?bravais [^#>\n]*/gm) }))
  .filter(({ lines }) => lines);

test.each(commands)("the commands of block $number in $page succeed", ({ lines }) => {
  const cwd = project();
  for (const line of lines) {
    const words = line
      .replace(/^(npx )?bravais /, "")
      .match(/"[^"]*"|\S+/g)
      .map((word) => word.replaceAll('"', ""));
    const { status, stderr } = node([join(root, "dist/cli.js"), ...words], { cwd });
    expect(status, `${line}\n${stderr}`).toBe(0);
  }
});

test("the gallery shows the figures that the examples draw", () => {
  const folder = folderWith({});
  expect(node(["examples/gallery.js", folder]).stderr).toBe("");
  const shown = readFileSync(join(root, "docs/gallery.md"), "utf8").match(/(?<=gallery\/).*\.png/g);
  expect(shown.sort()).toEqual(readdirSync(folder).sort());
  expect(readdirSync(join(root, "docs/gallery")).sort()).toEqual(shown);
});
