import { BravaisError, checkArgument } from "../core/errors.ts";
import { transformAll } from "../core/matrix.ts";
import { spinFrame } from "../core/spin-frame.ts";
import { indices, valueAt } from "../core/strided.ts";
import { dot, norm, vectorAt, vectorFrom, type Vector3 } from "../core/vector.ts";
import { checkBands, kpointsOfBands, type Bands } from "./bands.ts";
import { checkProjections, selectedValue, selectors, type SelectionOptions } from "./selection.ts";
import { kpointEdges } from "./spin-texture-mesh.ts";

/** A table with one row for each state. */
export interface SpinTexture {
  /** Flat (3N), Cartesian, in 1/Å. */
  readonly kpoints: Float64Array;
  readonly bands: readonly number[];
  /** The channel of a collinear run, and otherwise 0. */
  readonly channels: readonly number[];
  /** In eV, not shifted by the Fermi energy. */
  readonly energies: Float64Array;
  /**
   * For each curve of the selection, flat (3N): the expectation of σ on it. It is Cartesian if the
   * run's SAXIS is along z or was given as `saxis`, and otherwise in the frame of SAXIS.
   */
  readonly spins: readonly { readonly label: string; readonly vectors: Float64Array }[];
}

export interface SpinTextureOptions extends SelectionOptions {
  /** Atoms and orbitals, such as `"Bi(p), Se"`; all together by default. */
  readonly selection?: string | undefined;
  /** Indices from 0; by default all that have projections. */
  readonly bands?: readonly number[] | undefined;
  /** The run's SAXIS, to turn the spins into the Cartesian frame that k is in; z by default. */
  readonly saxis?: Vector3 | undefined;
}

/** The spin of each state of a non-collinear run. With collinear spin it lies along z. */
export function spinTexture(
  levels: Bands | undefined,
  options: SpinTextureOptions = {},
): SpinTexture {
  const source = checkBands(levels);
  const { energies, projections } = source;
  checkProjections(projections);
  const { components, firstBand, shape, stride } = projections;
  if (components.length === 1)
    throw new BravaisError("missing-data", "a run without spin has no spin texture");
  const covered = indices(shape[2]).map((band) => firstBand + band);
  const { selection, bands = covered, saxis } = options;
  const lacking = bands.find((band) => !covered.includes(band));
  checkArgument(lacking === undefined, `band ${lacking ?? ""} has no projections`);
  const { cartesian, count } = kpointsOfBands(source);
  const rows = indices(energies.shape[0]).flatMap((channel) =>
    bands.flatMap((band) => indices(count).map((k) => ({ channel, band, k }))),
  );

  const spins = selectors(projections, selection ?? `1:${shape[3]}`, options).map((selector) => {
    checkArgument(
      !selector.namesSpin,
      "a spin texture has every spin component: select only atoms and orbitals",
    );
    const every = { ...selector, entries: components.map(() => selector.entries[0]) };
    const vectors = rows.flatMap(({ channel, band, k }) => {
      const value = (component: number) =>
        selectedValue(
          projections,
          every,
          component,
          k * stride[1] + (band - firstBand) * stride[2],
        );
      return components.length === 4
        ? [value(1), value(2), value(3)]
        : [0, 0, channel === 0 ? value(0) : -value(1)];
    });
    return {
      label: selection === undefined ? "all" : selector.label,
      vectors: saxis
        ? transformAll(Float64Array.from(vectors), spinFrame(saxis))
        : Float64Array.from(vectors),
    };
  });
  return {
    kpoints: Float64Array.from(rows.flatMap(({ k }) => vectorAt(cartesian, k))),
    bands: rows.map(({ band }) => band),
    channels: rows.map(({ channel }) => channel),
    energies: Float64Array.from(rows, ({ channel, k, band }) =>
      valueAt(energies, channel, k, band),
    ),
    spins,
  };
}

/** A new row, the share t of the way from one row to another. */
type Blend = readonly [from: number, to: number, t: number];

function blendRows(texture: SpinTexture, rows: readonly Blend[]): SpinTexture {
  const blend = (flat: Float64Array, width: number) =>
    new Float64Array(width * rows.length).map((_, i) => {
      const [from, to, t] = rows[Math.floor(i / width)];
      return (1 - t) * flat[width * from + (i % width)] + t * flat[width * to + (i % width)];
    });
  return {
    kpoints: blend(texture.kpoints, 3),
    bands: rows.map(([from]) => texture.bands[from]),
    channels: rows.map(([from]) => texture.channels[from]),
    energies: blend(texture.energies, 1),
    spins: texture.spins.map(({ label, vectors }) => ({ label, vectors: blend(vectors, 3) })),
  };
}

