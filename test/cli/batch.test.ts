import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Results } from "../../src/cli/batch/results.ts";
import {
  AWKWARD,
  FAULTS,
  HANG,
  batchIn,
  once,
  rowsIn,
  runOf,
  runs,
  startBatch,
  textOf,
  until,
  withFaults,
} from "../support/batch.ts";
import { folderWith, json, node, root } from "../support/cli.ts";
import { series } from "../support/fortran.ts";
import { example, fixture } from "../support/helpers.ts";

const byPath = (text) => Object.fromEntries(rowsIn(text).map((row) => [row.path, row]));
const energyOf = (row) => row.result.calculations[0].freeEnergy;
const rowText = (path, outcome, command = ["summary"]) =>
  `${JSON.stringify({ formatVersion: 1, command, path, id: path, ...outcome })}\n`;

describe("a row is what the command prints alone", () => {
  const data = (name) => join(root, "examples/data", name);
  test.each([
    [["nacl", "ca2n"], ["bader", "--vacuum", "0.001"], ["--no-files"]],
    [["si-bands"], ["bands", "--dos"], []],
    [["al-slab"], ["average", "--window", "2.33"], []],
  ])("%s: %s", (names, [name, ...options], more) => {
    const folder = folderWith({});
    const { stdout } = batchIn(folder)(...names.map(data), "--threads=1", "--", name, ...options);
    for (const path of names.map(data))
      expect(byPath(stdout)[path].result).toEqual(json(name, path, ...options, ...more));
    expect(readdirSync(folder)).toEqual([]);
  });

  test("with {} in an option alone, and no edit piling up from one to the next", () => {
    const poscar = example("si-bands/POSCAR");
    const folder = folderWith({ "a/POSCAR": poscar, "b/POSCAR": poscar });
    batchIn(folder)("--threads=1", "--", "structure", "--supercell", "2,1,1", "-o", "{}/big.vasp");
    expect(textOf(folder, "b/big.vasp")).toMatch(/Si\n +4\n/);
    expect(textOf(folder, "b/big.vasp")).toBe(textOf(folder, "a/big.vasp"));
  });
});

describe("which calculations", () => {
  test("any name, each once, and broken folders too", () => {
    const names = [AWKWARD, "-x", "{}", "é"];
    const folder = folderWith({
      ...Object.fromEntries(names.map((name, n) => [`${name}/vasprun.xml`, runOf(n + 1)])),
      "empty/vasprun.xml": "",
      "notes/README": "no calculation",
    });
    symlinkSync("loop", join(folder, "loop"));
    symlinkSync(".", join(folder, "up"));
    const { stdout } = batchIn(folder)(".", "./é/", "up/é", "--", "summary", "{}");
    expect(rowsIn(stdout)).toHaveLength(6);
    const rows = byPath(stdout);
    expect(names.map((name) => energyOf(rows[name]))).toEqual([-1, -2, -3, -4]);
    expect([rows.empty.error, rows.loop.error]).toEqual([expect.any(String), expect.any(String)]);
  });

  test.each([
    ["lines", "runs/1\n\ngone\n"],
    ["Windows' UTF-16", Buffer.from("\ufeffruns/1\r\ngone", "utf16le")],
    ["a mark and CRLF", "\ufeffruns/1\r\ngone\r\n"],
    ["NUL", "./runs/1\0gone\0"],
  ])("a list with %s", (_, list) => {
    const { stdout, status } = batchIn(folderWith({ ...runs(3), list }))("--list", "list");
    expect(Object.keys(byPath(stdout)).sort()).toEqual(["gone", "runs/1"]);
    expect(byPath(stdout).gone.error).toBe("gone: no such file or folder");
    expect(status).toBe(1);
  });

  test("a list on standard input", () => {
    const options = { cwd: folderWith(runs(2)), input: "runs/1\n" };
    const { stdout } = node([join(root, "dist/cli.js"), "batch", "--list", "-"], options);
    expect(rowsIn(stdout).map(energyOf)).toEqual([-1]);
  });
});

describe("a bad calculation costs its own row", () => {
  test.each([
    ["process.kill(process.pid, 'SIGSEGV')", [], /crashed with SIGSEGV/],
    ["process.kill(process.pid, 'SIGKILL')", [], /killed, perhaps for want of memory/],
    ["process.exit(0)", [], /crashed with status 0/],
    [HANG, ["--timeout=3"], /time limit of 3 s/],
    [`globalThis.kept = Buffer.alloc(4e8, 1); ${HANG}`, ["--memory=0.3"], /limit of 0.3 GB/],
    ["for (const all = []; ; ) all.push(new Array(1e5).fill(0))", [], /^out of memory$/],
  ])("%s", (fault, options, message) => {
    const folder = folderWith({ ...runs(3), "runs/1/fault": fault, "faults.cjs": FAULTS });
    const NODE_OPTIONS = `${withFaults(folder).NODE_OPTIONS} --max-old-space-size=64`;
    const { stdout, status } = batchIn(folder, { NODE_OPTIONS })("--threads=1", ...options);
    const rows = rowsIn(stdout);
    expect(rows.map(({ error }) => error)).toEqual([
      undefined,
      expect.stringMatching(message),
      undefined,
    ]);
    expect(energyOf(rows[2])).toBe(-2);
    expect(status).toBe(1);
  });

  test("but a worker that is killed from outside costs none", () => {
    const fault = once("process.kill(process.pid, 'SIGKILL')");
    const folder = folderWith({ ...runs(2), "runs/1/fault": fault, "faults.cjs": FAULTS });
    expect(batchIn(folder, withFaults(folder))().status).toBe(0);
  });
});

