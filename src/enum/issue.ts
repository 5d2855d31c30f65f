import { MAX_RECEIVED } from "./limits.ts";

/** Why a value was refused. */
export type IssueCode = "required" | "invalid_value" | "invalid_type" | "repeated" | "too_few" | "too_many";

/** A refusal as data: a Standard Schema issue that also says what would have passed. */
export interface EnumIssue {
  readonly code: IssueCode;
  readonly message: string;
  readonly path?: readonly number[];
  readonly received?: string | number | boolean | null;
  readonly suggestion?: string;
  /** The first 20 names. */
  readonly allowed?: readonly string[];
  /** The number of names, when `allowed` is cut short. */
  readonly allowedCount?: number;
}

export type Result<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly EnumIssue[] };

type ErrorCode = IssueCode | "invalid_definition" | "duplicate_enum" | "unknown_enum" | "finalized";

/** Thrown for a value that is not a member, and for a mistake in a definition or registry. */
export class EnumError extends Error {
  override name = "EnumError";
  declare readonly code: ErrorCode;
  /** Where in a list the bad item stands. */
  declare readonly path?: readonly number[];
  declare readonly received?: EnumIssue["received"];
  declare readonly suggestion?: string;
  declare readonly allowed?: readonly string[];
  declare readonly allowedCount?: number;

  constructor({ message, ...facts }: Omit<EnumIssue, "code"> & { code: ErrorCode }) {
    const { allowed, allowedCount } = facts;
    super(allowed?.length ? `${message} Allowed: ${allowed.join(", ")}${allowedCount ? ", ..." : "."}` : message);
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

/** The part of a value that is safe to send back: a short primitive, or nothing. */
export function excerpt(value: unknown): EnumIssue["received"] {
  if (typeof value === "string" || typeof value === "bigint") return `${value}`.slice(0, MAX_RECEIVED);
  return Object(value) === value ? undefined : (value as EnumIssue["received"]);
}

/** A value as it reads in a message. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(excerpt(value));
  return Array.isArray(value) ? "[...]" : Object(value) === value ? "{...}" : String(excerpt(value));
}
