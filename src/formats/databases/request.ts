// One GET of JSON through the caller's fetch.

import { BravaisError, checkArgument, type ErrorCode } from "../../core/errors.ts";
import { isObject, itemsOf, membersOf, type JsonObject } from "./json.ts";

/** The standard `fetch`, or anything that acts like it. The library has no other way to a network. */
export type Fetch = (
  url: string,
  init: {
    headers: Record<string, string>;
    redirect: "follow" | "manual";
    signal: AbortSignal | null;
  },
) => Promise<Response>;

export interface Connection {
  readonly send: Fetch;
  readonly signal: AbortSignal | undefined;
  /** Goes to the origin of the request and no other, and into no message. */
  readonly apiKey?: string;
}

const MAX_REDIRECTS = 5;
const MAX_QUOTED_LENGTH = 300;

/** The address of an endpoint, given its path as a function of the base's. */
export function endpointOf(baseUrl: string | URL, path: (base: string) => string): URL {
  const url = resolve(baseUrl);
  checkArgument(
    url !== undefined && /^https?:$/.test(url.protocol) && !url.username && !url.password,
    "the base URL must begin with https:// or http:// and hold no user name or password",
  );
  url.pathname = path(url.pathname.replace(/\/+$/, ""));
  return url;
}

export function resolve(link: string | URL, base?: URL): URL | undefined {
  try {
    return new URL(link, base);
  } catch {
    return undefined;
  }
}

/** Adds the parameters that have a value. A blank becomes `%20`, since not every server takes `+`. */
export function withQuery(url: URL, query: Record<string, string | number | undefined>): URL {
  const added = Object.entries(query).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${encodeURIComponent(value)}`,
  );
  const result = new URL(url);
  result.search = [url.search.slice(1), ...added].filter(Boolean).join("&");
  return result;
}

/** Text from outside, made fit for a message: short, printable and without the key. */
export function printable(text: string, { apiKey }: Connection): string {
  const safe = (apiKey ? text.replaceAll(apiKey, "[API key]") : text).replace(/[\p{Cc} ]+/gu, " ");
  return safe.length > MAX_QUOTED_LENGTH ? `${safe.slice(0, MAX_QUOTED_LENGTH)}…` : safe.trim();
}

export async function getJson(connection: Connection, url: URL): Promise<JsonObject> {
  const { response, text } = await followRedirects(connection, url);
  const body = parseJson(text);
  const reason = printable(reasonOf(membersOf(body)), connection);
  const { ok, status, headers } = response;
  if (!ok) {
    const code = status === 408 || status === 429 || status >= 500 ? "unavailable" : "refused";
    const hint = hintFor(status, headers, connection);
    const message = [reason ? `${status}: ${reason}` : status, hint].filter(Boolean).join(". ");
    // 501 and 553 are OPTIMADE's for a filter or a version that the server does not support.
    throw failure(status === 501 || status === 553 ? "refused" : code, url, `answered ${message}`);
  }
  if (!isObject(body)) {
    throw failure("malformed", url, "did not answer with a JSON object. Is the base URL right?");
  }
  if (Array.isArray(body.data)) return body;
  if (reason) throw failure("refused", url, `answered: ${reason}`);
  throw failure("malformed", url, "answered without a list of data");
}

function failure(code: ErrorCode, { host }: URL, what: string): BravaisError {
  return new BravaisError(code, `${host} ${what}`);
}

/** `fetch` would carry the key's header to any origin, so with a key we follow redirects ourselves. */
async function followRedirects(connection: Connection, first: URL) {
  for (let url = first, count = 0; count <= MAX_REDIRECTS; count++) {
    const answer = await exchange(connection, url);
    const { status, type, headers } = answer.response;
    const isRedirect = type === "opaqueredirect" || (status >= 300 && status < 400);
    if (!isRedirect) return answer;
    const location = headers.get("location");
    const target = location === null ? undefined : resolve(location, url);
    if (target?.origin !== first.origin) {
      throw failure("refused", first, "redirects elsewhere. Give the new address as the base URL.");
    }
    url = target;
  }
  throw failure("unavailable", first, "redirects in a circle");
}

async function exchange(connection: Connection, url: URL) {
  const { send, signal, apiKey } = connection;
  signal?.throwIfAborted();
  try {
    const response = await send(url.href, {
      headers: apiKey ? { "X-API-KEY": apiKey } : {},
      redirect: apiKey ? "manual" : "follow",
      signal: signal ?? null,
    });
    return { response, text: await response.text() };
  } catch (error) {
    signal?.throwIfAborted();
    // Only the words are kept: the error itself can hold the request, and so the key.
    const causes = [error, membersOf(error).cause].map((cause) => membersOf(cause).message);
    const words = causes.filter((cause) => typeof cause === "string" && cause !== "").join(": ");
    throw failure("unavailable", url, `gave no answer (${printable(words, connection)})`);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** OPTIMADE lists `errors`; the Materials Project has `detail`, and its gateway `message`. */
function reasonOf({ errors, detail, message, error }: JsonObject): string {
  const reasons = [...itemsOf(errors), detail, message, error].flat();
  return reasons.map(describe).filter(Boolean).join("; ");
}

/** The words of an error or a warning, in any of the forms that these servers use. */
export function describe(notice: unknown): string {
  if (typeof notice === "string") return notice;
  const { detail, title, msg, loc } = membersOf(notice);
  const parts = [itemsOf(loc).at(-1), detail ?? title ?? msg];
  return parts.filter((part) => typeof part === "string").join(": ");
}

function hintFor(status: number, headers: Headers, { apiKey }: Connection): string | undefined {
  if (apiKey && (status === 401 || status === 403)) return "Check the API key.";
  if (status === 404) return "Is the base URL right?";
  const seconds = /^\d{1,9}$/.exec(headers.get("retry-after") ?? "")?.[0];
  if (seconds) return `Try again in ${seconds} s.`;
  return status === 429 ? "There were too many requests; try again later." : undefined;
}
