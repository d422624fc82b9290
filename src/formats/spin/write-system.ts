import { vectorAt } from "../../core/vector.ts";
import { checkSystem, speciesOf, type SpinRegression, type SpinSystem } from "../../spin/system.ts";

const KINDS_PER_LINE = 20;

/** JSON's escapes are TOML's too, but for the delete character. */
const quoted = (text: string) => JSON.stringify(text).replaceAll("\x7f", "\\u007f");
const key = (name: string) => (/^\w+$/.test(name) ? name : quoted(name));

/** With a point, so that a reader with types takes it for a real number. */
function real(value: number): string {
  const text = value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential() : String(value);
  return text.replace(/^-?\d+(?=e|$)/, "$&.0");
}

/**
 * Writes an input.toml in Magesty's layout.
 * @example writeSpinSystem(createSpinSystem(parsePoscar(bytes)))
 */
export function writeSpinSystem(system: SpinSystem): string {
  checkSystem(system);
  const { structure, tolerance, isotropic, siteDegrees, clusters, regression } = system;
  const { title, formula, atomCount, periodic, species, lattice, fractional } = structure;
  const names = speciesOf(structure);
  // Magesty wants a degree for every species.
  const absent = Object.hasOwn(siteDegrees, "*") ? [] : names.map((name) => [name, 0] as const);
  const degrees = new Map([...absent, ...Object.entries(siteDegrees)]);
  const positions = species.map((_, atom) => vectorAt(fractional, atom).map((f) => f.toFixed(15)));
  const sections = [
    [
      "[general]",
      `name = ${quoted(title || formula)}`,
      `nat = ${atomCount}`,
      `kd = [${names.map(quoted).join(", ")}]`,
      `periodicity = [${periodic.join(", ")}]`,
    ],
    ["[symmetry]", `tolerance = ${real(tolerance)}`, `isotropy = ${isotropic}`],
    ["[interaction]", `nbody = ${clusters.length + 1}`],
    ["[interaction.body1]", ...[...degrees].map(([name, l]) => `lmax.${key(name)} = ${l}`)],
    ...clusters.map(({ maxDegreeSum, cutoffs }, index) => [
      `[interaction.body${index + 2}]`,
      ...Object.entries(cutoffs).map(
        ([pair, cutoff]) => `cutoff.${quoted(pair)} = ${Number.isFinite(cutoff) ? cutoff : -1}`,
      ),
      `lsum = ${maxDegreeSum}`,
    ]),
    ...(regression ? [regressionLines(regression)] : []),
    [
      "[structure]",
      ...list(
        "lattice",
        lattice.matrix.map((row) => `[${row.map(real).join(", ")}]`),
      ),
      ...list("kd_list", kindLines(species.map((name) => names.indexOf(name) + 1))),
      ...list(
        "position",
        positions.map((row) => `[${row.join(", ")}]`),
      ),
    ],
  ];
  return sections.map((lines) => `${lines.join("\n")}\n`).join("\n");
}

function list(name: string, lines: readonly string[]): string[] {
  return [`${name} = [`, ...lines.map((line) => `  ${line},`), "]"];
}

function kindLines(kinds: readonly number[]): string[] {
  const lines: number[][] = [];
  for (const kind of kinds) {
    const last = lines.at(-1);
    if (last?.[0] === kind && last.length < KINDS_PER_LINE) last.push(kind);
    else lines.push([kind]);
  }
  return lines.map((line) => line.join(", "));
}

function regressionLines({ dataFile = "EMBSET", torqueWeight = 1, ridge = 0 }: SpinRegression) {
  return [
    "[regression]",
    `datafile = ${quoted(dataFile)}`,
    `weight = ${real(torqueWeight)}`,
    "alpha = 0",
    `lambda = ${real(ridge)}`,
  ];
}
