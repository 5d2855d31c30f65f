import { MAX_RECEIVED } from "./limits.ts";
import { classOf } from "./values.ts";

/** Why a value was rejected. */
export type IssueCode = "required" | "invalid_value" | "invalid_type" | "repeated" | "too_few" | "too_many";

/** Keys and indexes. Code that uses only lists reads them as numbers, which `string | number` would not allow. */
// biome-ignore lint/suspicious/noExplicitAny: no other type is both a number to that code and a key to the rest
type Path = readonly any[];

/** A validation error as data: a Standard Schema issue that also says what would have passed. */
export interface EnumIssue {
  readonly code: IssueCode;
  readonly message: string;
  /** The keys and indexes that lead to the value, within a list or an object. */
  readonly path?: Path;
  readonly received?: string | number | boolean | null;
  readonly suggestion?: string;
  /** The first 20 names. */
  readonly allowed?: readonly string[];
  /** The number of names, when `allowed` is cut short. */
  readonly allowedCount?: number;
}

type ErrorCode = IssueCode | "invalid_definition" | "duplicate_enum" | "unknown_enum" | "finalized";

/** Thrown for a value that is not a member, and for a mistake in a definition or registry. */
export class EnumError extends Error {
  override name = "EnumError";
  declare readonly code: ErrorCode;
  /** The keys and indexes that lead to the bad value, within a list or an object. */
  declare readonly path?: Path;
  declare readonly received?: EnumIssue["received"];
  declare readonly suggestion?: string;
  declare readonly allowed?: readonly string[];
  declare readonly allowedCount?: number;

  constructor({ message, ...facts }: Omit<EnumIssue, "code"> & { code: ErrorCode }) {
    const { allowed = [], allowedCount } = facts;
    const end = allowedCount ? ", ..." : ".";
    super(allowed.length > 0 ? `${message} Allowed: ${allowed.join(", ")}${end}` : message);
    Object.assign(this, facts);
  }
}

export function fail(message: string, code: ErrorCode = "invalid_definition"): never {
  throw new EnumError({ code, message });
}

/** Throws for a value that is not what `place` takes. */
export function reject(place: string, value: unknown, expected: string, code?: ErrorCode): never {
  fail(`${place}: ${show(value)} is not ${expected}.`, code);
}

/** The start of some text, at most `max` UTF-16 units long. It never ends in half a character. */
export function cutText(text: string, max: number): string {
  if (text.length <= max) return text;
  const splitsPair = (text.codePointAt(max - 1) ?? 0) > 0xffff;
  return text.slice(0, splitsPair ? max - 1 : max);
}

/** The part of a value that is safe to send back: a short primitive, or nothing. */
export function excerpt(value: unknown): EnumIssue["received"] {
  if (typeof value === "string" || typeof value === "bigint") return cutText(`${value}`, MAX_RECEIVED);
  if (typeof value === "number" || typeof value === "boolean" || value === null) return value;
  return undefined;
}

/** A value as it reads in a message. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(excerpt(value));
  if (Array.isArray(value)) return "[...]";
  if (Object(value) !== value) return cutText(String(value), MAX_RECEIVED);
  return classOf(value) === "Object" ? "{...}" : `${classOf(value)} {...}`;
}

/** The issue of a field that is no enum. Text may be a secret, so it is never sent back. */
export function fieldIssue(code: IssueCode, message: string, value: unknown): EnumIssue {
  return { code, received: typeof value === "string" ? undefined : excerpt(value), message };
}

/** The issue for a value that is absent, or is not `expected` at all. */
export function wrongType(expected: string, value: unknown): EnumIssue {
  return fieldIssue(value === undefined ? "required" : "invalid_type", `Expected ${expected}.`, value);
}
