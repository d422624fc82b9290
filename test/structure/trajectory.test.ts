import fc from "fast-check";
import { expect, test } from "vitest";
import { Trajectory, toNestedArray } from "bravais";
import { expectClose, failureOf, rowsOf } from "../support/helpers.ts";
import { movingAtoms } from "../support/outputs.ts";

const frames = movingAtoms(7, 0.5);
const trajectory = Trajectory.fromStructures(frames);

test("a trajectory gives back the structures that it was made from", () => {
  expect([...trajectory]).toEqual(frames);
  expect(trajectory.frame(-1)).toEqual(frames[6]);
  expect(trajectory).toMatchObject({ frameCount: 7, atomCount: 3, hasFixedCell: false });
  expectClose(
    toNestedArray(trajectory.cartesian),
    frames.map((frame) => rowsOf(frame.cartesian)),
    0,
  );
});

test("slicing picks the frames that slicing an array does", () => {
  const index = fc.integer({ min: -9, max: 9 });
  fc.assert(
    fc.property(index, index, fc.integer({ min: 1, max: 4 }), (from, to, stride) => {
      const expected = frames.slice(from, to).filter((_, n) => n % stride === 0);
      const slice = () => trajectory.slice({ from, to, stride });
      if (expected.length > 0) expect([...slice()]).toEqual(expected);
      else expect(failureOf(slice).code).toBe("invalid-argument");
    }),
  );
});

test("positions may be flat or have any strides, and one lattice serves all frames", () => {
  const data = { species: ["H"], lattices: [frames[0].lattice.matrix] };
  const flat = new Trajectory({ ...data, fractional: [1, 2, 3, 4, 5, 6] });
  const fractional = {
    data: Float64Array.of(1, 4, 2, 5, 3, 6),
    shape: [2, 1, 3],
    stride: [1, 2, 2],
  };
  expect(new Trajectory({ ...data, fractional })).toEqual(flat);
  expect(flat).toMatchObject({ frameCount: 2, hasFixedCell: true });
  expect(new Trajectory({ ...trajectory })).toEqual(trajectory);
});

test.each([
  [() => trajectory.frame(7), /no frame 7/],
  [() => trajectory.slice(2), /a range is an object/],
  [() => trajectory.slice({ stride: 0 }), /stride/],
  [() => Trajectory.fromStructures([]), /one or more/],
  [() => Trajectory.fromStructures([{ structure: frames[0] }]), /pass its structure/],
  [() => Trajectory.fromStructures([frames[0], frames[0].select([2, 1, 0])]), /structure 2/],
  [
    () => new Trajectory({ ...trajectory, lattices: trajectory.lattices.slice(1) }),
    /7 frames need/,
  ],
  [() => new Trajectory({ ...trajectory, fractional: [1, 2, 3] }), /not one or more frames/],
  [() => new Trajectory({ ...trajectory, species: ["H"] }), /shape/],
])("wrong call %# is refused", (call, message) => expect(call).toThrow(message));
