import type { Reading } from "../text/scanner.ts";
import { readElement, type XmlElement } from "../xml/element.ts";
import type { Tag } from "../xml/markup.ts";
import type { XmlReader } from "../xml/reader.ts";
import { lacks } from "./document.ts";
import { KPOINTS, atomsOf, kpointCount, numberTag, tagsOf } from "./header.ts";
import { StructureReader } from "./structures.ts";
import type { Vasprun } from "./vasprun.ts";

/** What VASP writes before its first structure. */
export interface Preamble extends Pick<
  Vasprun,
  "program" | "version" | "incar" | "parameters" | "atomTypes"
> {
  readonly species: readonly string[];
  readonly kpoints: XmlElement | undefined;
  readonly structures: StructureReader;
  /** The element that follows, which has been opened but not read. */
  readonly next: Tag;
}

const PARTS = ["generator", "incar", "kpoints", "parameters", "atominfo"];

export function* readPreamble(xml: XmlReader): Reading<Preamble> {
  const parts = new Map<string, XmlElement | undefined>();
  let next = yield* xml.nextChild();
  for (; next && !endsPreamble(next); next = yield* xml.nextChild()) {
    if (PARTS.includes(next.tag) && !parts.has(next.tag)) {
      parts.set(next.tag, yield* readElement(xml, next, next.tag === "kpoints" ? KPOINTS : {}));
    } else {
      yield* xml.skip(next);
    }
  }
  const atominfo = parts.get("atominfo");
  if (next === undefined) throw lacks(xml, "a structure");
  if (atominfo === undefined) throw lacks(xml, "<atominfo>");

  const [generator, incar, parameters] = ["generator", "incar", "parameters"].map((part) =>
    Object.fromEntries(tagsOf(parts.get(part))),
  );
  const text = (value: unknown) => (typeof value === "string" ? value : undefined);
  const atoms = atomsOf(xml.scanner, atominfo);
  const title = text(incar.SYSTEM) ?? text(parameters.SYSTEM) ?? "";
  return {
    program: text(generator.program),
    version: text(generator.version),
    incar,
    parameters,
    atomTypes: atoms.atomTypes,
    species: atoms.species,
    kpoints: parts.get("kpoints"),
    structures: new StructureReader(xml, atoms, title, numberTag(parameters, "POTIM")),
    next,
  };
}

function endsPreamble({ tag, attributes }: Tag): boolean {
  return (
    tag === "calculation" || (tag === "structure" && attributes.get("name") !== "primitive_cell")
  );
}

/** A header that declares more levels than this is not believed before they come. */
const MAX_EXPECTED_LEVELS = 2 ** 27;

/** Spins × k-points × bands. */
export function expectedLevels({ parameters, kpoints }: Preamble): number {
  const spins = parameters.ISPIN === 2 ? 2 : 1;
  const bands = Math.max(0, Math.round(numberTag(parameters, "NBANDS") ?? 0));
  return Math.min(MAX_EXPECTED_LEVELS, spins * kpointCount(kpoints) * bands);
}
