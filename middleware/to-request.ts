import {
  type Context,
  clientOriginOf,
  type Exchange,
  escapeBytes,
  exchangeOf,
  HttpError,
  hasBody,
  streamBody,
} from "../src/http/index.ts";

/** The methods that the Fetch standard forbids in a `Request`, and the usual ones that it allows. */
const FORBIDDEN_METHODS = ["CONNECT", "TRACE", "TRACK"];
const USUAL_METHODS = "DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT";

/** One request in its web form. */
interface WebRequest {
  readonly request: Request;
  /** What its body failed with, if it has: a 413, for example. */
  bodyError?: unknown;
}

/** A body can be read once, so each exchange has one `Request`. This also holds it: one that is collected stops aborting. */
const made = new WeakMap<Exchange, WebRequest>();

function originOf(c: Context<{}>, x: Exchange): string {
  const { scheme, authority } = clientOriginOf(c);
  // HTTP/1.0 needs no Host.
  if (authority === undefined && !x.authority) return `${scheme}://localhost`;
  const origin = `${scheme}://${authority}`;
  if (authority !== undefined && URL.canParse(origin)) return origin;
  throw new HttpError(400, "The request's host is not a valid host name or address.");
}

/** The URL of a path on this server. A raw backslash is escaped, or `URL` would read a slash that the router did not. */
export function urlOf(c: Context<{}>, path: string): URL {
  const x = exchangeOf(c);
  const target = escapeBytes(`${path.startsWith("/") ? path : `/${path}`}${x.search}`).replaceAll("#", "%23");
  return new URL(`${originOf(c, x)}${target}`);
}

function headersOf({ req }: Context<{}>, url: URL, withBody: boolean): Headers {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(req.headers)) {
    // HTTP/2's pseudo-headers are in the method and the URL.
    if (!name.startsWith(":")) for (const value of [values].flat()) headers.append(name, value);
  }
  headers.set("host", url.host);
  // The headers must describe the body that the `Request` gives, which is decompressed.
  if (headers.has("content-encoding") || (!withBody && hasBody(req))) {
    for (const name of ["content-encoding", "content-length", "transfer-encoding"]) headers.delete(name);
  }
  return headers;
}

function make(c: Context<{}>, x: Exchange): WebRequest {
  const { method, signal } = c;
  if (FORBIDDEN_METHODS.includes(method)) {
    c.setHeader("allow", USUAL_METHODS);
    throw new HttpError(405, `This path does not take ${method}.`);
  }
  // Express takes its prefix off `req.url`, but the client sent it.
  const { baseUrl = "" } = c.req as { baseUrl?: string };
  const url = urlOf(c, `${baseUrl}${c.path}`);
  const withBody = method !== "GET" && method !== "HEAD" && hasBody(c.req);
  const noteError = (error: unknown) => {
    web.bodyError = error;
  };
  const body = withBody ? streamBody(x, noteError) : null;
  const headers = headersOf(c, url, withBody);
  const web: WebRequest = { request: new Request(url, { method, headers, body, signal, duplex: "half" }) };
  return web;
}

export function webRequestOf(c: Context<{}>): WebRequest {
  // An internal accessor, for the raw query and for a body that is streamed within the route's limit.
  const x = exchangeOf(c);
  const web = made.get(x) ?? make(c, x);
  made.set(x, web);
  return web;
}

/** The request as a web-standard `Request`, with the URL that the client saw. Each call gives the same object. */
export const toRequest = (c: Context<{}>): Request => webRequestOf(c).request;
