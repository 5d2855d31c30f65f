import { AsyncResource } from "node:async_hooks";
import { EventEmitter } from "node:events";
import type { IncomingMessage } from "node:http";
import { isUint8Array } from "node:util/types";
import { HttpError } from "../errors/problem.ts";
import type { Exchange } from "../exchange.ts";
import { headerExcerpt } from "./excerpt.ts";

/** Options for one read of the body. */
export interface ReadOptions {
  /** The most bytes to accept, in place of the mux's `bodyLimit`. */
  readonly limit?: number | undefined;
}

export const DEFAULT_BODY_LIMIT = 1024 * 1024;
const CODINGS = ["gzip", "x-gzip", "deflate", "br"];
const MAX_CODINGS = 2;

export const tooLarge = (limit: number) => new HttpError(413, `The body is larger than the limit of ${limit} bytes.`);
export const cutShort = () => new HttpError(400, "The request ended before its body did.");

/** Whether the request may have a body. HTTP/2 need not announce one. */
export function hasBody(req: IncomingMessage): boolean {
  const length = req.headers["content-length"];
  if (length !== undefined) return Number(length) > 0;
  return req.httpVersionMajor === 2 || req.headers["transfer-encoding"] !== undefined;
}

/** Node emits a body's events in the connection's async context. This moves them into the present one. */
export function keepContext(req: IncomingMessage): void {
  if (hasBody(req)) req.emit = AsyncResource.bind(EventEmitter.prototype.emit);
}

/** A request that a host, such as Cloud Functions, or a body parser, such as Express's, may have read before us. */
type Preread = IncomingMessage & { readonly rawBody?: unknown; readonly body?: unknown };

export const wasRead = (req: IncomingMessage) => req.readableDidRead || req.readableEnded;

/** The bytes or the text that an earlier reader kept. */
export function keptEarlier(req: Preread): Uint8Array | string | undefined {
  if (!wasRead(req)) return undefined;
  return [req.rawBody, req.body].find((kept) => typeof kept === "string" || isUint8Array(kept));
}

/** What an earlier parser made of a body whose bytes it did not keep. */
export function parsedEarlier(x: Exchange): object | undefined {
  const req: Preread = x.req;
  if (x.body || !req.readableEnded || keptEarlier(req) !== undefined) return undefined;
  return typeof req.body === "object" && req.body !== null ? req.body : undefined;
}

/** The body of a request that gives no more events: it has been read already, or its client has left. */
function whatRemains(req: IncomingMessage): Buffer {
  const kept = keptEarlier(req);
  if (kept !== undefined) return Buffer.from(kept);
  if (!req.readableDidRead && (req.aborted || !req.readableEnded)) {
    // Node's buffer still holds a body that arrived whole, as a beacon's does. HTTP/2 calls any closed stream complete.
    const bytes: Buffer = req.read() ?? Buffer.alloc(0);
    const whole = req.httpVersionMajor === 1 ? req.complete : `${bytes.length}` === req.headers["content-length"];
    if (!whole) throw cutShort();
    return bytes;
  }
  if (hasBody(req)) throw new Error("The request body has been read already, through c.req or by other middleware.");
  return Buffer.alloc(0);
}

/** `room` is the most bytes to take, and `limit` the figure that a 413 states. They differ for a compressed body. */
function collect(x: Exchange, limit: number, room: number): Promise<Buffer> {
  const { req } = x;
  return new Promise((resolve, reject) => {
    if (Number(req.headers["content-length"]) > room) throw tooLarge(limit);
    if (wasRead(req) || req.destroyed || req.aborted) {
      const bytes = whatRemains(req);
      if (bytes.length > room) throw tooLarge(limit);
      x.bytesIn = bytes.length;
      return resolve(bytes);
    }
    let chunks: Buffer[] = [];
    req.on("data", (chunk: Buffer) => {
      const wasWithin = x.bytesIn <= room;
      x.bytesIn += chunk.length;
      if (x.bytesIn <= room) {
        chunks.push(chunk);
      } else if (wasWithin) {
        // The rest flows by unread, which lets the client finish sending and then read its response.
        chunks = [];
        reject(tooLarge(limit));
      }
    });
    const finish = () => {
      // An HTTP/2 request that is reset also ends, and an HTTP/1 request may fail after its last byte.
      const broken = req.aborted || !req.readableEnded;
      if (broken && `${x.bytesIn}` !== req.headers["content-length"]) reject(cutShort());
      else resolve(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks));
    };
    req.on("end", finish).on("error", finish).resume();
  });
}

async function inflate(x: Exchange, header: string, limit: number): Promise<Buffer> {
  const codings = header
    .toLowerCase()
    .split(",")
    .map((coding) => coding.trim())
    .filter((coding) => coding && coding !== "identity");
  if (codings.length > MAX_CODINGS || !codings.every((coding) => CODINGS.includes(coding))) {
    x.setHeader("accept-encoding", "gzip, deflate, br");
    throw new HttpError(
      415,
      `The content coding "${headerExcerpt(header)}" is not supported. Use gzip, deflate or br.`,
    );
  }
  // Data that does not compress grows a little.
  const room = codings.length ? Math.ceil(limit * 1.01) + 1024 : limit;
  const preread = keptEarlier(x.req) !== undefined;
  let bytes = await collect(x, limit, room);
  // Body parsers keep what they have decompressed, but a host may keep what was sent. Only gzip has a mark to tell by.
  const undone = preread && !(codings.at(-1)?.endsWith("gzip") && bytes[0] === 0x1f && bytes[1] === 0x8b);
  const zlib = await import("node:zlib");
  for (const coding of bytes.length && !undone ? codings.reverse() : []) {
    // Some clients send "deflate" without the zlib header that it should have.
    const wrapped = bytes.length > 1 && (bytes.readUInt8() & 0x0f) === 8 && bytes.readUInt16BE() % 31 === 0;
    const deflate = wrapped ? zlib.inflate : zlib.inflateRaw;
    const decode: typeof zlib.gunzip =
      coding === "br" ? zlib.brotliDecompress : coding === "deflate" ? deflate : zlib.gunzip;
    bytes = await new Promise((resolve, reject) => {
      decode(bytes, { maxOutputLength: Math.min(room, 2 ** 32) }, (error: NodeJS.ErrnoException | null, result) => {
        if (!error) resolve(result);
        else if (error.code === "ERR_BUFFER_TOO_LARGE") reject(tooLarge(limit));
        else reject(new HttpError(400, `The body is not valid ${coding} data: ${error.message}.`));
      });
    });
  }
  if (bytes.length > limit) throw tooLarge(limit);
  return bytes;
}

/** Reads the body once. The first read sets the limit; a later one can only lower it for itself. */
export function readBytes(x: Exchange, options: ReadOptions | undefined): Promise<Buffer> {
  const own = options?.limit;
  if (own !== undefined && !(typeof own === "number" && own >= 0)) {
    return Promise.reject(new RangeError(`A body limit is a number of bytes, not ${own}.`));
  }
  if (x.body) {
    return own === undefined
      ? x.body
      : x.body.then((bytes) => (bytes.length > own ? Promise.reject(tooLarge(own)) : bytes));
  }
  const limit = own ?? x.bodyLimit ?? DEFAULT_BODY_LIMIT;
  const coding = x.req.headers["content-encoding"];
  x.body = coding === undefined ? collect(x, limit, limit) : inflate(x, coding, limit);
  return x.body;
}
