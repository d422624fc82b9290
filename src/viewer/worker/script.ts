import type { Fact } from "../messages.ts";
import { factText } from "../text.ts";

/** The first that fits a function's name is where it is imported from. */
const HOMES: readonly (readonly [RegExp, string])[] = [
  [/^(createReadStream|readFileSync|writeFileSync)$/, "node:fs"],
  [/^(plot[A-Z]\w+|toSvg|createFigure)$/, "bravais/plot"],
  [/^(spaceGroup|standardPath)$/, "bravais/symmetry"],
  [/^readVaspout$/, "bravais/hdf5"],
  [/./, "bravais"],
];

/** A value as JavaScript, less the properties that are `undefined`. */
export function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (value instanceof Code) return value.text;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const properties = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => {
      const [name, text] = [/^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key), literal(item)];
      return item instanceof Code && name === text ? name : `${name}: ${text}`;
    });
  return properties.length === 0 ? "{}" : `{ ${properties.join(", ")} }`;
}

/** Stands among literal values as it is written. */
export class Code {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** A call whose first argument is an expression, and whose others are values. Empty options are left out. */
export function call(name: string, first: string, ...rest: unknown[]): string {
  return `${name}(${[first, ...rest.map(literal).filter((text) => text !== "{}")].join(", ")})`;
}

/** The lines of API that do what a view did, as a module to run in the calculation's folder. */
export class Script {
  readonly lines: string[] = [];

  add(line: string): void {
    this.lines.push(line);
  }

  define(name: string, expression: string): void {
    this.add(`const ${name} = ${expression};`);
  }

  text(facts: readonly Fact[], figureFile: string | undefined): string {
    const body = [
      ...this.lines,
      ...(figureFile ? [`writeFileSync(${literal(figureFile)}, toSvg(figure));`] : []),
      ...facts.map((each) => `console.log(${each.expression}); // ${oneLine(factText(each))}`),
    ].join("\n");
    const bare = body.replace(/"(?:[^"\\]|\\.)*"|\/\/.*/g, "");
    const called = [...new Set(bare.match(/(?<![.\w])[a-z]\w+(?=\()/g))].sort();
    const imports = HOMES.flatMap((home) => {
      const names = called.filter((name) => HOMES.find(([pattern]) => pattern.test(name)) === home);
      return names.length === 0 ? [] : `import { ${names.join(", ")} } from "${home[1]}";`;
    });
    return `${imports.join("\n")}\n\n${body}\n`;
  }
}

/** Text from a file must not end the comment that holds it. */
const oneLine = (text: string) => text.replace(/\s/g, " ");
