import { checkArgument } from "../../core/errors.ts";
import { suggest } from "../../core/suggest.ts";

interface Types {
  number: number;
  string: string;
  boolean: boolean;
}

/** A parsed TOML table, whose values are checked as they are asked for. Errors name the full key. */
export class TomlTable {
  readonly #entries: ReadonlyMap<string, unknown>;
  readonly #path: string;

  constructor(table: object, path = "") {
    this.#entries = new Map(Object.entries(table));
    this.#path = path;
  }

  get keys(): string[] {
    return [...this.#entries.keys()];
  }

  has(key: string): boolean {
    return this.#entries.has(key);
  }

  /** Refuses keys that are nearly one of these. Other unknown keys are left to other programs. */
  refuseMisspelt(...known: string[]): void {
    for (const key of this.keys.filter((name) => !known.includes(name))) {
      const hint = suggest(key, known);
      checkArgument(!hint.startsWith("Did"), `${this.#path}${key} is unknown. ${hint}`);
    }
  }

  table(key: string): TomlTable {
    const isTable = (value: unknown) => typeof value === "object" && !Array.isArray(value);
    return new TomlTable(this.#get(key, "a table", isTable) as object, `${this.#path}${key}.`);
  }

  /** Empty if it is absent. */
  optionalTable(key: string): TomlTable {
    return this.has(key) ? this.table(key) : new TomlTable({});
  }

  value<Type extends keyof Types>(key: string, type: Type): Types[Type] {
    return this.#get(key, `a ${type}`, (value) => typeof value === type) as Types[Type];
  }

  optional<Type extends keyof Types>(key: string, type: Type): Types[Type] | undefined {
    return this.has(key) ? this.value(key, type) : undefined;
  }

  list<Type extends keyof Types>(key: string, type: Type): Types[Type][] {
    const isList = listOf((item) => typeof item === type);
    return this.#get(key, `a list of ${type}s`, isList) as Types[Type][];
  }

  vectors(key: string): number[][] {
    const isRows = listOf(listOf(Number.isFinite, 3));
    return this.#get(key, "a list of rows of three numbers", isRows) as number[][];
  }

  /** All entries, each of which must be a number. */
  numbers(): [string, number][] {
    return this.keys.map((key) => [key, this.value(key, "number")]);
  }

  #get(key: string, what: string, fits: (value: unknown) => boolean): unknown {
    checkArgument(this.has(key), `${this.#path}${key} is missing`);
    checkArgument(fits(this.#entries.get(key)), `${this.#path}${key} must be ${what}`);
    return this.#entries.get(key);
  }
}

function listOf(fits: (item: unknown) => boolean, length?: number) {
  return (value: unknown) =>
    Array.isArray(value) && value.length === (length ?? value.length) && value.every(fits);
}
