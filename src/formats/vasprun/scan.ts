// One pass over a vasprun.xml, handing each element to the reader of its section.

import type { Bands, Dos } from "../../electronic/bands.ts";
import type { KPointPath } from "../../electronic/kpoint-path.ts";
import type { Structure } from "../../structure/structure.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import { readElement, type XmlElement } from "../xml/element.ts";
import type { Tag } from "../xml/markup.ts";
import type { XmlReader } from "../xml/reader.ts";
import { ionicConvergence } from "./convergence.ts";
import { closeDocument, lacks, openDocument } from "./document.ts";
import { ElectronicReader } from "./electronic.ts";
import { KPOINTS, kpointCount, kpointsOf } from "./header.ts";
import { sectionsToRead, type VasprunOptions, type VasprunSection } from "./options.ts";
import { expectedLevels, readPreamble, type Preamble } from "./preamble.ts";
import { responseOf, responseSection } from "./response.ts";
import { StepReader } from "./steps.ts";
import { Vasprun, type IonicStep, type KpointsOptResults } from "./vasprun.ts";

/** @param emit - Takes the steps as they close, in place of the result. */
export function* scanVasprun(
  scanner: Scanner,
  options: VasprunOptions,
  emit?: (step: IonicStep) => void,
): Reading<Vasprun> {
  const sections = sectionsToRead(options);
  const { xml } = yield* openDocument(scanner);
  const preamble = yield* readPreamble(xml);
  const results = new Results(xml, preamble, sections, options, emit);
  for (let child: Tag | undefined = preamble.next; child; child = yield* xml.nextChild()) {
    if (child.tag === "calculation") results.openCalculation();
    else yield* results.take(child) ?? xml.skip(child);
  }
  return results.finish(yield* closeDocument(xml, options));
}

/** All that follows the preamble. */
class Results {
  readonly #xml: XmlReader;
  readonly #preamble: Preamble;
  readonly #sections: ReadonlySet<VasprunSection>;
  readonly #steps: IonicStep[] = [];
  readonly #stepReader: StepReader;
  readonly #regular: ElectronicReader;
  readonly #optional: ElectronicReader;
  readonly #responses: XmlElement[] = [];
  readonly #warnings = new Set<string>();
  /** A run that changes its symmetry, as finite differences do, lists its k-points again. */
  #laterKpoints: XmlElement | undefined;
  readonly #named: { initialpos?: Structure | undefined; finalpos?: Structure | undefined } = {};

