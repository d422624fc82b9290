// Files from a drop or a dialogue.

import type { Source } from "../messages.ts";
import { byId } from "./dom.ts";

const sourceOf = (file: File, path: string): Source => ({ path, size: file.size, content: file });

async function sourcesIn(entry: FileSystemEntry): Promise<Source[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => {
      (entry as FileSystemFileEntry).file(resolve, reject);
    }).catch(() => new File([], entry.name)); // a broken link
    return [sourceOf(file, entry.fullPath.slice(1))];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const sources: Source[][] = [];
  // A folder's entries come a hundred at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => {
      reader.readEntries(resolve, reject);
    });
    if (entries.length === 0) return sources.flat();
    const visible = entries.filter(({ name }) => !name.startsWith("."));
    sources.push(...(await Promise.all(visible.map(sourcesIn))));
  }
}

async function droppedSources({ items }: DataTransfer): Promise<Source[]> {
  const found = [...items].map(async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) return sourcesIn(entry);
    return file ? [sourceOf(file, file.name)] : [];
  });
  return (await Promise.all(found)).flat();
}

export function listenForFiles(open: (sources: Promise<Source[]>) => void): void {
  for (const id of ["files", "folder"]) {
    const input = byId(id) as HTMLInputElement;
    byId(`open-${id}`).onclick = () => {
      input.click();
    };
    input.onchange = () => {
      const files = [...(input.files ?? [])];
      open(
        Promise.resolve(files.map((file) => sourceOf(file, file.webkitRelativePath || file.name))),
      );
      input.value = "";
    };
  }
  document.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  };
  document.ondragleave = () => {
    document.body.classList.remove("dragging");
  };
  document.ondrop = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.remove("dragging");
    open(droppedSources(event.dataTransfer));
  };
}
