// Makes a `Response` of what node:http's client received: as `fetch` would, or for Bun's or Deno's server to send on.

import type { IncomingMessage } from "node:http";
import { pipeline, type Transform } from "node:stream";
import zlib from "node:zlib";

/** The statuses whose `Response` has no body. An import from the core would make the build split the core's one file. */
const BODILESS = [204, 205, 304];

/** What node:http says about the connection in memory. */
const OF_THE_WIRE = ["connection", "keep-alive", "transfer-encoding"];

/** Makes the decoder of one content coding, given the body's first bytes. */
type Decoder = (start: Buffer) => Transform;

const gunzip: Decoder = () => zlib.createGunzip();

const DECODERS = new Map<string, Decoder>([
  ["gzip", gunzip],
  ["x-gzip", gunzip],
  // Some servers send "deflate" without the zlib header that it should have.
  ["deflate", (start) => ((start.readUInt8() & 0x0f) === 8 ? zlib.createInflate() : zlib.createInflateRaw())],
  ["br", () => zlib.createBrotliDecompress()],
]);

// Where Node has zstd, its `fetch` decodes that too.
const { createZstdDecompress } = zlib as { createZstdDecompress?: () => Transform };
if (createZstdDecompress) DECODERS.set("zstd", () => createZstdDecompress());

async function* decode(source: AsyncIterator<Buffer>, decoder: Decoder): AsyncGenerator<Buffer> {
  const first = await source.next();
  if (first.done) return;
  const stream = decoder(first.value);
  stream.write(first.value);
  // A failure destroys `stream`, and so is thrown from here.
  yield* pipeline({ [Symbol.asyncIterator]: () => source }, stream, () => {});
}

/** The body's chunks, decompressed. With a coding that is not known they stay as they came. */
function decodedChunks(res: IncomingMessage): AsyncIterator<Buffer> {
  const codings = (res.headers["content-encoding"] ?? "").toLowerCase().split(",");
  const decoders = codings.map((coding) => DECODERS.get(coding.trim()));
  const raw: AsyncIterator<Buffer> = res[Symbol.asyncIterator]();
  return decoders.every((decoder) => decoder !== undefined) ? decoders.reduceRight(decode, raw) : raw;
}

function bodyOf(chunks: AsyncIterator<Buffer>, signal: AbortSignal, leave: () => void): ReadableStream<Uint8Array> {
  return new ReadableStream({
    type: "bytes",
    async pull(controller) {
      const { done, value } = await chunks.next().catch((cause) => {
        leave();
        signal.throwIfAborted();
        throw new TypeError("terminated", { cause });
      });
      signal.throwIfAborted();
      if (done) {
        controller.close();
        controller.byobRequest?.respond(0);
      } else {
        // A copy, since the stream takes the chunk's memory, which a `Buffer` may share with others.
        controller.enqueue(new Uint8Array(value));
      }
    },
    cancel: leave,
  });
}

/** The constructor takes no URL. That also marks a `Response` as fetched, and so decoded, when a handler passes it on. */
function withUrl(response: Response, url: string): Response {
  const clone = () => withUrl(Response.prototype.clone.call(response), url);
  return Object.defineProperties(response, { url: { value: url }, clone: { value: clone } });
}

function headersOf(res: IncomingMessage): Headers {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(res.headersDistinct)) {
    for (const value of values) headers.append(name, value);
  }
  return headers;
}

/** A `Response` with this body, unless the method or the status rules one out. */
function toResponse(res: IncomingMessage, request: Request, headers: Headers, body: () => ReadableStream): Response {
  const status = res.statusCode as number;
  const hasBody = request.method !== "HEAD" && !BODILESS.includes(status);
  if (!hasBody) res.resume();
  return new Response(hasBody ? body() : null, { status, statusText: res.statusMessage, headers });
}

/** The response as `fetch` gives it: decompressed, and with its URL. `leave` closes the connection. */
export function asFetched(res: IncomingMessage, request: Request, leave: () => void): Response {
  const body = () => bodyOf(decodedChunks(res), request.signal, leave);
  return withUrl(toResponse(res, request, headersOf(res), body), request.url.replace(/#.*/, ""));
}

/** The response as another server must send it: with its bytes as they are. `leave` closes the connection. */
export function asServed(res: IncomingMessage, request: Request, leave: () => void): Response {
  const headers = headersOf(res);
  for (const name of OF_THE_WIRE) headers.delete(name);
  return toResponse(res, request, headers, () => bodyOf(res[Symbol.asyncIterator](), request.signal, leave));
}
