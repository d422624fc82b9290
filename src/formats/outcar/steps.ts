import type { Matrix3 } from "../../core/matrix.ts";
import { KILOBAR } from "../../core/units.ts";
import type { Vector3 } from "../../core/vector.ts";
import { magnetizationOf } from "../oszicar.ts";
import { numbersAfter, unexpected } from "../text/lines.ts";
import { RowReader } from "../text/rows.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import type { DynamicsEnergies, IonicStep } from "../vasprun/vasprun.ts";
import type { HeaderReader } from "./header.ts";
import type { Rules } from "./rules.ts";

/** What has been read of a step that has not yet closed. */
interface OpenStep {
  electronicEnergies: number[];
  /** Whether the heading of the closing energies has come, which iterations print too. */
  isClosing?: boolean;
  freeEnergy?: number;
  /** The line of the other two closing energies. Up to VASP 5.2.2 it comes before the forces. */
  closing?: Line;
  enthalpy?: number;
  /** xx yy zz xy yz zx */
  kilobars?: readonly number[];
  cartesian?: Float64Array;
  forces?: Float64Array;
}

/** Gathers ionic steps. One that has closed is held back for its enthalpy and kinetic energies. */
export class StepReader {
  last: IonicStep | undefined;
  lastFirstPrinciples: IonicStep | undefined;
  /** After the last step that closed. */
  magnetization: number | Vector3 | undefined;
  readonly #scanner: Scanner;
  readonly #header: HeaderReader;
  readonly #warnings: Set<string>;
  readonly #emit: (step: IonicStep) => void;
  readonly #rows: RowReader;
  #open: OpenStep = { electronicEnergies: [] };
  #held: IonicStep | undefined;
  #dynamics = { kinetic: NaN, latticeKinetic: 0, thermostatPotential: 0, thermostatKinetic: 0 };
  #moments: readonly number[] = [];

  constructor(
    scanner: Scanner,
    header: HeaderReader,
    warnings: Set<string>,
    emit: (step: IonicStep) => void,
  ) {
    this.#scanner = scanner;
    this.#header = header;
    this.#warnings = warnings;
    this.#emit = emit;
    this.#rows = new RowReader(scanner, { columns: 6, name: "a position and a force" }, warnings);
  }

