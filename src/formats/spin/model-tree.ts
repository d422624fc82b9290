// The coefficient XML as a tree, whose values are checked as they are asked for.

import { ParseError, type ParseErrorDetails } from "../../core/errors.ts";
import { decodeText, quote } from "../text/bytes.ts";
import { CUT_OFF_HINT } from "../text/number-block.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import type { Tag } from "../xml/markup.ts";
import { XmlReader } from "../xml/reader.ts";

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

const HOLDS_TEXT =
  /^(NumberOf\w+|a[123]|Periodicity|pos|map|basis|coeff_tensor|ReferenceEnergy|jphi)$/;

export class ModelNode {
  readonly tag: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: ModelNode[] = [];
  text = "";
  readonly #place: ParseErrorDetails;

  constructor({ tag, attributes }: Tag, { source, line }: Scanner) {
    this.tag = tag;
    this.attributes = attributes;
    this.#place = { source, line };
  }

  /** Throws an error that names this element and its line, unless the condition holds. */
  check(condition: boolean, problem: string): asserts condition {
    if (!condition) throw new ParseError(`<${this.tag}> ${problem}`, this.#place);
  }

  all(tag: string): ModelNode[] {
    return this.children.filter((child) => child.tag === tag);
  }

  child(tag: string): ModelNode {
    const found = this.all(tag).at(0);
    this.check(found !== undefined, `has no <${tag}>`);
    return found;
  }

  /** The children that an attribute numbers 1, 2, …, in that order. */
  numbered(tag: string, attribute: string, count: number): ModelNode[] {
    const found = this.all(tag).sort((a, b) => a.integer(attribute) - b.integer(attribute));
    this.check(found.length === count, `has ${found.length} <${tag}>, not ${count}`);
    this.check(
      found.every((child, n) => child.integer(attribute) === n + 1),
      `must number its <${tag}> from 1 to ${count}`,
    );
    return found;
  }

  /** Those of the text, or of an attribute. */
  numbers(count: number | undefined, attribute?: string): number[] {
    const text = attribute === undefined ? this.text : this.attributes.get(attribute);
    const where = attribute === undefined ? "" : ` in ${attribute}`;
    this.check(text !== undefined, `has no attribute ${attribute ?? ""}`);
    const numbers = (text.match(/\S+/g) ?? []).map((word) => {
      this.check(
        DECIMAL.test(word) && Number.isFinite(Number(word)),
        `has ${quote(word)} for a number${where}`,
      );
      return Number(word);
    });
    this.check(
      numbers.length === (count ?? numbers.length),
      `has ${numbers.length} numbers${where}, not ${count ?? 0}`,
    );
    return numbers;
  }

  /** None may be negative. */
  integers(count: number | undefined, attribute?: string): number[] {
    const numbers = this.numbers(count, attribute);
    this.check(
      numbers.every((n) => Number.isInteger(n) && n >= 0),
      `needs whole numbers in ${attribute ?? "its text"}`,
    );
    return numbers;
  }

  integer(attribute?: string): number {
    return this.integers(1, attribute)[0];
  }
}

/** The root element, which has a `<System>`. */
export function* scanModelTree(scanner: Scanner): Reading<ModelNode> {
  const xml = new XmlReader(scanner);
  const opened = yield* xml.nextChild();
  const root = opened && (yield* readNode(xml, opened));
  if (root === undefined || (root.tag !== "Magesty" && root.all("System").length === 0)) {
    const hint = "Is this the XML file of a spin model?";
    throw new ParseError("there is no element <Magesty>", { source: scanner.source, hint });
  }
  if (!xml.cutOff) return root;
  throw scanner.error(`the file ends before </${root.tag}>`, {
    code: "truncated",
    hint: CUT_OFF_HINT,
  });
}

function* readNode(xml: XmlReader, opened: Tag): Reading<ModelNode> {
  const { scanner } = xml;
  const node = new ModelNode(opened, scanner);
  if (HOLDS_TEXT.test(opened.tag) && !opened.empty) {
    const end = yield* xml.findEndTag(opened.tag);
    if (end < 0) return node;
    node.text = decodeText(scanner.bytes, scanner.position, end).replace(/<!--[^<]*?-->/g, " ");
    xml.passEndTag(end);
    xml.leave();
  } else {
    for (let child; (child = yield* xml.nextChild());)
      node.children.push(yield* readNode(xml, child));
  }
  return node;
}
