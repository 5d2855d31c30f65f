// One part of a multipart form: its name, and its bytes as text, as JSON or as a file.

import { isUtf8 } from "node:buffer";
import {
  charsetNamed,
  charsetOf,
  declaredCharset,
  decode,
  decodePart,
  HttpError,
  isHttpError,
  isJsonType,
  parameterOf,
  parseJson,
} from "../../http/index.ts";
import { show } from "../../schema/index.ts";
import type { Part } from "./sources.ts";

const TEXT_TYPE = /^(text\/|application\/(x-www-form-urlencoded|([\w.-]+\+)?(json|xml))\s*(;|$))/i;
const BASE64 = /^[a-z\d+/]*={0,2}$/i;

/** Latin-1 text with its escapes undone, as bytes. */
function unescaped(text: string, escapes: RegExp): Buffer {
  const toByte = (_: string, hex: string) => String.fromCharCode(Number.parseInt(hex, 16));
  return Buffer.from(text.replace(escapes, toByte), "latin1");
}

/**
 * A parameter of a part's Content-Disposition. .NET and older Python write one that is not ASCII as `filename*`
 * (RFC 8187) or as an encoded word (RFC 2047), and Java's clients as Latin-1. Browsers write a quote as `%22`.
 */
function parameterText(disposition: string, name: string, charset: string): string | undefined {
  const [, label, escaped] = /^([\w-]+)'[\w-]*'(.*)$/.exec(parameterOf(disposition, `${name}*`) ?? "") ?? [];
  if (label && escaped) return decodePart(unescaped(escaped, /%([\da-f]{2})/gi), charsetNamed(label));
  const raw = parameterOf(disposition, name);
  if (!raw) return raw;
  const word = /^=\?utf-8\?B\?([a-z\d+/]+=*)\?=$/i.exec(raw)?.[1];
  if (word) return decodePart(Buffer.from(word, "base64"), "utf-8");
  const bytes = Buffer.from(raw, "latin1");
  // Headers are never UTF-16.
  const unicode = isUtf8(bytes) ? "utf-8" : "windows-1252";
  return decodePart(bytes, charset.startsWith("utf-") ? unicode : charset).replaceAll("%22", '"');
}

/** The field's name. Browsers and fetch write a line break in it as `%0D%0A`. */
export function nameOf(disposition: string, charset: string): string | undefined {
  if (!/^form-data\s*;/i.test(disposition)) return undefined;
  return parameterText(disposition, "name", charset)?.replaceAll("%0D", "\r").replaceAll("%0A", "\n");
}

/** The file's name without its directory. */
export function fileNameOf(disposition: string, charset: string): string | undefined {
  const path = parameterText(disposition, "filename", charset);
  if (path === undefined) return undefined;
  const name = path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1).replace(/\p{Cc}/gu, "");
  return name === "." || name === ".." ? "" : name;
}

/** A part's own bytes, or `undefined` if they are not in the Content-Transfer-Encoding that it names. */
export function transferDecoded(chunks: Buffer[], encoding = "binary"): Buffer[] | undefined {
  if (/^(7bit|8bit|binary)$/i.test(encoding)) return chunks;
  const text = Buffer.concat(chunks).toString("latin1");
  if (/^quoted-printable$/i.test(encoding)) return [unescaped(text.replace(/=\r?\n/g, ""), /=([\da-f]{2})/gi)];
  const digits = text.replace(/\s/g, "");
  const isBase64 = /^base64$/i.test(encoding) && digits.length % 4 === 0 && BASE64.test(digits);
  return isBase64 ? [Buffer.from(digits, "base64")] : undefined;
}

/** Sent back as a Content-Type, `image/png;,text/html` would be HTML to a browser. With a comma, only the first type stays. */
const fileTypeOf = (type = "text/plain") => (type.includes(",") ? type.replace(/[;,].*/s, "").trim() : type);

interface PartHead {
  readonly name: string;
  readonly fileName: string | undefined;
  readonly type: string | undefined;
  /** The charset of the form, for a part that names none. */
  readonly charset: string;
}

export class FormPart implements Part {
  readonly fileName: string | undefined;
  readonly mayBeFile: boolean;
  readonly isBinary: boolean;
  readonly isJson: boolean;
  readonly #head: PartHead;
  readonly #chunks: Buffer[];
  #text: string | undefined;

  constructor(head: PartHead, chunks: Buffer[]) {
    const { fileName, type } = head;
    this.fileName = fileName;
    this.mayBeFile = fileName !== undefined || type !== undefined;
    this.isBinary = type !== undefined && !TEXT_TYPE.test(type);
    this.isJson = isJsonType(type);
    this.#head = head;
    this.#chunks = chunks;
  }

  /** A first U+FEFF is kept, unless it was the mark that told the charset. */
  text(): string {
    this.#text ??= this.#read((bytes, charset, declared) =>
      charset === "utf-8" && declared === charset ? decodePart(bytes, charset) : decode(bytes, charset),
    );
    return this.#text;
  }

  json(): unknown {
    return this.#read(parseJson);
  }

  file(): File {
    return new File(this.#chunks, this.fileName ?? "", { type: fileTypeOf(this.#head.type) });
  }

  #read<T>(parse: (bytes: Buffer, charset: string, declared: string) => T): T {
    const bytes = Buffer.concat(this.#chunks);
    try {
      const declared = declaredCharset(this.#head.type) ?? this.#head.charset;
      return parse(bytes, charsetOf(bytes, declared), declared);
    } catch (error) {
      if (!isHttpError(error)) throw error;
      // The readers of a whole body speak of "The body", "The JSON" and "The charset".
      const part = `part ${show(this.#head.name)}`;
      const detail = error.message.replace(/^The (body)?/, (_, body) =>
        body ? `The ${part}` : `In the ${part}, the `,
      );
      throw new HttpError(error.status, detail);
    }
  }
}
