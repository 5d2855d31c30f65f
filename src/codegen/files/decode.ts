import { isUtf8 } from "node:buffer";
import { decodeAll, markedEncoding } from "../../encoding/index.ts";
import { fail, locate, show, type Warn } from "../error.ts";
import { lineAt } from "../text.ts";
import { firstLineInOtherCodePage } from "./windows-1252.ts";

export interface DecodeOptions {
  readonly encoding?: string;
  readonly onWarning?: Warn;
}

/** UTF-16 with no byte-order mark gives itself away by the zero bytes of its ASCII. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 512);
  const zeros = (parity: number) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(0) + zeros(1) <= head.length / 8) return undefined;
  return zeros(1) > zeros(0) ? "utf-16le" : "utf-16be";
}

/** Assumes that a file which is not UTF-8 is Windows-1252, unless its text suggests otherwise. */
function legacyEncoding(bytes: Buffer, file: string, onWarning?: Warn): string {
  const lines = bytes.toString("latin1").split(/\r\n?|\n/);
  const isValid = (line: string) => isUtf8(Buffer.from(line, "latin1"));
  const find = (test: (line: string) => boolean) =>
    lines.findIndex((line) => /[\x80-\xff]/.test(line) && test(line)) + 1;
  const line = find((text) => !isValid(text));
  const advice = "Save the file as UTF-8, or name its encoding with --encoding.";

  const valid = find(isValid);
  if (valid) fail("invalid_encoding", `This line is not UTF-8, but line ${valid} is. ${advice}`, { file, line });
  const suspect = firstLineInOtherCodePage(lines);
  if (suspect) fail("invalid_encoding", `This is neither UTF-8 nor Windows-1252. ${advice}`, { file, line: suspect });

  onWarning?.(locate("Not UTF-8, so read as Windows-1252. Pass --encoding to confirm or change that.", { file, line }));
  return "windows-1252";
}

function decoderFor(encoding: string, fatal: boolean) {
  try {
    return new TextDecoder(encoding, { fatal });
  } catch {
    return fail("invalid_option", `${show(encoding)} is not an encoding. Examples: windows-1251, shift_jis.`);
  }
}

function checkNoNul(text: string, file: string): string {
  if (!text.includes("\0")) return text;
  const message = "A NUL byte shows that this is not text in a known encoding. Save it as UTF-8, a spreadsheet as CSV.";
  return fail("invalid_encoding", message, { file, line: lineAt(text, text.indexOf("\0")) });
}

/** A file's text, with no byte-order mark and with `\n` for every line end. */
export function decode(bytes: Buffer, file: string, options: DecodeOptions): string {
  const encoding =
    markedEncoding(bytes) ??
    unmarkedUtf16(bytes) ??
    options.encoding ??
    (isUtf8(bytes) || bytes.includes(0) ? "utf-8" : legacyEncoding(bytes, file, options.onWarning));
  const read = (decoder: InstanceType<typeof TextDecoder>) => decodeAll(decoder, bytes).replace(/\r{1,2}\n|\r/g, "\n");

  const strict = decoderFor(encoding, true);
  let text: string;
  try {
    text = read(strict);
  } catch {
    text = checkNoNul(read(decoderFor(encoding, false)), file);
    const line = lineAt(text, text.indexOf("\ufffd"));
    fail("invalid_encoding", `This line holds bytes that are not ${strict.encoding}.`, { file, line });
  }
  return checkNoNul(text, file);
}
