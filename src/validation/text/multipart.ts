// Reads a multipart/form-data body (RFC 7578) that is all in memory. This file and busboy load with the first one.
//
// Of busboy, only its splitter is used. Its form reader passes over a malformed part in silence, replaces invalid
// bytes, and misreads most charsets.

import { once } from "node:events";
import { Dicer } from "@fastify/busboy";
import { markedEncoding } from "../../encoding/index.ts";
import {
  charsetNamed,
  charsetOf,
  declaredCharset,
  decode,
  decodePart,
  HttpError,
  parameterOf,
} from "../../http/index.ts";
import type { Pairs } from "./sources.ts";

const MAX_PARTS = 1000;
/** RFC 2046 allows 70 characters. This is the most that the splitter takes. */
const MAX_BOUNDARY = 250;

interface Part {
  /** By lower-case name, with one character for each byte. `undefined` if they never ended. */
  headers: Record<string, string[] | undefined> | undefined;
  readonly chunks: Buffer[];
}

const malformed = (why: string) => new HttpError(400, `The multipart body ${why}.`);

async function split(bytes: Buffer, boundary: string): Promise<Part[]> {
  const parts: Part[] = [];
  const splitter = new Dicer({ boundary });
  splitter.on("part", (stream) => {
    // The splitter does all its work within `end`, so this stops it.
    if (parts.length === MAX_PARTS) throw new HttpError(413, `The multipart body has more than ${MAX_PARTS} parts.`);
    const part: Part = { headers: undefined, chunks: [] };
    parts.push(part);
    stream.on("header", (headers) => Object.assign(part, { headers }));
    stream.on("data", (chunk: Buffer) => part.chunks.push(chunk));
    // The splitter fails as well, and that is heard.
    stream.on("error", () => {});
  });
  const finished = once(splitter, "finish");
  // A mark would hide the first boundary, and the first part with it.
  splitter.end(markedEncoding(bytes) === "utf-8" ? bytes.subarray(3) : bytes);
  try {
    await finished;
  } catch {
    if (!bytes.includes(`--${boundary}`, 0, "latin1")) throw malformed("lacks the boundary that Content-Type names");
    if (bytes.includes(`--${boundary}\n`, 0, "latin1")) throw malformed("has lines that end in LF. Send CR LF");
    throw malformed("ends before its last boundary");
  }
  return parts;
}

/** A parameter of a part's Content-Disposition. Browsers, curl and fetch write a quote in it as `%22`. */
function textOf(disposition: string, name: string, charset: string): string | undefined {
  const raw = parameterOf(disposition, name);
  return raw && decodePart(Buffer.from(raw, "latin1"), charset).replaceAll("%22", '"');
}

function bytesOf(escaped: string): Buffer {
  const toByte = (_: string, hex: string) => String.fromCharCode(Number.parseInt(hex, 16));
  return Buffer.from(escaped.replace(/%([\da-f]{2})/gi, toByte), "latin1");
}

/** The file's name without its directory. .NET gives one that is not ASCII as `filename*` (RFC 8187). */
function fileNameOf(disposition: string, charset: string): string | undefined {
  const [, label, escaped] = /^([\w-]+)'[\w-]*'(.*)$/.exec(parameterOf(disposition, "filename*") ?? "") ?? [];
  const path =
    label && escaped ? decodePart(bytesOf(escaped), charsetNamed(label)) : textOf(disposition, "filename", charset);
  if (path === undefined) return undefined;
  const name = path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1).replace(/\p{Cc}/gu, "");
  return name === "." || name === ".." ? "" : name;
}

/** Sent back as a Content-Type, `image/png;,text/html` would be HTML to a browser. With a comma, only the first type stays. */
const fileTypeOf = (type = "text/plain") => (type.includes(",") ? type.replace(/[;,].*/s, "").trim() : type);

/** A field's text. A first U+FEFF is kept, unless it was the mark that told the charset. */
function toText(bytes: Buffer, declared: string): string {
  const charset = charsetOf(bytes, declared);
  return charset === "utf-8" && declared === charset ? decodePart(bytes, charset) : decode(bytes, charset);
}

/** An empty file input is blank, as an empty text input is. */
function toPair({ headers, chunks }: Part, number: number, charset: string): [string, string | File] {
  const header = (name: string) => headers?.[name]?.[0]?.trim();
  const disposition = header("content-disposition") ?? "";
  // Headers are never UTF-16.
  const headerCharset = charset.startsWith("utf-") ? "utf-8" : charset;
  const name = /^form-data\s*;/i.test(disposition) ? textOf(disposition, "name", headerCharset) : undefined;
  if (name === undefined) throw malformed(`has no "Content-Disposition: form-data" with a name in part ${number}`);
  if (!/^(7bit|8bit|binary)$/i.test(header("content-transfer-encoding") ?? "binary")) {
    throw malformed(`has a Content-Transfer-Encoding in part ${number}. Send the bytes as they are`);
  }
  const type = header("content-type");
  const fileName = fileNameOf(disposition, headerCharset);
  if (fileName === undefined && type?.toLowerCase() !== "application/octet-stream") {
    return [name, toText(Buffer.concat(chunks), declaredCharset(type) ?? charset)];
  }
  const file = new File(chunks, fileName ?? "", { type: fileTypeOf(type) });
  return [name, file.name || file.size ? file : ""];
}

/** A browser fills a hidden input named `_charset_` with the charset of its form. */
function statedCharset(parts: readonly Part[]): string | undefined {
  const part = parts.find(
    ({ headers }) => parameterOf(headers?.["content-disposition"]?.[0] ?? "", "name") === "_charset_",
  );
  const label = part && Buffer.concat(part.chunks).toString().trim();
  return label ? charsetNamed(label) : undefined;
}

/** `type` is the request's Content-Type. */
export async function parseMultipart(bytes: Buffer, type: string): Promise<Pairs> {
  if (bytes.length === 0) return [];
  const boundary = parameterOf(type, "boundary");
  if (!boundary || boundary.length > MAX_BOUNDARY) {
    throw malformed("has no usable boundary in its Content-Type. With FormData, leave that header for fetch to set");
  }
  const parts = await split(bytes, boundary);
  const charset = statedCharset(parts) ?? declaredCharset(type) ?? "utf-8";
  return parts.map((part, i) => toPair(part, i + 1, charset));
}
