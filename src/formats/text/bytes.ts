export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const BLANK = 0x20;

export const ASTERISK = 0x2a;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const LESS_THAN = 0x3c;
export const GREATER_THAN = 0x3e;

/** False too for `undefined`, which is what lies past the end of a byte array. */
export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** A blank, a tab or a line break. */
export function isWhitespace(byte: number): boolean {
  return byte === BLANK || (byte >= TAB && byte <= CARRIAGE_RETURN);
}

/** Whether the bytes at `at` spell `text`, whose characters each stand for one byte. */
export function hasText(bytes: Uint8Array, at: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false;
  return true;
}

/** A blank or a tab. */
export function isSpace(byte: number): boolean {
  return byte === BLANK || byte === TAB;
}

/** As {@link hasText}, but a blank in `words` stands for any run of blanks and tabs. */
export function hasWords(bytes: Uint8Array, at: number, words: string): boolean {
  for (let i = 0; i < words.length; i++) {
    const byte = words.charCodeAt(i);
    if (byte === BLANK) while (isSpace(bytes[at])) at++;
    else if (bytes[at++] !== byte) return false;
  }
  return true;
}

/** Up to these lengths, a loop over ASCII text takes less time than calling the runtime's codec. */
const SHORT_ENCODED = 64;
const SHORT_DECODED = 12;

export function encodeText(text: string): Uint8Array {
  if (text.length > SHORT_ENCODED || /[^ -~]/.test(text)) return new TextEncoder().encode(text);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

let utf8: TextDecoder | undefined;

/** VASP copies the user's text byte for byte, so it is UTF-8 if it can be and Latin-1 otherwise. */
export function decodeText(bytes: Uint8Array, from = 0, to = bytes.length): string {
  if (to - from <= SHORT_DECODED) {
    let [text, at] = ["", from];
    while (at < to && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at >= to) return text;
  }
  const stretch = bytes.subarray(from, to);
  const lenient = (utf8 ??= new TextDecoder()).decode(stretch);
  if (!lenient.includes("\ufffd")) return lenient;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(stretch);
  } catch {
    return decodeLatin1(stretch);
  }
}

/** The runtime's "latin1" is Windows-1252, which moves some bytes to other code points. */
function decodeLatin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 4096) {
    const codes = bytes.subarray(at, at + 4096) as unknown as number[];
    text += String.fromCharCode.apply(null, codes); // several times faster than spreading
  }
  return text;
}

export function concatenate(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** Text from a file, made short and printable for a message. */
export function quote(text: string): string {
  const printable = text
    .slice(0, 200)
    .trim()
    .replace(/\p{Cc}/gu, " ");
  return `"${printable.length > 40 ? `${printable.slice(0, 40)}…` : printable}"`;
}
