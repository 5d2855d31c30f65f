import { isUtf8 } from "node:buffer";
import { decodeAll, markedEncoding, withoutMark } from "../../encoding/index.ts";
import { HttpError } from "../errors/problem.ts";
import { headerExcerpt } from "./excerpt.ts";

/** How much of a UTF-16 text is looked at for its byte order. */
const SAMPLE = 1024;

// A quoted value ends at the quote before a ";" or the end. So `"a\"` is read too, as browsers write a last backslash.
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:\\"|[^"])*)"(?=\s*(?:;|$))|([^;]*))/g;

/** One parameter of a header such as `text/plain; charset="utf-8"`. `name` is in lower case. */
export function parameterOf(header: string, name: string): string | undefined {
  for (const [, key = "", quoted, bare = ""] of header.matchAll(PARAMETER)) {
    if (key.toLowerCase() === name) return quoted?.replace(/\\(["\\])/g, "$1") ?? bare.trim();
  }
  return undefined;
}

/** The standard name for a charset's label. It is `utf-16` for a label that leaves the byte order open. */
export function charsetNamed(label: string): string {
  const name = label.toLowerCase();
  if (name === "utf-8") return name;
  try {
    const { encoding } = new TextDecoder(name);
    return encoding === "utf-16le" && name !== encoding ? "utf-16" : encoding;
  } catch {
    throw new HttpError(415, `The charset "${headerExcerpt(label).toLowerCase()}" is not supported. Use UTF-8.`);
  }
}

/** The charset that a `Content-Type` declares, or `undefined` if it declares none. */
export function declaredCharset(type: string | undefined): string | undefined {
  // Some clients put the label in single quotes, or send the header twice and have it joined by a comma.
  const label = type?.includes(";") ? /[^\s"',]+/.exec(parameterOf(type, "charset") ?? "")?.[0] : undefined;
  return label && charsetNamed(label);
}

function markedCharset(bytes: Buffer): string | undefined {
  const mayBeUtf32 = bytes[0] === 0 || bytes[0] === 0xff;
  if (mayBeUtf32 && ["fffe0000", "0000feff"].includes(bytes.toString("hex", 0, 4))) {
    throw new HttpError(415, "The body is UTF-32, which is not supported. Use UTF-8.");
  }
  return markedEncoding(bytes);
}

/** The zero halves of ASCII characters tell the byte order. */
function guessUtf16(bytes: Buffer): string {
  let lead = 0;
  for (let i = 0; i < Math.min(bytes.length, SAMPLE); i++) {
    if (bytes[i] === 0) lead += i % 2 === 0 ? 1 : -1;
  }
  return lead > 0 ? "utf-16be" : "utf-16le";
}

/** The charset of a body: by its byte-order mark, as in a browser, then by the declaration, and only then by a guess. */
export function charsetOf(bytes: Buffer, declared: string | undefined): string {
  const known = markedCharset(bytes) ?? declared;
  if (known) return known === "utf-16" ? guessUtf16(bytes) : known;
  // JSON and forms start with an ASCII character, so in UTF-16 one of the first two bytes is zero.
  return (bytes[0] === 0) !== (bytes[1] === 0) && bytes.length % 2 === 0 ? guessUtf16(bytes) : "utf-8";
}

function invalidText(charset: string): HttpError {
  const name = charset.toUpperCase();
  return new HttpError(400, `The body is not valid ${name}. Send UTF-8, or name its charset in Content-Type.`);
}

/** A decoder is slow to make, and a form needs one for each value. There are some forty charsets. */
const decoders = new Map<string, InstanceType<typeof TextDecoder>>();

/** Decodes a part of a body, in which a first U+FEFF is a character. Invalid bytes are rejected, never replaced. */
export function decodePart(bytes: Buffer, charset: string): string {
  if (charset === "utf-8") {
    const text = bytes.toString();
    if (text.includes("\ufffd") && !isUtf8(bytes)) throw invalidText(charset);
    return text;
  }
  const decoder = decoders.get(charset) ?? new TextDecoder(charset, { fatal: true, ignoreBOM: true });
  try {
    const text = decodeAll(decoder, bytes);
    decoders.set(charset, decoder);
    return text;
  } catch {
    // It may be left in the middle of a character.
    decoders.delete(charset);
    throw invalidText(charset);
  }
}

/** Decodes a whole body, without its byte-order mark. */
export function decode(bytes: Buffer, charset: string): string {
  return withoutMark(decodePart(bytes, charset));
}
