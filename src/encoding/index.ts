// What request bodies, headers and users' files have in common when their bytes become text.

import { isUtf8 } from "node:buffer";

/** The encoding that a byte-order mark names, if the bytes start with one. */
export function markedEncoding(bytes: Buffer): "utf-8" | "utf-16le" | "utf-16be" | undefined {
  const first = bytes[0];
  const second = bytes[1];
  if (first === 0xef && second === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}

export const withoutMark = (text: string): string => (text[0] === "\ufeff" ? text.slice(1) : text);

/** Without `stream`, some versions of Node take a short cut that reads Windows-1252 as Latin-1, and loses € and œ. */
export const decodeAll = (decoder: InstanceType<typeof TextDecoder>, bytes: Buffer): string =>
  decoder.decode(bytes, { stream: true }) + decoder.decode();

/** Node reads a header as Latin-1, but most clients write UTF-8. Text that is not valid UTF-8 stays as it is. */
export function repairLatin1(text: string): string {
  const bytes = /[\x80-\xff]/.test(text) && Buffer.from(text, "latin1");
  return bytes && isUtf8(bytes) ? bytes.toString() : text;
}
