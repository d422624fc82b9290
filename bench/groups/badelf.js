import { fileURLToPath } from "node:url";
import { CLI, assertAgree, measure, milliseconds, ratio } from "../measure.js";

const ROUNDS = 7;
const METHODS = ["zero-flux", "badelf", "voronelf"];

/** The electride's electrons in Ca₂N: BaderKit's, but for voronelf, which it gets wrong. */
const ELECTRIDE = { "zero-flux": 1.0207, badelf: 1.0015, voronelf: 0.7257 };

export function badelf() {
  const data = (name) =>
    fileURLToPath(new URL(`../../examples/data/ca2n/${name}.gz`, import.meta.url));
  const commands = [
    [...CLI, "bader", data("CHGCAR"), "--json"],
    ...METHODS.map((method) => [
      ...CLI,
      ...["badelf", data("CHGCAR"), data("ELFCAR"), "--method", method, "--json"],
    ]),
  ];
  // In turns, so that a slow spell of the machine hits all.
  const rounds = Array.from({ length: ROUNDS }, () =>
    commands.map((command) => measure(...command)),
  );
  const [bader, ...times] = commands.map((_, i) =>
    Math.min(...rounds.map((round) => round[i].seconds)),
  );
  return METHODS.map((method, i) => {
    const { electrides } = JSON.parse(rounds[0][i + 1].stdout);
    const electrons = electrides.map((site) => site.electrons);
    assertAgree(electrons, [ELECTRIDE[method]], 0.02, `BadELF, ${method}`);
    return {
      "Whole process": `BadELF, ${method}, Ca2N at 56³`,
      bravais: milliseconds(times[i]),
      "bravais bader": milliseconds(bader),
      "Times as long": ratio(times[i], bader),
    };
  });
}
