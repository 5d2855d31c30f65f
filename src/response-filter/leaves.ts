// The filters of single values. Each asks the field's own check, so a response is held to the same rules as a request.

import { SetupError } from "../http/index.ts";
import { type EnumSpec, QUIET, type ScalarSpec, type Spec } from "../schema/index.ts";
import { toDateTime } from "./values/date.ts";
import { type Filter, isScalar, Mismatch, wrongScalar } from "./values/result.ts";

const SCALARS = {
  string: { noun: "a string", types: ["string"] },
  integer: { noun: "an integer", types: ["number"] },
  number: { noun: "a number", types: ["number"] },
  boolean: { noun: "a boolean", types: ["boolean"] },
  bigint: { noun: "a bigint, a safe integer or digits", types: ["bigint", "number", "string"] },
  dateTime: { noun: "a Date or RFC 3339 text", types: ["string"] },
};

/** The rule that a value breaks, such as "it is over 200 characters". A field's messages never quote the value. */
export function brokenRule(spec: ScalarSpec, value: unknown): string {
  let message = "";
  spec.read(value, {
    refuse(issue) {
      message = issue.message;
    },
  });
  const [, side, limit] = /^Expected (?:an? \w+ of )?at (most|least) (.*)\.$/.exec(message) ?? [];
  if (side) return `it is ${side === "most" ? "over" : "under"} ${limit}`;
  return message.charAt(0).toLowerCase() + message.slice(1, -1);
}

export function scalarFilter(spec: ScalarSpec, where: string): Filter {
  if (spec.kind === "file") {
    const message = `${where} is a file(), which JSON cannot hold. Return its bytes or a stream, which need no shape.`;
    throw new SetupError("invalid_field", message);
  }
  const { noun, types } = SCALARS[spec.kind];
  function mismatch(value: unknown): Mismatch {
    if (value instanceof Date && spec.format === "date") {
      return new Mismatch("expected text such as 2030-01-31, got a Date, whose day depends on a time zone");
    }
    const isOfType = types.includes(typeof value) || (value instanceof Date && spec.kind === "dateTime");
    if (!isOfType) return wrongScalar(noun, value);
    return new Mismatch(brokenRule(spec, value), isScalar(value) ? value : undefined);
  }
  if (spec.kind === "bigint") return (value) => spec.read(value, QUIET)?.toString() ?? mismatch(value);
  if (spec.kind !== "dateTime") return (value) => spec.read(value, QUIET) ?? mismatch(value);
  return (value) => {
    const date = value instanceof Date ? value : spec.read(value, QUIET);
    return (date instanceof Date && toDateTime(date)) || mismatch(value);
  };
}

/** Whether a field's value is sent just as its own check gives it. A date or a bigint has to become text first. */
export const isSentAsRead = (spec: Spec): spec is EnumSpec | ScalarSpec =>
  ["enum", "string", "integer", "number", "boolean"].includes(spec.kind);

export function enumFilter(spec: EnumSpec): Filter {
  return (value) =>
    spec.read(value, QUIET) ??
    new Mismatch(spec.source.table.issue(value).message, isScalar(value) ? value : undefined);
}
