// `mux.fetch`: node:http's own client and server, joined in memory. The request is parsed and handled by the same code
// as one from a socket, so nothing can tell them apart. This file is loaded at the first call.

import { once } from "node:events";
import {
  type ClientRequest,
  createServer,
  type IncomingMessage,
  type RequestListener,
  request as send,
} from "node:http";
import type { Socket } from "node:net";
import { Readable } from "node:stream";
import { setImmediate } from "node:timers";
import { asFetched, asServed } from "./response.ts";
import { isRuntimeInfo, type Peer, peerOf, type RuntimeInfo } from "./runtime.ts";
import { Wire } from "./wire.ts";

const ORIGIN = "http://localhost";

function toRequest(input: string | URL | Request, init: RequestInit | undefined): Request {
  // Joined as text, since as a relative URL "//a/b" would name the host "a".
  const target = typeof input === "string" && input.startsWith("/") ? `${ORIGIN}${input}` : input;
  const url = `${(target as Partial<Request> | undefined)?.url ?? target}`;
  if (!/^\s*https?:/i.test(url)) {
    throw new TypeError(`mux.fetch takes a path that starts with "/", or an http or https URL, not "${url}".`);
  }
  return new Request(target, init?.body ? { duplex: "half", ...init } : init);
}

type Body = Buffer | Readable | undefined;

const streamOf = ({ body }: Request) => (body ? Readable.from(body, { objectMode: false }) : undefined);

/** The body: whole if its length is known, so that it gets a `Content-Length` as it would from `fetch`, else a stream. */
async function bodyOf(request: Request): Promise<Body> {
  if (!request.body) return undefined;
  let whole: Request;
  try {
    // The one public way to tell the two apart: the Fetch standard forbids this mode for a body that came as a stream.
    whole = new Request(request, { method: "POST", mode: "no-cors" });
  } catch {
    return streamOf(request);
  }
  return Buffer.from(await whole.arrayBuffer());
}

/** The headers that `fetch` adds to a request that lacks them. */
const defaultHeaders = ({ headers }: Request) => ({
  accept: "*/*",
  "accept-encoding": headers.has("range") ? "identity" : "gzip, deflate",
  "user-agent": "node",
});

function headersOf(request: Request, given: Record<string, string>, body: Body): Record<string, string> {
  const headers: Record<string, string> = { host: new URL(request.url).host, connection: "keep-alive", ...given };
  if (body instanceof Readable) {
    if (!headers["content-length"]) headers["transfer-encoding"] = "chunked";
  } else if (body || headers["content-length"]) {
    headers["content-length"] = `${body?.length ?? 0}`;
  }
  return headers;
}

/** Opens a connection for one request, and gives the client's end. */
function connect(listener: RequestListener, encrypted: boolean, peer: Peer | undefined): Wire {
  const [near, far] = Wire.pair();
  if (encrypted) Object.assign(far, { encrypted });
  Object.assign(far, peer);
  // A server that never listens has no handle and no timer, and so does not keep the process alive.
  const server = createServer((req, res) => {
    res.on("finish", () => far.destroySoon());
    listener(req, res);
  });
  server.emit("connection", far);
  // The server is told even while it is not reading, as it would be by a reset.
  return near.once("close", () => setImmediate(() => far.destroy()));
}

function upload(body: Readable, req: ClientRequest, wire: Wire): void {
  req.flushHeaders();
  body.on("error", (error) => req.destroy(error)).pipe(req);
  wire.once("close", () => body.destroy());
  // Once the response is whole, the rest of the upload is not wanted.
  const stop = () => {
    if (!req.writableFinished) wire.destroy();
  };
  req.once("response", (res) => res.once("end", stop));
}

/** One request on its way to the mux, and how its response is to be made. */
interface Call {
  readonly request: Request;
  readonly headers: Record<string, string>;
  readonly body: Body;
  readonly peer: Peer | undefined;
  readonly toResponse: (res: IncomingMessage, request: Request, leave: () => void) => Response;
}

/** A call from a program, to which `mux.fetch` is a client. */
async function clientCall(request: Request): Promise<Call> {
  // Before the body is read, after which Bun no longer knows a form's Content-Type.
  const headers = { ...defaultHeaders(request), ...Object.fromEntries(request.headers) };
  return { request, headers, body: await bodyOf(request), peer: undefined, toResponse: asFetched };
}

/** A call from Bun's or Deno's server. The real client is at the far end, so no header is added and nothing is decoded. */
const serverCall = (request: Request, info: RuntimeInfo): Call => ({
  request,
  headers: Object.fromEntries(request.headers),
  body: streamOf(request),
  peer: peerOf(request, info),
  toResponse: asServed,
});

export async function fetchFrom(
  listener: RequestListener,
  input: string | URL | Request,
  second: RequestInit | RuntimeInfo | undefined,
): Promise<Response> {
  const { request, headers, body, peer, toResponse } = isRuntimeInfo(second)
    ? serverCall(input as Request, second)
    : await clientCall(toRequest(input, second));
  const { method, signal } = request;
  signal.throwIfAborted();

  const { protocol, pathname, search } = new URL(request.url);
  const wire = connect(listener, protocol === "https:", peer);
  const leave = () => void wire.destroy();
  signal.addEventListener("abort", leave);
  // A `Request` follows the signal that it was given only until it is collected, so both are held until the end.
  const held = [input, request];
  wire.once("close", () => held.splice(0));

  try {
    // node:http takes any duplex stream here, though its types name a socket.
    const createConnection = () => wire as unknown as Socket;
    const path = `${pathname}${search}`;
    const req = send({ method, path, headers: headersOf(request, headers, body), createConnection });
    // An error after the response has begun reaches the reader of its body.
    const responded = once(req.on("error", leave), "response");
    if (body instanceof Readable) upload(body, req, wire);
    else req.end(body);
    const [res] = await responded;
    return toResponse(res, request, leave);
  } catch (cause) {
    leave();
    signal.throwIfAborted();
    throw new TypeError("fetch failed", { cause });
  }
}
