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

export function encodeText(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** VASP copies the user's text byte for byte, so it is UTF-8 if it can be and Latin-1 otherwise. */
export function decodeText(bytes: Uint8Array, from = 0, to = bytes.length): string {
  let text = "";
  for (let at = from; at < to; at += 4096) {
    const codes = bytes.subarray(at, Math.min(at + 4096, to)) as unknown as number[];
    text += String.fromCharCode.apply(null, codes); // several times faster than spreading
  }
  if (!/[\x80-\xff]/.test(text)) return text;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes.slice(from, to));
  } catch {
    return text;
  }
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
