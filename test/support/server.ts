import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/**
 * A server on loopback for one test. `answer` gets the URL and returns `{ status, headers, body }`,
 * or nothing to stay silent.
 */
export async function mockServer(answer) {
  const requests = [];
  const server = createServer((request, response) => {
    const url = new URL(request.url, origin);
    requests.push({ url, query: Object.fromEntries(url.searchParams), headers: request.headers });
    const reply = answer(url, request);
    if (reply === undefined) return;
    const { status = 200, headers = {}, body = "" } = reply;
    response.writeHead(status, headers).end(typeof body === "string" ? body : JSON.stringify(body));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const origin = `http://127.0.0.1:${server.address().port}`;
  onTestFinished(() => server.close().closeAllConnections());
  return { origin, requests };
}
