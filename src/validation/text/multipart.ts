// Reads a multipart/form-data body (RFC 7578) that is all in memory. This file and busboy load with the first one.
//
// Of busboy, only its splitter is used. Its form reader passes over a malformed part in silence, replaces invalid
// bytes, and misreads most charsets.

import { once } from "node:events";
import { Dicer } from "@fastify/busboy";
import { markedEncoding } from "../../encoding/index.ts";
import { charsetNamed, declaredCharset, HttpError, parameterOf } from "../../http/index.ts";
import { show } from "../../schema/index.ts";
import { FormPart, fileNameOf, nameOf, transferDecoded } from "./part.ts";
import type { Pairs, Part } from "./sources.ts";

const MAX_PARTS = 1000;
/** RFC 2046 allows 70 characters. This is the most that the splitter takes. */
const MAX_BOUNDARY = 250;

interface RawPart {
  /** By lower-case name, with one character for each byte. `undefined` if they never ended. */
  headers: Record<string, string[] | undefined> | undefined;
  readonly chunks: Buffer[];
}

const malformed = (why: string) => new HttpError(400, `The multipart body ${why}.`);
const tooManyParts = () => new HttpError(413, `The multipart body has more than ${MAX_PARTS} parts.`);

const headerOf = ({ headers }: RawPart, name: string) => headers?.[name]?.[0]?.trim();

/** The error for a boundary whose line, or the line before it, does not end in CR LF. */
function wrongLineEnd(bytes: Buffer, boundary: string): HttpError | undefined {
  const around = bytes.toString("latin1").split(`--${boundary}`);
  const endsIn = (after: RegExp, before: RegExp) =>
    around.some((text, i) => (i > 0 && after.test(text)) || (i < around.length - 1 && before.test(text.slice(-2))));
  if (endsIn(/^\n/, /[^\r]\n/)) return malformed("has lines that end in LF. Send CR LF");
  return endsIn(/^\r[^\n]/, /\r$/) ? malformed("has lines that end in CR. Send CR LF") : undefined;
}

/** RFC 2046 lets a gateway add spaces to the end of a boundary's line, which the splitter would take for a header. */
function withoutPadding(bytes: Buffer, boundary: string): Buffer {
  if (![" ", "\t"].some((space) => bytes.includes(`--${boundary}${space}`, 0, "latin1"))) return bytes;
  const delimiter = `\r\n--${boundary}`;
  const pieces = `\r\n${bytes.toString("latin1")}`.split(delimiter);
  return Buffer.from(
    pieces
      .map((piece) => piece.replace(/^[ \t]+(?=\r\n)/, ""))
      .join(delimiter)
      .slice(2),
    "latin1",
  );
}

/** `type` is the Content-Type that names the boundary. */
async function split(bytes: Buffer, type: string): Promise<RawPart[]> {
  const boundary = parameterOf(type, "boundary");
  if (!boundary || boundary.length > MAX_BOUNDARY) {
    throw malformed("has no usable boundary in its Content-Type. With FormData, leave that header for fetch to set");
  }
  const parts: RawPart[] = [];
  const splitter = new Dicer({ boundary });
  splitter.on("part", (stream) => {
    // The splitter does all its work within `end`, so this stops it.
    if (parts.length === MAX_PARTS) throw tooManyParts();
    const part: RawPart = { headers: undefined, chunks: [] };
    parts.push(part);
    stream.on("header", (headers) => Object.assign(part, { headers }));
    stream.on("data", (chunk: Buffer) => part.chunks.push(chunk));
    // The splitter fails as well, and that failure is the one that is reported.
    stream.on("error", () => {});
  });
  const finished = once(splitter, "finish");
  // A mark would hide the first boundary, and the first part with it.
  splitter.end(withoutPadding(markedEncoding(bytes) === "utf-8" ? bytes.subarray(3) : bytes, boundary));
  try {
    await finished;
  } catch {
    if (!bytes.includes(`--${boundary}`, 0, "latin1")) throw malformed("lacks the boundary that Content-Type names");
    throw wrongLineEnd(bytes, boundary) ?? malformed("ends before its last boundary");
  }
  // With mixed line ends, the splitter finds no headers in a part, or misses a boundary.
  const isGarbled = parts.some((part) => !headerOf(part, "content-disposition"));
  const error = isGarbled && wrongLineEnd(bytes, boundary);
  if (error) throw error;
  return parts;
}

/** A part's value. An empty text input is blank, and an empty file input gives no value at all. */
function toValue(part: RawPart, name: string, charset: string): "" | Part | undefined {
  const encoding = headerOf(part, "content-transfer-encoding");
  const chunks = transferDecoded(part.chunks, encoding);
  if (!chunks) {
    throw malformed(`cannot be read by the Content-Transfer-Encoding ${show(encoding)} in the part ${show(name)}`);
  }
  const fileName = fileNameOf(headerOf(part, "content-disposition") ?? "", charset);
  if (!fileName && chunks.every((chunk) => chunk.length === 0)) return fileName === undefined ? "" : undefined;
  return new FormPart({ name, fileName, type: headerOf(part, "content-type"), charset }, chunks);
}

/** Older senders put the files of one field in a `multipart/mixed` part, which RFC 7578 asks servers to read too. */
function filesIn(part: RawPart): Promise<RawPart[]> | undefined {
  const type = headerOf(part, "content-type") ?? "";
  const isFile = parameterOf(headerOf(part, "content-disposition") ?? "", "filename") !== undefined;
  return /^multipart\/mixed\s*;/i.test(type) && !isFile ? split(Buffer.concat(part.chunks), type) : undefined;
}

/** A browser fills a hidden input named `_charset_` with the charset of its form. */
function statedCharset(parts: readonly RawPart[]): string | undefined {
  const part = parts.find((one) => parameterOf(headerOf(one, "content-disposition") ?? "", "name") === "_charset_");
  const label = part && Buffer.concat(part.chunks).toString().trim();
  return label ? charsetNamed(label) : undefined;
}

/** `type` is the request's Content-Type. */
export async function parseMultipart(bytes: Buffer, type: string): Promise<Pairs> {
  if (bytes.length === 0) return [];
  const parts = await split(bytes, type);
  const charset = statedCharset(parts) ?? declaredCharset(type) ?? "utf-8";
  const pairs: [string, string | Part][] = [];
  let count = 0;
  for (const [i, part] of parts.entries()) {
    const name = nameOf(headerOf(part, "content-disposition") ?? "", charset);
    if (name === undefined) throw malformed(`has no "Content-Disposition: form-data" with a name in part ${i + 1}`);
    for (const own of (await filesIn(part)) ?? [part]) {
      if (++count > MAX_PARTS) throw tooManyParts();
      const value = toValue(own, name, charset);
      if (value !== undefined) pairs.push([name, value]);
    }
  }
  return pairs;
}
