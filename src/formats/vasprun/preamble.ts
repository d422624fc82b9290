import type { Structure } from "../../structure/structure.ts";
import type { Reading } from "../text/scanner.ts";
import { readElement, type XmlElement } from "../xml/element.ts";
import type { XmlReader } from "../xml/reader.ts";
import { endsBefore } from "./document.ts";
import { KPOINTS, atomsOf, tagsOf } from "./header.ts";
import { StructureReader } from "./structures.ts";
import type { Vasprun } from "./vasprun.ts";

/** What VASP writes before it computes anything. */
export interface Preamble extends Pick<
  Vasprun,
  "program" | "version" | "incar" | "parameters" | "atomTypes"
> {
  readonly initialStructure: Structure;
  readonly kpoints: XmlElement | undefined;
  readonly structures: StructureReader;
}

const PARTS = ["generator", "incar", "kpoints", "parameters", "atominfo"];

/** Reads up to and including the initial structure, without which there is no result. */
export function* readPreamble(xml: XmlReader): Reading<Preamble> {
  const { scanner } = xml;
  const parts = new Map<string, XmlElement | undefined>();
  let child = yield* xml.nextChild();
  for (; child && child.attributes.get("name") !== "initialpos"; child = yield* xml.nextChild()) {
    if (PARTS.includes(child.tag) && !parts.has(child.tag)) {
      parts.set(child.tag, yield* readElement(xml, child, child.tag === "kpoints" ? KPOINTS : {}));
    } else {
      yield* xml.skip(child);
    }
  }
  const missing = (what: string) =>
    xml.cutOff ? endsBefore(scanner, what) : scanner.error(`${what} is missing or unusable`);
  const atominfo = parts.get("atominfo");
  if (child === undefined) throw missing("the initial structure");
  if (atominfo === undefined) throw missing("<atominfo>");

  const [generator, incar, parameters] = ["generator", "incar", "parameters"].map((part) =>
    Object.fromEntries(tagsOf(parts.get(part))),
  );
  const text = (value: unknown) => (typeof value === "string" ? value : undefined);
  const atoms = atomsOf(scanner, atominfo);
  const structures = new StructureReader(
    xml,
    atoms,
    text(incar.SYSTEM) ?? text(parameters.SYSTEM) ?? "",
  );
  const initialStructure = yield* structures.read(child);
  if (initialStructure === undefined) throw missing("the initial structure");
  return {
    program: text(generator.program),
    version: text(generator.version),
    incar,
    parameters,
    atomTypes: atoms.atomTypes,
    initialStructure,
    kpoints: parts.get("kpoints"),
    structures,
  };
}