/** The plane of the k with k · n = `offset`, for the unit vector n along `normal`. */
export interface KPlane {
  readonly normal: Vector3 | "x" | "y" | "z";
  /** In 1/Å; 0 by default. */
  readonly offset?: number | undefined;
  /** How far from the plane a k-point may lie, in 1/Å; 10⁻⁴ by default. */
  readonly tolerance?: number | undefined;
}

/** The rows whose k-points lie in a plane. */
export function sliceSpinTexture(
  texture: SpinTexture,
  { normal, offset = 0, tolerance = 1e-4 }: KPlane,
): SpinTexture {
  const direction =
    typeof normal === "string" ? vectorFrom((axis) => Number("xyz"[axis] === normal)) : normal;
  checkArgument(norm(direction) > 0, "the normal must be x, y, z or a vector");
  checkArgument(
    Number.isFinite(offset) && tolerance >= 0,
    "the plane's offset and tolerance must be numbers in 1/Å, the tolerance not negative",
  );
  const isInside = (row: number) =>
    Math.abs(dot(vectorAt(texture.kpoints, row), direction) / norm(direction) - offset) <=
    tolerance;
  return blendRows(
    texture,
    indices(texture.energies.length)
      .filter(isInside)
      .map((row) => [row, row, 0]),
  );
}

/**
 * The states at one energy, in eV on the table's scale: wherever a band passes it between two
 * neighbouring k-points, k and the spin are interpolated linearly.
 */
export function cutSpinTexture(texture: SpinTexture, energy: number): SpinTexture {
  checkArgument(Number.isFinite(energy), `the energy is ${energy}`);
  const { kpoints, bands, channels, energies } = texture;
  const sheets = new Map<number, Map<string, number>>();
  bands.forEach((band, row) => {
    const sheet = sheets.get(2 * band + channels[row]) ?? new Map<string, number>();
    // A k-point that is listed twice counts once.
    sheets.set(
      2 * band + channels[row],
      sheet.set(
        vectorAt(kpoints, row)
          .map((k) => Math.round(k * 1e6))
          .join(),
        row,
      ),
    );
  });
  // Bands mostly share their k-points, and finding the neighbours is the slow part.
  const meshes = new Map<string, [number, number][]>();
  const crossings = [...sheets.values()].flatMap((sheet) => {
    const rows = [...sheet.values()];
    const isBelow = rows.map((row) => energies[row] < energy);
    if (!isBelow.includes(true) || !isBelow.includes(false)) return [];
    const mesh = [...sheet.keys()].join();
    const edges = meshes.get(mesh) ?? kpointEdges(rows.map((row) => vectorAt(kpoints, row)));
    meshes.set(mesh, edges);
    const between = edges
      .map(([i, j]) => [rows[i], rows[j]])
      .filter(([from, to]) => (energies[from] - energy) * (energies[to] - energy) < 0)
      .map(([from, to]): Blend => [
        from,
        to,
        (energy - energies[from]) / (energies[to] - energies[from]),
      ]);
    return [
      ...between,
      ...rows.filter((row) => energies[row] === energy).map((row): Blend => [row, row, 0]),
    ];
  });
  return blendRows(texture, crossings);
}

/** The rows of several tables with the same selection, as from runs on parts of one mesh. */
export function appendSpinTextures(textures: readonly SpinTexture[]): SpinTexture {
  checkArgument(textures.length > 0, "there are no spin textures to append");
  if (new Set(textures.map(({ spins }) => spins.map(({ label }) => label).join())).size > 1) {
    throw new BravaisError("incompatible", "the spin textures have different selections");
  }
  const joined = (column: (texture: SpinTexture) => ArrayLike<number>) =>
    textures.flatMap((texture) => Array.from(column(texture)));
  return {
    kpoints: Float64Array.from(joined(({ kpoints }) => kpoints)),
    bands: joined(({ bands }) => bands),
    channels: joined(({ channels }) => channels),
    energies: Float64Array.from(joined(({ energies }) => energies)),
    spins: textures[0].spins.map(({ label }, i) => ({
      label,
      vectors: Float64Array.from(joined(({ spins }) => spins[i].vectors)),
    })),
  };
}