test("two threads are two processes, whose commands have one thread each", () => {
  const folder = folderWith({ ...runs(12), "faults.cjs": FAULTS });
  batchIn(folder, { ...withFaults(folder), BRAVAIS_THREADS: "8" })("--threads=2");
  const visits = rowsIn(textOf(folder, "visits"));
  expect(new Set(visits.map(([, pid]) => pid)).size).toBe(2);
  expect(new Set(visits.map(([, , threads]) => threads))).toEqual(new Set(["1"]));
});

describe("resuming", () => {
  test("after SIGKILL nothing is repeated or lost, and no worker is left", async () => {
    const files = { ...runs(20, (n) => n === 3), "runs/9/fault": once(HANG), "faults.cjs": FAULTS };
    const folder = folderWith(files);
    const words = ["runs", "-o", "rows.jsonl", "--threads=1"];
    const { child, ended } = startBatch(folder, words, withFaults(folder));
    await until(() => !existsSync(join(folder, "runs/9/fault")));
    expect(batchIn(folder)(...words).stderr).toContain(`being written by process ${child.pid}`);
    child.kill("SIGKILL");
    await ended;
    const [[, worker]] = rowsIn(textOf(folder, "visits"));
    await until(() => !/State:\s+[^Z\s]/.test(textOf(`/proc/${worker}/status`)));

    rmSync(join(folder, "visits"));
    const { stdout } = batchIn(folder, withFaults(folder))(...words, "--json", "--csv=resumed.csv");
    expect(JSON.parse(stdout)).toEqual({ finished: true, rows: 20, computed: 11, failed: 1 });
    expect(new Set(rowsIn(textOf(folder, "visits")).map(([path]) => path)).size).toBe(11);
    expect(textOf(folder, "resumed.csv")).toBe(batchIn(folder)("runs", "--csv=-").stdout);
    expect(existsSync(join(folder, "rows.jsonl.lock"))).toBe(false);
  });

  test("a file that is cut at any byte is completed to the same bytes", () => {
    const calculations = ["a", "é\n", "c"].map((path) => ({ path, id: path }));
    const whole = Buffer.from(calculations.map(({ path }) => rowText(path, {})).join(""));
    const file = join(folderWith({}), "rows.jsonl");
    for (let length = 0; length <= whole.length; length++) {
      writeFileSync(file, Buffer.concat([whole.subarray(0, length), Buffer.alloc(length % 3)]));
      const results = new Results(file, ["summary"]);
      for (const missing of results.missing(calculations))
        results.add(missing, rowText(missing.path, {}));
      results.close();
      expect(textOf(file)).toBe(whole.toString());
    }
  });

  test("from another folder it knows the same calculations, and others of the same name", () => {
    const folder = folderWith({ ...runs(2), "other/runs/1/vasprun.xml": runOf(5) });
    batchIn(folder)("runs", "-o", "rows.jsonl");
    const elsewhere = batchIn(join(folder, "other"));
    expect(elsewhere("../runs", "-o", "../rows.jsonl").stderr).toBe("2 rows, 0 of them new\n");
    expect(elsewhere("runs", "-o", "../rows.jsonl").stderr).toMatch(/a row for another runs\/1/);
  });

  test("--retry computes the error rows alone", () => {
    const folder = folderWith(runs(3, (n) => n === 1));
    const batch = (...more) => JSON.parse(batchIn(folder)("-o", "r", "--json", ...more).stdout);
    batch();
    writeFileSync(join(folder, "runs/1/vasprun.xml"), runOf(1));
    expect(batch()).toMatchObject({ rows: 3, computed: 0, failed: 1 });
    expect(batch("--retry")).toMatchObject({ rows: 3, computed: 1, failed: 0 });
  });

  test("rows of format 1 are kept", () => {
    const files = { "runs/9/vasprun.xml": runOf(9), "runs/11/vasprun.xml": runOf(11) };
    const folder = folderWith({ ...files, r: fixture("batch-1/rows.jsonl") });
    expect(batchIn(folder)("-o", "r", "--csv=-", "--columns=energy").stdout).toBe(
      "path,energy,warnings,error\nruns/9,,doubtful,out of memory\nruns/10,-10.5,,\nruns/11,-11,,\n",
    );
  });

  test.each([
    [rowText("a", {}, ["summary", "-x"]), /rows of "summary -x", which cannot be mixed/],
    [rowText("a", { formatVersion: 2 }), /format version 2/],
    [`${rowText("a", {})}{"form\n${rowText("b", {})}`, /2.*not a row of bravais batch/],
    ["my notes", /not a row of bravais batch/],
  ])("a file of %j is refused and left as it is", (r, message) => {
    const folder = folderWith({ ...runs(1), r });
    expect(batchIn(folder)("-o", "r").stderr).toMatch(message);
    expect(textOf(folder, "r")).toBe(r);
  });
});

