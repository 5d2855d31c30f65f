// Sends a web `Response`. Its headers must describe the bytes that are sent. After a fetch they often do not:
// `fetch` decompresses a body, and leaves its headers as they were.

import type { Exchange } from "../exchange.ts";
import { CONNECTION_HEADERS, itemsOf } from "../headers.ts";
import { OF_THE_BYTES } from "./head.ts";
import type { Chunk, Reader } from "./source.ts";

/** Headers that describe how to reach the upstream server, and would be wrong for this one. */
const OF_THE_UPSTREAM = ["alt-svc", "proxy-authenticate", "proxy-authentication-info"];

/** The codings that `fetch` undoes on every version of Node. Only some undo zstd. */
const ALWAYS_UNDONE = ["gzip", "x-gzip", "deflate", "br"];

const isGzip = (start: Buffer) => start.readUInt16BE() === 0x1f8b;

/** How data in each coding begins. Brotli has no such mark. */
const MARKS = new Map<string, (start: Buffer) => boolean>([
  ["gzip", isGzip],
  ["x-gzip", isGzip],
  ["deflate", (start) => (start.readUInt8() & 0x8f) === 8 && start.readUInt16BE() % 31 === 0],
  // A frame of data, or one to be skipped.
  ["zstd", (start) => start.readUInt32LE() === 0xfd2fb528 || start.readUInt32LE() >>> 4 === 0x184d2a5],
]);
const MARK_SIZE = 4;

function describeDecoded(x: Exchange): void {
  for (const name of OF_THE_BYTES) x.setHeader(name, undefined);
  // A strong tag stands for the very bytes.
  const etag = x.getHeader("etag");
  if (typeof etag === "string" && etag.startsWith('"')) x.setHeader("etag", `W/${etag}`);
}

const codingsOf = (x: Exchange) => itemsOf(x.getHeader("content-encoding")).map((coding) => coding.toLowerCase());

/** Takes over the headers of a `Response`, less those of the connection that it came on. */
export function adoptHeaders(x: Exchange, { headers, url }: Response): void {
  const fetched = url !== "";
  const named = itemsOf(headers.get("connection")?.toLowerCase());
  const dropped = [...CONNECTION_HEADERS, "trailer", ...named, ...(fetched ? OF_THE_UPSTREAM : [])];
  for (const [name, value] of headers) {
    if (dropped.includes(name)) continue;
    if (name === "set-cookie" || name === "vary") x.appendHeader(name, value);
    else x.setHeader(name, value);
  }
  const codings = codingsOf(x);
  if (fetched && codings.length && codings.every((coding) => ALWAYS_UNDONE.includes(coding))) describeDecoded(x);
}

const nextTurn = () => new Promise<undefined>((resolve) => setImmediate(resolve, undefined));

/** Reads ahead in a body, and then gives all of it to whoever reads next. */
class Lookahead implements Reader {
  readonly close: () => void;
  readonly #reader: Reader;
  readonly #ahead: Promise<Chunk>[] = [];

  constructor(reader: Reader) {
    this.#reader = reader;
    this.close = reader.close;
  }

  readonly read = (): Promise<Chunk> => this.#ahead.shift() ?? this.#reader.read();

  peek(): Promise<Chunk> {
    const chunk = this.#reader.read();
    // If nobody comes to read it, its failure must not end the process.
    chunk.catch(() => {});
    this.#ahead.push(chunk);
    return chunk;
  }
}

/** Whether the body has to be read to tell if the headers describe it correctly. */
export const needsBodyCheck = (x: Exchange, { url }: Response): boolean =>
  MARKS.has(codingsOf(x).at(-1) ?? "") || (url === "" && x.getHeader("content-length") !== undefined);

/** Corrects the coding and the length by the start of the body, and gives a reader of the whole of it. */
export async function checkedAgainstBody(x: Exchange, reader: Reader): Promise<Reader> {
  const body = new Lookahead(reader);
  const isMarked = MARKS.get(codingsOf(x).at(-1) ?? "");
  let start = Buffer.alloc(0);
  while (start.length < (isMarked ? MARK_SIZE : 1)) {
    const { done, value } = await body.peek();
    if (done || !(value instanceof Uint8Array || typeof value === "string")) break;
    start = Buffer.concat([start, Buffer.from(value)]);
  }
  if (isMarked && !(start.length >= MARK_SIZE && isMarked(start))) {
    describeDecoded(x);
  } else if (Number(x.getHeader("content-length") ?? start.length) !== start.length) {
    // `new Response(edited, fetched)` has the old length, and a body of one chunk that ends at once.
    const next = await Promise.race([body.peek(), nextTurn()]);
    if (next?.done) x.setHeader("content-length", start.length);
  }
  return body;
}