  get rules(): Rules {
    const heading = () => {
      if (this.#open.closing) this.#abandonOpenStep();
      this.#open.isClosing = true;
    };
    const freeEnergy = (line: Line) => {
      // Linear response prints such lines too, in forms of its own.
      if (this.#open.isClosing) this.#open.freeEnergy = this.#number(line);
      else this.#open.electronicEnergies.push(numbersAfter(line.text, /=/).at(0) ?? NaN);
    };
    const close = (line: Line) => {
      if (!this.#open.isClosing) return;
      this.#release();
      this.#open.closing = line;
      this.#close();
    };
    const part = (name: keyof Omit<DynamicsEnergies, "total">) => (line: Line) =>
      void (this.#dynamics[name] = this.#number(line));
    return {
      Iteration: ({ text }: Line) => {
        if (/\(\s*1\s*\)/.test(text)) this.#startIterations();
      },
      "number of electron ": ({ text }: Line) => {
        if (text.includes("magnetization")) this.#moments = numbersAfter(text, /magnetization/);
      },
      "in kB": (line: Line) => void (this.#open.kilobars = numbersAfter(line.text, /kB/)),
      "POSITION TOTAL-FORCE": () => this.#readForces(),
      "FREE ENERGIE OF THE ION-ELECTRON SYSTEM": heading,
      "ML FREE ENERGIE OF THE ION-ELECTRON SYSTEM": heading,
      "free energy TOTEN": freeEnergy,
      "free energy ML TOTEN": freeEnergy,
      "energy without entropy": close,
      "ML energy without entropy": close,
      "enthalpy is": (line: Line) => {
        if (this.#held) this.#held = { ...this.#held, enthalpy: this.#number(line) };
        else this.#open.enthalpy = this.#number(line);
      },
      "kinetic energy EKIN": part("kinetic"),
      "kin. lattice EKIN_LAT": part("latticeKinetic"),
      "nose potential ES": part("thermostatPotential"),
      "nose kinetic EPS": part("thermostatKinetic"),
      "total energy ETOTAL": (line: Line) => {
        this.#held &&= {
          ...this.#held,
          dynamics: { ...this.#dynamics, total: this.#number(line) },
        };
        this.#release();
      },
    };
  }

  /** Ends a run. In dynamics, a prediction with no kinetic energy is for a step never taken. */
  finish(): void {
    if (this.#held?.machineLearned && this.#header.tags.get("IBRION") === 0) this.#held = undefined;
    this.#release();
    this.#abandonOpenStep();
  }

  /** While it learns, VASP prints a prediction also for a step that it then calculates. */
  #startIterations(): void {
    if (this.#held?.machineLearned) this.#held = undefined;
    this.#abandonOpenStep();
  }

  #abandonOpenStep(): void {
    if (this.#open.closing) {
      this.#warnings.add("steps whose cell or positions are not printed were left out; see NWRITE");
    }
    this.#open = { electronicEnergies: [] };
  }

  #release(): void {
    const step = this.#held;
    if (step === undefined) return;
    this.#held = undefined;
    this.last = step;
    if (!step.machineLearned) this.lastFirstPrinciples = step;
    this.#emit(step);
  }

  #number(line: Line, label = /=/): number {
    const value = numbersAfter(line.text, label).at(0);
    if (value === undefined) throw unexpected(this.#scanner, line, "an energy");
    return value;
  }

  *#readForces(): Reading<void> {
    const atomCount = this.#header.initialStructure?.atomCount;
    if (atomCount === undefined) return;
    const table = new Float64Array(6 * atomCount);
    yield* this.#scanner.readFilledLine();
    yield* this.#rows.read(table);
    const half = (start: number) =>
      new Float64Array(3 * atomCount).map((_, i) => table[2 * i - (i % 3) + start]);
    [this.#open.cartesian, this.#open.forces] = [half(0), half(3)];
    this.#close();
  }

  /** Does nothing until both the energies and the forces have come. */
  #close(): void {
    const {
      electronicEnergies,
      freeEnergy = NaN,
      enthalpy,
      kilobars,
      cartesian,
      forces,
      closing: line,
    } = this.#open;
    const { initialStructure, vectors, tags } = this.#header;
    if (!line || !initialStructure || !vectors || !cartesian || !forces) return;
    this.#open = { electronicEnergies: [] };
    const [iterations, limit] = [electronicEnergies.length, tags.get("NELM") ?? 0];
    const machineLearned = line.text.startsWith("ML");
    const step: IonicStep = {
      structure: initialStructure.with({ lattice: vectors, cartesian }),
      energy: this.#number(line, /\(sigma->0\)\s*=/),
      freeEnergy,
      energyWithoutEntropy: this.#number(line),
      enthalpy,
      forces,
      ...stressOf(kilobars),
      dynamics: undefined,
      electronicEnergies,
      converged: iterations > 0 && limit > 1 ? iterations < limit : undefined,
      machineLearned,
    };
    if (
      [[step.energy, freeEnergy], cartesian, forces, step.stress].some((list) =>
        list?.includes(NaN),
      )
    ) {
      this.#warnings.add(
        "an ionic step has asterisks or NaN among its energies, positions, forces or stress",
      );
    }
    if (!machineLearned) this.magnetization = magnetizationOf(this.#moments);
    this.#held = step;
  }
}

/** If a run of asterisks cannot be split into its fields, no component's place is known. */
function stressOf(
  kilobars: readonly number[] | undefined,
): Pick<IonicStep, "stress" | "stressKbar"> {
  if (kilobars === undefined) return { stress: undefined, stressKbar: undefined };
  const [xx, yy, zz, xy, yz, zx] =
    kilobars.length === 6 ? kilobars : new Array<number>(6).fill(NaN);
  const stressKbar: Matrix3 = [
    [xx, xy, zx],
    [xy, yy, yz],
    [zx, yz, zz],
  ];
  return {
    stress: Float64Array.from([xx, yy, zz, yz, zx, xy], (value) => 0 - KILOBAR * value),
    stressKbar,
  };
}
