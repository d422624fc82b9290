// The last four columns of a field in E or G format: `E-03`, `-101`, or four blanks for no exponent.

export const NOT_AN_EXPONENT = 1 << 16;

/** A file has few different exponents, so each is decoded once: pairs of text and value. */
const KNOWN = memory.data(1024 * 8, 8);

function slotOf(text: u32): usize {
  return KNOWN + ((text * 0x9e3779b1) >> 22) * 8;
}

/** The table starts as zeros, which would make four zero bytes an exponent of 0. */
export function prepareExponents(): void {
  store<i32>(slotOf(0), NOT_AN_EXPONENT, 4);
}

function decode(text: u32): i32 {
  if (text == 0x20202020) return 0;
  const lettered = (text & 0xde) == 0x44; // D or E in either case
  if (lettered) text >>= 8;
  const sign = text & 0xff;
  if (sign != 0x2b && sign != 0x2d) return NOT_AN_EXPONENT;
  let value = 0;
  for (let digits = lettered ? 2 : 3; digits > 0; digits--) {
    text >>= 8;
    const digit = (text & 0xff) - 0x30;
    if (digit > 9) return NOT_AN_EXPONENT;
    value = 10 * value + digit;
  }
  return sign == 0x2d ? -value : value;
}

export function exponentAt(address: usize): i32 {
  const text = load<u32>(address);
  const slot = slotOf(text);
  if (load<u32>(slot) != text) {
    store<u32>(slot, text);
    store<i32>(slot, decode(text), 4);
  }
  return load<i32>(slot, 4);
}
