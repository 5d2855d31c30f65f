import { HttpError } from "../errors/problem.ts";
import type { Exchange } from "../exchange.ts";
import { hasBody, keptEarlier, parsedEarlier, type ReadOptions, readBytes } from "./body.ts";
import { charsetOf, declaredCharset, decode } from "./charset.ts";
import { headerExcerpt } from "./excerpt.ts";
import { parseForm } from "./form.ts";

const MAX_DEPTH = 128;

const JSON_TYPE = /^(?:application\/json|[\w.+-]+\/[\w.+-]+\+json)\s*(?:;|$)/i;
const FORM_TYPE = /^application\/x-www-form-urlencoded\s*(?:;|$)/i;

export const isJsonType = (type: string | undefined): boolean =>
  type === "application/json" || JSON_TYPE.test(type ?? "");

export const isFormType = (type: string | undefined): boolean => FORM_TYPE.test(type ?? "");

export function wrongType(type: string | undefined, expected: string): HttpError {
  const given = type ? `is "${headerExcerpt(type)}"` : "is missing";
  return new HttpError(415, `The Content-Type ${given}. Send ${expected}.`);
}

/**
 * Reads a body of the expected type and hands it to `parse`. A wrong type or charset is rejected before the read, so
 * that a client that waits for `100 Continue` sends nothing.
 */
function read<T>(
  x: Exchange,
  options: ReadOptions | undefined,
  expected: string | undefined,
  parse: (bytes: Buffer, charset: string) => T,
): Promise<T> {
  const type = x.req.headers["content-type"];
  try {
    if (expected && hasBody(x.req) && (type || x.req.httpVersionMajor === 1)) throw wrongType(type, expected);
    const declared = declaredCharset(type);
    // Text that an earlier reader kept has been decoded already, though a form's escapes have not.
    const decoded = declared && !isFormType(type) && typeof keptEarlier(x.req) === "string";
    return readBytes(x, options).then((bytes) => {
      if (expected && bytes.length) throw wrongType(type, expected);
      return parse(bytes, decoded ? "utf-8" : charsetOf(bytes, declared));
    });
  } catch (error) {
    return Promise.reject(error);
  }
}

const isNested = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/** Rejects deep nesting, which would overflow the stack of whatever walks the value next, and drops `__proto__` keys. */
function guardJson(value: unknown, depth: number): void {
  if (!isNested(value)) return;
  if (depth > MAX_DEPTH) throw new HttpError(400, `The JSON is nested more than ${MAX_DEPTH} levels deep.`);
  if (Array.isArray(value)) {
    for (const item of value) guardJson(item, depth + 1);
    return;
  }
  // `Object.values` would make an array for each object, and take five times as long.
  for (const key in value) {
    const child = value[key];
    if (key === "__proto__") Reflect.deleteProperty(value, key);
    else if (isNested(child) && Object.hasOwn(value, key)) guardJson(child, depth + 1);
  }
}

/** How often a character stands in some text. It stops counting past `MAX_DEPTH`. */
function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0 && count <= MAX_DEPTH; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Text cannot nest deeper than it has brackets, and it cannot name `__proto__` but by spelling it or by an escape. */
function needsGuard(text: string): boolean {
  if (text.includes("__proto__") || text.includes("\\u")) return true;
  return text.length > 2 * MAX_DEPTH && countOf("{", text) + countOf("[", text) > MAX_DEPTH;
}

/** V8's message may quote the text around the mistake, which may hold a credential, or half of an emoji. */
function withoutQuote({ message }: Error): string {
  if (!message.endsWith(" is not valid JSON")) return message;
  return /^Unexpected token '[^\p{L}\p{N}\p{Surrogate}]'/u.exec(message)?.[0] ?? "Unexpected text outside quotes";
}

export function parseJson(bytes: Buffer, charset: string): unknown {
  const text = decode(bytes, charset);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const why = text.trim() ? `is not valid JSON: ${withoutQuote(error as Error)}` : "is empty, where JSON is expected";
    throw new HttpError(400, `The body ${why}.`);
  }
  if (needsGuard(text)) guardJson(value, 1);
  return value;
}

export const readText = (x: Exchange, options: ReadOptions | undefined): Promise<string> =>
  read(x, options, undefined, decode);

/** With `use`, gives what that makes of the value, which saves a promise; a body of no bytes is then `undefined`. */
export function readJson(x: Exchange, options?: ReadOptions, use?: (value: unknown) => unknown): Promise<unknown> {
  const json = isJsonType(x.req.headers["content-type"]);
  const earlier = json ? parsedEarlier(x) : undefined;
  if (earlier) return Promise.resolve(earlier).then(use);
  const parse: typeof parseJson = use
    ? (bytes, charset) => use(bytes.length ? parseJson(bytes, charset) : undefined)
    : parseJson;
  return read(x, options, json ? undefined : "application/json", parse);
}

/** Turns what an earlier parser made of a field back into a form's pairs: `a[b]=1`, `rows[0][x]=2`, `tag=a&tag=b`. */
function toPairs(name: string, value: unknown): [string, string][] {
  if (!isNested(value)) return [[name, `${value}`]];
  if (Array.isArray(value) && !value.some(isNested)) return value.map((item) => [name, `${item}`]);
  return Object.entries(value).flatMap(([key, item]) => toPairs(`${name}[${key}]`, item));
}

export function readForm(x: Exchange, options: ReadOptions | undefined): Promise<URLSearchParams> {
  const form = isFormType(x.req.headers["content-type"]);
  const earlier = form ? parsedEarlier(x) : undefined;
  if (!earlier) return read(x, options, form ? undefined : "application/x-www-form-urlencoded", parseForm);
  const pairs = Object.entries(earlier).flatMap(([name, value]) => toPairs(name, value));
  return Promise.resolve(new URLSearchParams(pairs));
}
