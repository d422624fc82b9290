import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { BOHR, parseCubeOrigin, readCubeOrigin, writeAcf, writeAvf, writeBcf } from "bravais";
import { expectClose, failureOf } from "../support/helpers.ts";

const far = [2.82, 2.82, 2.82];
const result = {
  atoms: [
    { cartesian: [0, -1e-9, 0], electrons: 6.142873, surfaceDistance: 1.0575, volume: 9.66 },
    { cartesian: far, electrons: 7.8571, surfaceDistance: 1.587338, volume: 35.191536 },
  ],
  basins: [
    { cartesian: [2.35, 2.9962, 2.6437], electrons: 0.1934, atom: 1, distance: 0.532 },
    { cartesian: far, electrons: 7.6637, atom: 1, distance: 0 },
  ],
  vacuum: { electrons: 0, volume: 0 },
  total: { electrons: 14 },
};

test("the three files have the columns of Henkelman's program", () => {
  expect(writeAcf(result)).toBe(`\
    #         X           Y           Z       CHARGE      MIN DIST   ATOMIC VOL
 --------------------------------------------------------------------------------
    1    0.000000    0.000000    0.000000    6.142873     1.057500     9.660000
    2    2.820000    2.820000    2.820000    7.857100     1.587338    35.191536
 --------------------------------------------------------------------------------
    VACUUM CHARGE:               0.0000
    VACUUM VOLUME:               0.0000
    NUMBER OF ELECTRONS:        14.0000
`);
  expect(writeBcf(result)).toBe(`\
    #         X           Y           Z        CHARGE     ATOM    DISTANCE
  -------------------------------------------------------------------------
    1      2.3500      2.9962      2.6437      0.1934       2      0.5320
    2      2.8200      2.8200      2.8200      7.6637       2      0.0000
  -------------------------------------------------------------------------
`);
  expect(writeAvf(result)).toBe(`\
   Atom                     Volume(s)
  ------------------------------------------------------------------------
     2   ...       1    2
  ------------------------------------------------------------------------
`);
});

const rowOf = (text, n) => text.split("\n")[n + 2].trim().split(/\s+/).map(Number);

test("for a cube file, lengths are in bohr and positions in the file's frame", () => {
  const options = { lengthUnit: "bohr", origin: [-2.82, 0, BOHR - 2.82] };
  expectClose(
    rowOf(writeAcf(result, options), 1),
    [2, 0, 2.82 / BOHR, 1, 7.8571, 1.587338 / BOHR, 35.191536 / BOHR ** 3],
    1e-6,
  );
  expectClose(rowOf(writeBcf(result, options), 0).at(-1), 0.532 / BOHR, 1e-4);
  expect(failureOf(() => writeAcf(result, { lengthUnit: "nm" })).code).toBe("invalid-argument");
});

test("wide numbers stay apart, and an atom with no surface gets 0", () => {
  const atoms = [{ cartesian: [-12345, -12345, 0], electrons: 1, volume: 2e6 }];
  expect(rowOf(writeAcf({ ...result, atoms }), 0)).toEqual([1, -12345, -12345, 0, 1, 0, 2e6]);
});

test("a cube file's origin is read from its header alone", async () => {
  const header = "a\nb\n1 1 -2 3\n2 1 0 0\n2 0 1 0\n2 0 0 1\n1 0 0 0 0\n";
  expectClose(parseCubeOrigin(header), [BOHR, -2 * BOHR, 3 * BOHR], 1e-15);
  expect(await readCubeOrigin([gzipSync(header.replace("\n2 1", "\n-2 1"))])).toEqual([1, -2, 3]);
});
