import { once } from "node:events";
import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { spawnSync } from "node:child_process";
import { expect, onTestFinished, test } from "vitest";
import { filesToShow } from "../../src/cli/view/files.ts";
import { serve } from "../../src/cli/view/server.ts";
import { folderWith } from "../support/cli.ts";

async function serving(...inputs) {
  const { server, url } = await serve(filesToShow(inputs), JSON.stringify, 0);
  onTestFinished(() => void server.close());
  const { port, address } = server.address();
  async function ask(path, options = {}) {
    const [response] = await once(
      request({ host: "127.0.0.1", port, path, agent: false, ...options }).end(),
      "response",
    );
    return { status: response.statusCode, body: await text(response) };
  }
  return { ask, url, port, address, sources: JSON.parse((await ask("/")).body) };
}

test("a folder's calculations are served on loopback, and nothing else in or near it", async () => {
  const folder = folderWith({
    "runs/a/POSCAR": "one",
    "runs/a/notes.txt": "x",
    "runs/a/keys.json": "x",
    "runs/a/CHG": "",
    "runs/.git/POSCAR": "x",
    POSCAR: "outside",
  });
  symlinkSync(join(folder, "POSCAR"), join(folder, "runs/a/CONTCAR"));
  symlinkSync(join(folder, "runs"), join(folder, "runs/a/loop"));
  const { ask, sources, address } = await serving(join(folder, "runs"));
  expect(address).toBe("127.0.0.1");
  expect(sources.map(({ path }) => path)).toEqual(["runs/a/POSCAR"]);
  expect(await ask(sources[0].content)).toEqual({ status: 200, body: "one" });
  for (const path of [
    "/files/1",
    "/files/0/../1",
    "/files/../POSCAR",
    "/runs/a/notes.txt",
    "/files/%2e%2e/POSCAR",
    "/%",
  ])
    expect((await ask(path)).status, path).toBe(404);
  expect((await ask("/files/0", { method: "PUT" })).status).toBe(405);
  rmSync(join(folder, "runs/a/POSCAR"));
  expect((await ask("/files/0")).status).toBe(404);
});

test("a file is served without its neighbours, and namesakes are told apart", async () => {
  const folder = folderWith({ "a/POSCAR": "one", "a/OUTCAR": "x", "b/POSCAR": "two" });
  expect((await serving(join(folder, "a/POSCAR"))).sources.map(({ path }) => path)).toEqual([
    "POSCAR",
  ]);
  const { sources } = await serving(join(folder, "a/POSCAR"), join(folder, "b/POSCAR"));
  expect(sources.map(({ path }) => path.split("/").slice(1).join("/"))).toEqual([
    "a/POSCAR",
    "b/POSCAR",
  ]);
});

test("a request under another host's name is refused", async () => {
  const { ask, port } = await serving(folderWith({ POSCAR: "one" }));
  const statusAs = async (host, path) => (await ask(path, { headers: { host } })).status;
  for (const path of ["/", "/files/0"]) {
    for (const host of [
      `other.invalid:${port}`,
      "localhost.other.invalid",
      "127.0.0.1.other.invalid",
    ])
      expect(await statusAs(host, path), host).toBe(403);
    expect(await statusAs(`localhost:${port}`, path)).toBe(200);
  }
});

test("a port in use is an error that says so", async () => {
  const { port } = await serving();
  await expect(serve([], JSON.stringify, port)).rejects.toThrow(/in use/);
});

const cli = join(import.meta.dirname, "../../dist/cli.js");
const view = (cwd, ...words) =>
  spawnSync(process.execPath, [cli, "view", ...words], { cwd, encoding: "utf8", timeout: 60_000 });

test.each([
  [["missing"], /missing/],
  [["."], /no calculation/],
  [["--port", "70000"], /no port 70000/],
  [["notes.txt", "-o", "a.html"], /without data/],
  [["--port", "1", "-o", "a.html"], /cannot be used with/],
])("view %j is refused", (words, cause) => {
  const { status, stderr } = view(folderWith({ "notes.txt": "x" }), ...words);
  expect(stderr).toMatch(cause);
  expect(status).toBe(1);
});

test("--output writes one page, whose policy allows no eval and no other origin", () => {
  const folder = folderWith({});
  expect(JSON.parse(view(folder, "-o", "a.html", "--json").stdout)).toEqual({ output: "a.html" });
  const page = readFileSync(join(folder, "a.html"), "utf8");
  const [policy] = /default-src 'none'[^"]*/.exec(page);
  expect(policy).not.toMatch(/http|\*|'unsafe-eval'|script-src[^;]*unsafe-inline/);
  expect(Object.keys(JSON.parse(/id="parts">([^<]*)/.exec(page)[1]))).toEqual([
    "worker",
    "plotly",
    "h5wasm",
    "sources",
  ]);
});
