// The averages over boxes, spheres and the whole cell.

import {
  activeSpace,
  boxAverage,
  inverseParticipationRatio,
  onSitePotentials,
  sphericalAverages,
} from "../../index.ts";
import { singleRow, type Findings } from "../findings.ts";
import { refuse } from "../options.ts";
import { fixed } from "../table.ts";
import {
  siteColumns,
  valueColumn,
  varianceColumn,
  type AverageOptions,
  type Subject,
} from "./subject.ts";

export function boxFindings(subject: Subject, options: AverageOptions): Findings {
  const {
    box: size = refuse("give the size with --box"),
    at = refuse("--box needs --at"),
    centred,
  } = options;
  const boxes = at.map((position) => ({
    position,
    ...boxAverage(subject.grid, position, size, { centred }),
  }));
  return {
    json: { ...subject.about, size, centred, boxes },
    warnings: subject.grid.warnings,
    caption: `${subject.caption} in ${size.join("×")} points ${centred ? "about" : "up from"} each position`,
    columns: [
      ...siteColumns(at),
      valueColumn(
        subject,
        "Mean",
        boxes.map(({ mean }) => mean),
      ),
      varianceColumn(
        subject,
        boxes.map(({ variance }) => variance),
      ),
    ],
  };
}

export function sphereFindings(subject: Subject, options: AverageOptions): Findings {
  const { sphere: radius = NaN, at = refuse("--sphere needs --at") } = options;
  const spheres = sphericalAverages(subject.grid, at, radius).map((sphere, n) => ({
    position: at[n],
    ...sphere,
  }));
  return {
    json: { ...subject.about, radius, spheres },
    warnings: subject.grid.warnings,
    caption: `${subject.caption} within ${radius} Å of each position`,
    columns: [
      ...siteColumns(at),
      valueColumn(
        subject,
        "Ball",
        spheres.map(({ ball }) => ball),
      ),
      valueColumn(
        subject,
        "Shell",
        spheres.map(({ shell }) => shell),
      ),
      { heading: "Points", cells: spheres.map(({ points }) => points.count) },
      varianceColumn(
        subject,
        spheres.map(({ points }) => points.variance),
      ),
    ],
  };
}

export function onSiteFindings(subject: Subject, options: AverageOptions): Findings {
  const { onSite, sphere: radius = 0.7, box: size = [3, 3, 3] } = options;
  const species = onSite === "all" ? undefined : onSite;
  const sites = onSitePotentials(subject.grid, { species, radius, size });
  const average = options.box && options.sphere === undefined ? "box" : "ball";
  return {
    json: { ...subject.about, radius, size, sites },
    warnings: subject.grid.warnings,
    caption: `${subject.caption} at each atom, within ${radius} Å and in ${size.join("×")} points`,
    columns: [
      { heading: "Atom", cells: sites.map(({ atom }) => atom + 1) },
      { heading: "Species", cells: sites.map((site) => site.species) },
      valueColumn(
        subject,
        "Ball",
        sites.map(({ ball }) => ball),
      ),
      valueColumn(
        subject,
        "Box",
        sites.map(({ box }) => box),
      ),
    ],
    draw: (plot, frame) =>
      plot.plotOnSitePotentials(sites, { ...frame, average, label: subject.label }),
  };
}

export function activeSpaceFindings({ grid, about }: Subject, options: AverageOptions): Findings {
  const { box: size = [2, 2, 2], maxVariance } = options;
  const counts = activeSpace(grid, size, { maxVariance });
  const { flat, other, unknown } = counts;
  const share = (count: number) =>
    `${count} (${fixed((100 * count) / (flat + other + unknown), 2)} %)`;
  return {
    json: { ...about, size, ...counts },
    warnings: grid.warnings,
    columns: singleRow({ Flat: flat, Other: other, Unknown: unknown }),
    facts: [
      ["Flat boxes", share(flat)],
      ["Other boxes", share(other)],
      unknown > 0 ? ["With NaN", share(unknown)] : undefined,
    ],
  };
}

export function participationFindings({ grid, about }: Subject): Findings {
  const { ofDensity, ofAmplitude } = inverseParticipationRatio(grid);
  return {
    json: { ...about, ofDensity, ofAmplitude, pointCount: grid.pointCount },
    warnings: grid.warnings,
    columns: singleRow({ "Of a density": ofDensity, "Of an amplitude": ofAmplitude }),
    facts: [
      ["IPR of a density, Σv²/(Σv)²", ofDensity.toExponential(6)],
      ["IPR of an amplitude, Σv⁴/(Σv²)²", ofAmplitude.toExponential(6)],
      ["Of a uniform grid, 1/N", (1 / grid.pointCount).toExponential(6)],
    ],
  };
}
