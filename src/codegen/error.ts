import { cutText, findWrongOption, type Rule } from "../schema/index.ts";

/** The cause of a `CodegenError`. */
export type CodegenErrorCode =
  | "invalid_option"
  | "file_error"
  | "too_large"
  | "invalid_encoding"
  | "invalid_source"
  | "missing_peer"
  | "invalid_module"
  | "unsupported_export"
  | "invalid_lock"
  | "newer_lock"
  | "breaking_change"
  | "stale_output";

/** Where something stands in a user's file. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/** Receives a warning for each thing that was guessed or left out. */
export type Warn = (message: string) => void;

/** Thrown for a mistake in a call or an input. The message starts with the file and line, where they are known. */
export class CodegenError extends Error {
  override name = "CodegenError";
  readonly code: CodegenErrorCode;
  readonly file: string | undefined;
  readonly line: number | undefined;

  /** @internal */
  constructor(code: CodegenErrorCode, message: string, place: Place = {}) {
    super(locate(message, place));
    this.code = code;
    this.file = place.file;
    this.line = place.line;
  }
}

/** `file:line: message`, the form that editors and CI logs turn into a link. */
export function locate(message: string, { file, line }: Place): string {
  return file ? `${file}${line ? `:${line}` : ""}: ${message}` : message;
}

export function fail(code: CodegenErrorCode, message: string, place?: Place): never {
  throw new CodegenError(code, message, place);
}

/** A user's text as it reads in a message: quoted, on one line and short. */
export const show = (text: string) => JSON.stringify(text.length > 80 ? `${cutText(text, 80)}...` : text);

/** The first few of some texts, for a message. */
export function showAll(texts: readonly string[], most = 12): string {
  const rest = texts.length > most ? ` and ${texts.length - most} more` : "";
  return texts.slice(0, most).map(show).join(", ") + rest;
}

/** Rejects an option that is unknown or of the wrong type, which would otherwise do nothing. */
export function checkOptionTypes(options: object, rules: Readonly<Record<string, Rule>>): void {
  const wrong = findWrongOption(options, rules);
  if (!wrong) return;
  const name = show(wrong.name);
  if (wrong.expected) {
    fail("invalid_option", `The option ${name} must be ${wrong.expected}, and its type is ${typeof wrong.value}.`);
  }
  fail("invalid_option", `Unknown option ${name}. The options are ${showAll(Object.keys(rules))}.`);
}
