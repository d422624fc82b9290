import { once } from "node:events";
import { open } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { pipeline } from "node:stream/promises";
import { refuse } from "../options.ts";
import type { ShownFile } from "./files.ts";

const LOOPBACK = "127.0.0.1";

/**
 * A site that points its own name at 127.0.0.1 still sends that name. Any port will do, since a
 * tunnel may begin at another.
 */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

/**
 * Serves the page and the files. An address is looked up whole, and never becomes a path on disk.
 * @param port - 0 for any free one.
 */
export async function serve(
  files: readonly ShownFile[],
  pageOf: (sources: readonly object[]) => string,
  port: number,
): Promise<{ server: Server; url: string }> {
  const sources = files.map(({ path, size }, n) => ({ path, size, content: `/files/${n}` }));
  const locations = new Map(sources.map(({ content }, n) => [content, files[n].location]));
  const page = Buffer.from(pageOf(sources));

  async function answer({ headers, method, url = "" }: IncomingMessage, response: ServerResponse) {
    const start = (status: number, type = "text/plain") =>
      response.writeHead(status, { ...HEADERS, "Content-Type": type });
    const [address] = url.split("?");
    if (!OWN_HOST.test(headers.host ?? "")) return start(403).end("Use 127.0.0.1 or localhost.\n");
    if (method !== "GET" && method !== "HEAD") return start(405).end("Files can only be read.\n");
    if (address === "/") return start(200, "text/html; charset=utf-8").end(page);
    const location = locations.get(address);
    const file = location === undefined ? undefined : await open(location).catch(() => undefined);
    if (file === undefined) return start(404).end("There is no such file.\n");
    return pipeline(
      file.createReadStream({ highWaterMark: 1 << 20 }),
      start(200, "application/octet-stream"),
    );
  }

  const server = createServer((request, response) => {
    // The page hangs up when it is cancelled, or has seen enough.
    answer(request, response).catch(() => response.destroy());
  });
  await once(server.listen(port, LOOPBACK), "listening").catch((error: unknown) => {
    const { code } = error as NodeJS.ErrnoException;
    refuse(
      `port ${port} is ${code === "EADDRINUSE" ? "in use" : `not to be had (${code ?? ""})`}; leave out --port for a free one`,
    );
  });
  return { server, url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` };
}
