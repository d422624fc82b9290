import type { Figure } from "../../plot.ts";
import type { Calculation, Cell, Fact, KnownFile, Table, Target } from "../messages.ts";
import type { Form } from "./form.ts";
import type { Script } from "./script.ts";
import type { Store } from "./store.ts";

/** What a view draws on, and where it notes what it has done. */
export interface Work {
  readonly calculations: readonly Calculation[];
  /** Of the first calculation. */
  readonly files: readonly KnownFile[];
  readonly form: Form;
  readonly script: Script;
  readonly store: Store;
  /** The files that an error is blamed on. */
  readonly used: Set<KnownFile>;
  readonly warnings: string[];
}

export interface Output {
  /** The script names it `figure`. */
  readonly figure?: Figure | undefined;
  /** Places on the x axis that sliders set. They are marked on the screen, and not in exports. */
  readonly guides?: readonly number[];
  readonly facts?: readonly Fact[];
  readonly table?: Table | undefined;
  readonly targets?: readonly Target[];
  /** Downloads by name, written when they are asked for. */
  readonly files?: Readonly<Record<string, () => string>>;
}

export interface View {
  readonly isOffered: (files: readonly KnownFile[]) => boolean;
  readonly make: (work: Work) => Promise<Output>;
}

/** One without a value is not shown. */
export function fact(
  label: string,
  value: Cell,
  expression: string,
  decimals?: number,
  unit?: string,
): Fact {
  return { label, value, expression, decimals, unit };
}
