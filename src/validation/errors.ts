import { type EnumIssue, excerpt, type IssueCode, MAX_ISSUES } from "../enum/index.ts";
import { type HttpError, refusalOf } from "../http/index.ts";
import type { StandardIssue } from "./standard.ts";

export type Place = "path" | "query" | "header" | "body";

/** One entry of a refusal's `errors`. */
export interface FieldError extends Omit<EnumIssue, "message" | "path"> {
  readonly in: Place;
  /** The field; in a body, the innermost one. `""` for the section as a whole. */
  readonly name: string;
  /** In a body, the JSON Pointer to the value. */
  readonly pointer?: string;
  readonly detail: string;
}

const MAX_NAME = 100;
const MAX_DETAIL = 300;

/** `path` leads from the section to the value. A key may be the client's own, so it is cut short like the rest. */
export function toFieldError(place: Place, path: readonly PropertyKey[], issue: EnumIssue): FieldError {
  const name = place === "body" ? path.findLast((key) => typeof key === "string") : path[0];
  const step = (key: PropertyKey) => `/${String(key).slice(0, MAX_NAME).replaceAll("~", "~0").replaceAll("/", "~1")}`;
  return {
    in: place,
    name: String(name ?? "").slice(0, MAX_NAME),
    pointer: place === "body" ? path.map(step).join("") : undefined,
    code: issue.code,
    received: issue.received,
    suggestion: issue.suggestion,
    // A copy, since `JSON.stringify` is slow on a frozen list.
    allowed: issue.allowed && [...issue.allowed],
    allowedCount: issue.allowedCount,
    detail: issue.message,
  };
}

export const keysOf = ({ path }: StandardIssue): PropertyKey[] =>
  path ? Array.from(path, (step) => (typeof step === "object" ? step.key : step)) : [];

/** Standard Schema gives an issue no code, so this reads those of zod, Valibot and ArkType. */
function codeOf(issue: StandardIssue, value: unknown): IssueCode {
  const { code, kind, type } = issue as { code?: string; kind?: string; type?: string };
  const word = `${code ?? type}`;
  if (value === undefined) return "required";
  if (Array.isArray(value) && /^(too_small|min_?length|non_empty)$/i.test(word)) return "too_few";
  if (Array.isArray(value) && /^(too_big|max_?length)$/i.test(word)) return "too_many";
  const wrongType = kind === "schema" ? /^(string|number|boolean|array|object)$/ : /^(invalid_type|domain|proto)$/;
  return wrongType.test(word) ? "invalid_type" : "invalid_value";
}

/** An issue from another library, in the form of an enum's. `checked` is the value that its path starts from. */
export function adoptIssue(issue: StandardIssue, checked: unknown): EnumIssue {
  const value = keysOf(issue).reduce(ownValue, checked);
  return { code: codeOf(issue, value), received: excerpt(value), message: `${issue.message}`.slice(0, MAX_DETAIL) };
}

export const ownValue = (container: unknown, key: PropertyKey): unknown =>
  typeof container === "object" && container !== null && Object.hasOwn(container, key)
    ? (container as Record<PropertyKey, unknown>)[key]
    : undefined;

export function toRefusal(errors: readonly FieldError[]): HttpError {
  const count = errors.length < MAX_ISSUES ? errors.length : `At least ${MAX_ISSUES}`;
  const detail = count === 1 ? "1 parameter is invalid" : `${count} parameters are invalid`;
  return refusalOf({ type: "about:blank", title: "Bad Request", status: 400, detail, errors });
}
