import { STATUS_CODES } from "node:http";
import { type HttpError, httpErrorOf } from "../http/index.ts";
import { cutText, type EnumIssue, MAX_ISSUES } from "../schema/index.ts";

type Place = "path" | "query" | "header" | "body";

/** One entry of a validation error's `errors`. */
export interface FieldError extends Omit<EnumIssue, "message" | "path"> {
  readonly in: Place;
  /** The field; in a body, the innermost one; in a query, its name with brackets. `""` for the section as a whole. */
  readonly name: string;
  /** In a body, the JSON Pointer to the value. */
  readonly pointer?: string;
  readonly detail: string;
}

const MAX_NAME = 100;

/** The place of a section, which is the first key of any path in a walk. */
export function placeOf(section: PropertyKey | undefined): Place {
  if (section === "params") return "path";
  if (section === "headers") return "header";
  return section === "query" ? "query" : "body";
}

/** One step of a JSON Pointer. */
export const toStep = (key: PropertyKey): string => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`;

/** `sort[0][by]`. An item of a list goes by the name of the list. */
function bracketedName([name = "", ...steps]: readonly PropertyKey[]): string {
  const named = steps.slice(0, steps.findLastIndex((step) => typeof step === "string") + 1);
  return String(name) + named.map((step) => `[${String(step)}]`).join("");
}

/** A key may be the client's own, so it is cut short like the rest. */
export function toFieldError(issue: EnumIssue): FieldError {
  const { path = [] } = issue;
  const place = placeOf(path[0]);
  const keys = place === "body" ? path.slice(1) : undefined;
  const name = keys ? keys.findLast((key) => typeof key === "string") : path[1];
  const isNested = place === "query" && path.length > 2;
  return {
    in: place,
    name: cutText(isNested ? bracketedName(path.slice(1)) : String(name ?? ""), MAX_NAME),
    pointer: keys?.map((key) => toStep(cutText(String(key), MAX_NAME))).join(""),
    code: issue.code,
    received: issue.received,
    suggestion: issue.suggestion,
    allowed: issue.allowed,
    allowedCount: issue.allowedCount,
    detail: issue.message,
  };
}

export function toValidationError(issues: readonly EnumIssue[], status: number): HttpError {
  const count = issues.length < MAX_ISSUES ? issues.length : `At least ${MAX_ISSUES}`;
  const detail = count === 1 ? "1 parameter is invalid" : `${count} parameters are invalid`;
  return httpErrorOf({
    type: "about:blank",
    title: STATUS_CODES[status] ?? "Error",
    status,
    detail,
    errors: issues.map(toFieldError),
  });
}