  constructor(
    xml: XmlReader,
    preamble: Preamble,
    sections: ReadonlySet<VasprunSection>,
    options: VasprunOptions,
    emit: ((step: IonicStep) => void) | undefined,
  ) {
    const { structures, version, incar, parameters, species } = preamble;
    this.#xml = xml;
    this.#preamble = preamble;
    this.#sections = sections;

    this.#stepReader = new StepReader(
      xml,
      structures,
      version,
      { ...incar, ...parameters },
      emit ?? ((step) => this.#steps.push(step)),
    );
    const plan = {
      ...options,
      dos: sections.has("dos"),
      partialDos: sections.has("partialDos"),
      projections: sections.has("projections"),
      atomCount: species.length,
      noncollinear: parameters.LNONCOLLINEAR === true || parameters.LSORBIT === true,
      warnings: this.#warnings,
    };
    this.#regular = new ElectronicReader(xml, {
      ...plan,
      expectedLevels: expectedLevels(preamble),
      suffix: "",
    });
    this.#optional = new ElectronicReader(xml, {
      ...plan,
      expectedLevels: 0,
      dos: true,
      suffix: " of KPOINTS_OPT",
    });
  }

  /** Results stand both inside and outside calculations, so their children are read as the root's. */
  openCalculation(): void {
    this.#xml.leave();
    this.#stepReader.openCalculation();
  }

  /** Starts to read the element just opened, if it is wanted. */
  take(opened: Tag): Reading<void> | undefined {
    const { tag, attributes } = opened;
    const wants = (section: VasprunSection) => this.#sections.has(section);
    const comment = attributes.get("comment");
    if (tag.endsWith("_kpoints_opt") || comment === "kpoints_opt") {
      return wants("kpointsOpt")
        ? this.#takeElectronic(tag.replace("_kpoints_opt", ""), this.#optional)
        : undefined;
    }
    // Any other comment on these marks another mesh, such as an interpolated one.
    if (
      tag === "dos" ||
      (tag === "eigenvalues" && wants("bands")) ||
      (tag === "projected" && wants("projections"))
    ) {
      return comment === undefined ? this.#takeElectronic(tag, this.#regular) : undefined;
    }
    const name = attributes.get("name");
    if (name === "initialpos" || name === "finalpos") return this.#readStructure(opened, name);
    if (tag === "kpoints") return wants("bands") ? this.#readKpoints(opened) : undefined;
    const section = responseSection(opened);
    if (section) return wants(section) ? this.#readResponse(opened) : undefined;
    return wants("steps") ? this.#stepReader.take(opened) : undefined;
  }

  finish(cutOffWarnings: readonly string[]): Vasprun {
    const { scanner, cutOff: truncated } = this.#xml;
    const { program, version, incar, parameters, atomTypes } = this.#preamble;
    const { last, lastFirstPrinciples, count, warnings } = this.#stepReader;
    const hasSteps = this.#sections.has("steps");
    const { initialpos, finalpos } = this.#named;
    const structure = finalpos ?? last?.structure ?? initialpos;
    if (structure === undefined) throw lacks(this.#xml, "a usable structure");
    if (!finalpos && !hasSteps && truncated) {
      this.#warnings.add("the structure is the initial one, since the steps were not included");
    }
    const kpoints = kpointsOf(scanner, this.#preamble.kpoints, structure.lattice);
    if (
      [structure.fractional, kpoints.points, kpoints.weights].some((list) =>
        list.some(Number.isNaN),
      )
    ) {
      this.#warnings.add("there are asterisks or NaN among the final positions or the k-points");
    }
    const bandKpoints = this.#regular.bands?.energies.shape[1];
    const isLater =
      bandKpoints !== kpoints.count && bandKpoints === kpointCount(this.#laterKpoints);
    return new Vasprun({
      program,
      version,
      incar,
      parameters,
      atomTypes,
      initialStructure: initialpos ?? this.#steps.at(0)?.structure ?? structure,
      structure,
      steps: this.#steps,
      converged: {
        electronic: lastFirstPrinciples?.converged,
        ionic: hasSteps ? ionicConvergence(parameters, last, count, truncated) : undefined,
      },
      kpoints,
      fermiEnergy: this.#regular.fermiEnergy,
      bands: this.#bandsOf(
        this.#regular,
        isLater ? kpointsOf(scanner, this.#laterKpoints, structure.lattice) : kpoints,
      ),
      dos: this.#dosOf(this.#regular),
      kpointsOpt: this.#optionalResults(structure),
      ...responseOf(scanner, this.#responses, structure.atomCount),
      truncated,
      warnings: [...cutOffWarnings, ...warnings, ...this.#warnings],
    });
  }

  #takeElectronic(tag: string, reader: ElectronicReader): Reading<void> | undefined {
    if (tag === "dos") return reader.readDos();
    if (tag === "eigenvalues")
      return reader === this.#regular ? reader.readStepEigenvalues() : reader.readEigenvalues();
    return tag === "projected" ? reader.readProjected() : undefined;
  }

  *#readStructure(opened: Tag, name: "initialpos" | "finalpos"): Reading<void> {
    this.#named[name] = yield* this.#preamble.structures.read(opened);
    if (!this.#named[name] && !this.#xml.cutOff) {
      this.#warnings.add(
        `the structure ${name} has no usable cell, so the nearest other one is given`,
      );
    }
  }

  *#readKpoints(opened: Tag): Reading<void> {
    const kpoints = yield* readElement(this.#xml, opened, KPOINTS);
    if (!this.#xml.cutOff) this.#laterKpoints = kpoints;
  }

  *#readResponse(opened: Tag): Reading<void> {
    const overflows = this.#xml.scanner.overflows;
    const element = yield* readElement(this.#xml, opened);
    if (element === undefined) return;
    this.#responses.push(element);
    if (this.#xml.scanner.overflows > overflows) {
      this.#warnings.add(
        `there are asterisks (an overflow) or NaN in ${element.name ?? element.tag}`,
      );
    }
  }

  #bandsOf(
    { bands: levels, fermiEnergy }: ElectronicReader,
    kpoints: KPointPath | undefined,
  ): Bands | undefined {
    if (levels === undefined) return undefined;
    const { species } = this.#preamble;
    const bands = {
      ...levels,
      projections: levels.projections && { ...levels.projections, species },
    };
    const count = bands.energies.shape[1];
    if (kpoints?.count === count) return { ...bands, kpoints, fermiEnergy };
    this.#warnings.add(
      `the eigenvalues are for ${count} k-points but ${kpoints?.count ?? 0} are listed, so the bands have no k-points`,
    );
    return { ...bands, fermiEnergy };
  }

  #dosOf({ dos }: ElectronicReader): Dos | undefined {
    return dos?.partial
      ? { ...dos, partial: { ...dos.partial, species: this.#preamble.species } }
      : dos;
  }

  #optionalResults({ lattice }: Structure): KpointsOptResults | undefined {
    const reader = this.#optional;
    const { fermiEnergy } = reader;
    if (!reader.bands && fermiEnergy === undefined) return undefined;
    const kpoints = reader.kpoints && kpointsOf(this.#xml.scanner, reader.kpoints, lattice, true);
    return {
      kpoints,
      bands: this.#bandsOf(reader, kpoints),
      dos: this.#dosOf(reader),
      fermiEnergy,
    };
  }
}
