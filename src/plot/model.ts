// A figure as plain data. Sizes are in points (1/72 inch), and colours are CSS colours.

/** A stretch of text in one style. */
export interface TextRun {
  readonly text: string;
  readonly style?: "italic" | "subscript" | "superscript";
}

/** Never markup: every character is shown as it is. */
export type FigureText = string | readonly TextRun[];

/** Where a mark's points are. NaN, or the `null` that it becomes in JSON, breaks a line or an area. */
export interface Coordinates {
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** In a 3-D panel. */
  readonly z?: readonly number[] | undefined;
}

export interface MarkStyle extends Coordinates {
  /** One colour, or one for each point. */
  readonly color: string | readonly string[];
  readonly opacity?: number | undefined;
  /** Puts the mark in the legend. */
  readonly label?: FigureText | undefined;
}

export interface LineMark extends MarkStyle {
  readonly kind: "line";
  readonly width?: number | undefined;
  readonly dashed?: boolean | undefined;
}

/** Filled polygons. In 2-D one that runs the other way round is a hole; in 3-D they must be convex. */
export interface AreaMark extends MarkStyle {
  readonly kind: "area";
}

/** Dots with a radius in points, or balls with one in the unit of the axes. */
export interface PointsMark extends MarkStyle {
  readonly kind: "dots" | "balls";
  readonly radius: number | readonly number[];
}

export interface ArrowsMark extends MarkStyle {
  readonly kind: "arrows";
  /** Where each arrow ends. */
  readonly tips: Coordinates;
  readonly width?: number | undefined;
}

export interface TextMark extends MarkStyle {
  readonly kind: "text";
  readonly texts: readonly FigureText[];
  /** The text's place beside its point; centred on it by default. */
  readonly side?: "left" | "right" | "above" | "below" | undefined;
}

/** A smooth, lit surface in a 3-D panel. Its points are the vertices, and its colour is #rrggbb. */
export interface MeshMark extends MarkStyle {
  readonly kind: "mesh";
  readonly color: string;
  /** Three vertices for each. */
  readonly triangles: readonly number[];
  /** A unit vector for each vertex, pointing outwards. */
  readonly normals: Coordinates;
}

/** A picture in a 2-D panel, from its lower left point to its upper right. The colour is for a legend. */
export interface ImageMark extends MarkStyle {
  readonly kind: "image";
  /** The PNG file in base64. */
  readonly png: string;
}

export type Mark = LineMark | AreaMark | PointsMark | ArrowsMark | TextMark | MeshMark | ImageMark;

export interface Tick {
  readonly at: number;
  readonly label: FigureText;
}

export interface PlotAxis {
  readonly range: readonly [number, number];
  readonly label?: FigureText | undefined;
  /** Round numbers by default. */
  readonly ticks?: readonly Tick[] | undefined;
  /** Leaves out the ticks' labels, for an axis that the next panel has too. */
  readonly shared?: boolean | undefined;
}

/** What the colours of a panel mean: a number on a scale or in bands, or the shares of two or three parts. */
export type ColorKey =
  | {
      readonly kind: "scale";
      readonly label: FigureText;
      readonly range: readonly [number, number];
      readonly colors: readonly string[];
    }
  | {
      readonly kind: "bands";
      readonly label: FigureText;
      /** From the lowest band up; all are drawn equally tall. */
      readonly colors: readonly string[];
      /** At a count of bands from the bottom. */
      readonly ticks: readonly Tick[];
    }
  | {
      readonly kind: "mix";
      readonly labels: readonly FigureText[];
      readonly colors: readonly string[];
    };

/** The direction from which a 3-D panel is seen. */
export interface View {
  /** From x towards y. */
  readonly azimuthDegrees: number;
  /** From the xy plane towards z. */
  readonly elevationDegrees: number;
}

export interface Panel {
  /** With the labels and the legend. */
  readonly width: number;
  readonly height: number;
  readonly title?: FigureText | undefined;
  readonly x: PlotAxis;
  readonly y: PlotAxis;
  /** Makes the panel 3-D. */
  readonly z?: PlotAxis | undefined;
  readonly view?: View | undefined;
  /** Whether one unit is as long on every axis. */
  readonly equalAspect?: boolean | undefined;
  /** Leaves out the frame and the axes. */
  readonly bare?: boolean | undefined;
  /** Later ones are drawn on top. */
  readonly marks: readonly Mark[];
  readonly colorKey?: ColorKey | undefined;
}

/** Rows of panels. It survives JSON, and one made here shows itself in a Deno notebook. */
export interface Figure {
  readonly rows: readonly (readonly Panel[])[];
  /** What is doubtful about the data that are shown. */
  readonly warnings?: readonly string[] | undefined;
}

/** What every kind of plot accepts. */
export interface FigureOptions {
  readonly title?: FigureText | undefined;
  /** In points; a journal's column is about 250 wide. */
  readonly width?: number | undefined;
  readonly height?: number | undefined;
}