describe("the table", () => {
  const merged = (files, ...more) =>
    batchIn(folderWith(files))("--merge", ...Object.keys(files), ...more);

  test("has every column, in an order that the rows' order does not change", () => {
    const lines = [
      rowText("b", { result: { atoms: [{ q: 1 }, { q: -2 }], gap: null, warnings: ["x", "y"] } }),
      rowText("=a", { result: { atoms: [{ q: 3 }], gap: 0.5, title: '@SUM(1),"2"\n' } }),
    ];
    const expected = `path,atoms.1.q,atoms.2.q,gap,title,warnings,error\n'=a,3,,0.5,"'@SUM(1),""2""\n",,\nb,1,-2,,,"x; y",\n`;
    expect(merged({ r: lines.join("") }).stdout).toBe(expected);
    expect(merged({ r: lines[1], s: lines[0] }).stdout).toBe(expected);
  });

  test("leaves out long lists unless they are named", () => {
    const r =
      rowText("a", { result: { gap: 1, dos: [5] } }) +
      rowText("b", { result: { gap: 2, dos: series(2e4, (n) => n) } });
    expect(merged({ r })).toMatchObject({
      stdout: "path,gap,warnings,error\na,1,,\nb,2,,\n",
      stderr: expect.stringContaining("--columns names them: dos"),
    });
    expect(merged({ r }, "--columns=dos.3,gap").stdout).toBe(
      "path,dos.3,gap,warnings,error\na,,1,,\nb,2,2,,\n",
    );
    expect(merged({ r }, "--columns=gaps").stderr).toMatch(/no row has a column "gaps"/);
  });

  test("merging takes the later row, tells of a cut one, and mixes no commands", () => {
    const [r, s] = [1, 2].map((gap) => rowText("a", { result: { gap } }));
    const { stdout, stderr } = merged({ r: r + r.slice(0, 30), s: `\ufeff${s.trim()}` });
    expect(stdout).toBe("path,gap,warnings,error\na,2,,\n");
    expect(stderr).toMatch(/r: the last row is cut off[^]*1 rows gave way/);
    expect(merged({ r, s: rowText("b", {}, ["dos"]) }).stderr).toMatch(/cannot be mixed/);
  });
});

test("calculations write files of their own, and never a shared one", () => {
  const folder = folderWith({ "a/b/CHGCAR.gz": example("nacl/CHGCAR.gz") });
  const bader = (to) => rowsIn(batchIn(folder)("a", "--", "bader", `--out-dir=${to}`).stdout)[0];
  expect(bader("out/{name}").result.files).toContain("out/a_b/ACF.dat");
  expect(bader(".").error).toMatch(/every calculation would write ACF.dat/);
});

test.each([
  ["-- bader --vacum 1", /unknown option '--vacum'/],
  ["-- badder", /unknown command 'badder'/],
  ["-- spin", /name one of the commands of spin/],
  ["-o r --slurm --sbatch=-Mother", /SLURM_CLUSTERS/],
  ["-- batch", /cannot run itself/],
  ["-- dos --plot dos.png", /every calculation would write dos.png/],
  ["-- convert {} out.cif", /every calculation would write out.cif/],
  ["runs_0 runs -- dos --plot {name}.png", /have the same \{name\}/],
  ["runs bader", /put -- before the command/],
  ["rusn", /rusn: no such file/],
  ["--partition=short", /--partition goes with --slurm/],
  ["--no-wait", /--no-wait goes with --slurm/],
  ["--slurm", /--slurm needs -o/],
  ["-o rows.csv", /--csv writes a table/],
  ["-o r --csv ./r", /holds the rows/],
  ["-o runs", /not a file/],
  ["--columns=a", /goes with --csv/],
  ["--threads=0", /whole number from 1/],
  ["--merge r --timeout=1", /cannot be used with/],
])("batch %s is refused before any work", (line, message) => {
  const folder = folderWith(runs(1));
  mkdirSync(join(folder, "runs_0"));
  const { stdout, stderr, status } = batchIn(folder)(...line.split(" "));
  expect({ stdout, stderr, status }).toEqual({
    stdout: "",
    stderr: expect.stringMatching(message),
    status: 1,
  });
});
