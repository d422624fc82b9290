import { detectFormat, formatOfName, gridKindOfName } from "../../index.ts";
import type { Catalogue, KnownFile, Source, ViewName } from "../messages.ts";
import { messageOf } from "../text.ts";
import { streamOf } from "./store.ts";
import { VIEWS } from "./views/all.ts";

/** It holds the header of any usual file. */
const HEAD_BYTES = 1 << 20;

const LOOSE_FILES = "Files";

async function headOf(source: Source): Promise<ArrayBuffer> {
  const reader = (await streamOf(source)).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size < HEAD_BYTES;) {
    const { value } = await reader.read();
    if (value === undefined) break;
    chunks.push(value.slice(0, HEAD_BYTES - size));
    size += value.length;
  }
  await reader.cancel();
  return new Blob(chunks).arrayBuffer();
}

/** A file that was given by itself is known by its content. The many of a folder go by their names. */
async function identify(source: Source): Promise<KnownFile | undefined> {
  const name = source.path.slice(source.path.lastIndexOf("/") + 1);
  if (name === "bravais.json") return { ...source, name, format: "settings" };
  if (name === source.path) {
    const detected = detectFormat(await headOf(source), { name });
    if (detected === undefined) throw new Error("this is no format that bravais reads");
    return { ...source, name, ...detected };
  }
  const format = formatOfName(name);
  // VASP leaves empty files behind.
  if (format === undefined || source.size === 0 || name.startsWith(".")) return undefined;
  return {
    ...source,
    name,
    format,
    kind: format === "vasp-grid" ? gridKindOfName(name) : undefined,
  };
}

/** Sorts files into calculations, one for each folder, and finds the views that each can have. */
export async function catalogueOf(sources: readonly Source[]): Promise<Catalogue> {
  const problems: string[] = [];
  const folders = new Map<string, KnownFile[]>();
  const { compare } = new Intl.Collator("en", { numeric: true });
  // Without the ending, CHGCAR.gz comes before CHGCAR_sum.
  const stem = ({ path }: Source) => path.replace(/\.gz$/i, "");
  for (const source of sources.toSorted((a, b) => compare(stem(a), stem(b)))) {
    try {
      const file = await identify(source);
      const folder = file?.path.slice(0, -file.name.length - 1) ?? "";
      if (file) folders.set(folder, [...(folders.get(folder) ?? []), file]);
    } catch (error) {
      const message = messageOf(error);
      problems.push(message.startsWith(source.path) ? message : `${source.path}: ${message}`);
    }
  }
  const calculations = [...folders]
    .map(([path, files]) => ({
      path: path || (files.length === 1 ? files[0].name : LOOSE_FILES),
      files,
      views: (Object.keys(VIEWS) as ViewName[]).filter((view) => VIEWS[view].isOffered(files)),
    }))
    .filter(({ views }) => views.length > 0);
  if (calculations.length + problems.length === 0) {
    const names = sources
      .slice(0, 3)
      .map(({ path }) => path)
      .join(", ");
    problems.push(
      `${names || "The folder"}${sources.length > 3 ? ", …" : ""}: there is no run, structure or grid to show`,
    );
  }
  return { calculations, problems };
}
