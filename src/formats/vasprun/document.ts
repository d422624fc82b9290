// Opening and closing a vasprun.xml, whatever is read from it.

import { LESS_THAN, decodeText, quote } from "../text/bytes.ts";
import { CUT_OFF_HINT } from "../text/number-block.ts";
import { skipSeparators } from "../text/numbers.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import type { Tag } from "../xml/markup.ts";
import { XmlReader } from "../xml/reader.ts";
import type { RecoverOptions } from "../text/frames.ts";

const OTHER_FORMAT = "Is this a vasprun.xml?";

export function* openDocument(scanner: Scanner): Reading<{ xml: XmlReader; root: Tag }> {
  do {
    scanner.position = skipSeparators(scanner.bytes, scanner.position, scanner.bytes.length);
  } while (scanner.available === 0 && (yield* scanner.require()));
  if (scanner.available > 0 && scanner.bytes[scanner.position] !== LESS_THAN) {
    const { bytes, position, lineEnd } = scanner;
    const text = decodeText(bytes, position, Math.min(lineEnd, position + 100));
    throw scanner.error(`expected XML, found ${quote(text)}`, { hint: OTHER_FORMAT });
  }
  const xml = new XmlReader(scanner);
  const root = yield* xml.nextChild();
  if (root === undefined) throw lacks(xml, "<modeling>");
  if (root.tag !== "modeling")
    throw scanner.error(`expected <modeling>, found <${root.tag}>`, { hint: OTHER_FORMAT });
  return { xml, root };
}

/** Refuses a cut-off file or returns the warning for it. */
export function* closeDocument(
  xml: XmlReader,
  { recover = true }: RecoverOptions,
): Reading<string[]> {
  const { scanner } = xml;
  if (!xml.cutOff) {
    yield* scanner.skipRest();
    return scanner.cutOff
      ? ["the gzip data end before their checksum, so damage would go unseen"]
      : [];
  }
  if (!recover) throw lacks(xml, "</modeling>");
  return [`the file is cut off at line ${scanner.line}; only what is complete was read`];
}

/** The error for something that the file does not have, because it is cut off or otherwise. */
export function lacks({ scanner, cutOff }: XmlReader, what: string): Error {
  if (!cutOff) return scanner.error(`the file does not have ${what}`);
  return scanner.error(`the file ends before ${what}`, { code: "truncated", hint: CUT_OFF_HINT });
}
