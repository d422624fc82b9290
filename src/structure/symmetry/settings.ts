import table from "../../kernels/generated/space-groups.ts";

/** One of the 530 ways in which the International Tables set the 230 space groups. */
export interface Setting {
  readonly number: number;
  /** The choice of axes, cell and origin, such as `b1`, `2cab` or `R`. */
  readonly code: string;
  readonly hall: string;
  /** Its Hermann-Mauguin symbols without blanks, the short one first. */
  readonly names: readonly string[];
}

export function allSettings(): Setting[] {
  return table.split(";").map((row) => {
    const [number, code, hall, ...names] = row.split(",");
    return { number: Number(number), code, hall, names };
  });
}

/** The ICSD marks the two origins S and Z. */
const SUFFIX = /(?:\s*:\s*(\S+)|\s*\(?origin\s*(?:choice)?\s*([12])\)?|\s+o([12])|\s*(hr|[hrsz]))$/;
const SUFFIX_CODES: Readonly<Record<string, string>> = { s: "1", z: "2", hr: "h" };

/**
 * The settings that a Hermann-Mauguin symbol or a number can mean, the standard one first. They
 * differ at most in their origin and in what the cell's shape tells: the unique axis of a
 * monoclinic group, and the hexagonal or rhombohedral axes of a trigonal one.
 * @param givenCode - A setting's code, unless the symbol ends in one, as `Fd-3m:2` does.
 */
export function findSettings(symbol: string, givenCode = ""): Setting[] {
  const text = symbol.trim().toLowerCase().slice(0, 100);
  const suffix = SUFFIX.exec(text);
  const marked = suffix?.slice(1).join("") ?? givenCode.toLowerCase();
  const code = Object.hasOwn(SUFFIX_CODES, marked)
    ? SUFFIX_CODES[marked]
    : marked.replace("abc", "");
  const name = text.slice(0, suffix?.index).replace(/[\s_()]/g, "");
  if (/^[abcif]-?1$/.test(name)) return [centredTriclinic(name)];

  const named = allSettings().filter(
    ({ number, names }) => String(number) === name || names.some((n) => n.toLowerCase() === name),
  );
  const exact = named.filter((setting) => setting.code.toLowerCase() === code);
  if (code !== "" && exact.length > 0) return exact;
  const partial = named.filter((setting) => setting.code.toLowerCase().startsWith(code));
  // Some programs number every group's setting 1, even where there is no choice.
  const matching = partial.length === 0 && code === "1" ? named : partial;
  const kind = (setting: Setting) =>
    (setting.number <= 15 ? /[abc]/ : /^[12HR]/).exec(setting.code)?.[0];
  return matching.filter(
    (setting, n) => matching.findIndex((s) => kind(s) === kind(setting)) === n,
  );
}

/** The Tables leave out cells such as C-1, but minerals are published in them. */
function centredTriclinic(name: string): Setting {
  const isCentric = name.includes("-");
  const hall = `${isCentric ? "-" : ""}${name[0]} 1`;
  return { number: isCentric ? 2 : 1, code: "", hall, names: [name.toUpperCase()] };
}
