// What the page and its worker say to each other. Grids and runs never cross.

import type { FileFormat, GridKind, Vector3 } from "../index.ts";
import type { PlotlyFigure } from "../plot.ts";

/** A file that was dropped or picked, or the address of one that `bravais view` serves. */
export interface Source {
  /** With `/` after each folder. A file that was given by itself has no folder. */
  readonly path: string;
  readonly size: number;
  readonly content: Blob | string;
}

export interface KnownFile extends Source {
  readonly name: string;
  readonly format: FileFormat | "settings";
  readonly kind?: GridKind | undefined;
}

export const VIEW_TITLES = {
  summary: "Summary",
  structure: "Structure",
  bands: "Bands & DOS",
  slice: "Slice",
  isosurface: "Isosurface",
  average: "Average",
  bader: "Bader",
  badelf: "BadELF",
  kpath: "K-path",
  folder: "All calculations",
} as const;

export type ViewName = keyof typeof VIEW_TITLES;

/** The files of one folder. */
export interface Calculation {
  readonly path: string;
  readonly files: readonly KnownFile[];
  readonly views: readonly ViewName[];
}

export interface Catalogue {
  readonly calculations: readonly Calculation[];
  /** Why files were left out. */
  readonly problems: readonly string[];
}

/** What the user has set, by the name of the control. */
export type Values = Readonly<Partial<Record<string, string>>>;

export interface Limits {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

export type Control = { readonly name: string; readonly label: string; readonly value: string } & (
  | { readonly kind: "choice"; readonly options: readonly string[] }
  | { readonly kind: "text" | "number" | "route"; readonly hint?: string | undefined }
  | { readonly kind: "toggle" | "label" }
  | ({ readonly kind: "slider" | "player" } & Limits)
);

export type Cell = string | number | undefined;

export interface Fact {
  readonly label: string;
  readonly value: Cell;
  /** What gives the value after the view's lines of API. */
  readonly expression: string;
  readonly decimals?: number | undefined;
  readonly unit?: string | undefined;
}

export interface Table {
  readonly columns: readonly (readonly [label: string, decimals?: number])[];
  readonly rows: readonly (readonly Cell[])[];
  /** What each row stands for, if rows can be chosen. */
  readonly keys?: readonly string[];
  readonly chosen?: string;
}

/** A point of a 3-D figure that can be clicked. */
export interface Target {
  readonly key: string;
  readonly label: string;
  readonly cartesian: Vector3;
  readonly prominent: boolean;
}

/** All that a view shows. One that failed still has its controls, so that they can be put right. */
export interface Screen {
  readonly controls: readonly Control[];
  readonly error?: string;
  readonly plot?: PlotlyFigure | undefined;
  readonly facts?: readonly Fact[] | undefined;
  readonly table?: Table | undefined;
  readonly targets?: readonly Target[] | undefined;
  readonly warnings?: readonly string[];
  readonly code?: string;
  readonly downloads?: readonly string[];
}

export interface ViewRequest {
  readonly view: ViewName;
  /** One, except for the table of all. */
  readonly calculations: readonly Calculation[];
  readonly values: Values;
}

/** In CSS pixels. */
export type Size = readonly [width: number, height: number];

export interface Jobs {
  open: { request: { readonly sources: readonly Source[] }; answer: Catalogue };
  show: { request: ViewRequest & { readonly size: Size }; answer: Screen };
  save: { request: ViewRequest & { readonly name: string }; answer: string };
}

export type Order = {
  [Job in keyof Jobs]: { readonly job: Job; readonly request: Jobs[Job]["request"] };
}[keyof Jobs];

/** @param share - From 0 to 1, if it is known. */
export type Report = (task: string, share?: number) => void;

export type Reply =
  | { readonly kind: "progress"; readonly task: string; readonly share: number | undefined }
  | { readonly kind: "answer"; readonly answer: Jobs[keyof Jobs]["answer"] }
  | { readonly kind: "failure"; readonly message: string };
