// Schemas of other libraries, within our shapes.

import { cutText, type EnumIssue, excerpt, type IssueCode } from "../issue.ts";
import { jsonSchemaOf } from "../json-schema/of-standard.ts";
import {
  isPromise,
  type JsonSchema,
  keysOf,
  type StandardIssue,
  type StandardResult,
  type StandardSchema,
} from "../standard.ts";
import { ownValue } from "../values.ts";
import { Queue } from "./pending.ts";
import { type OnEnum, type OwnSpec, type StandardSpec, sourceOf, type Target, type Walker } from "./spec.ts";
import { addDefinition } from "./to-json-schema.ts";
import { place } from "./walk.ts";
import { unwrapIssue } from "./zod-issues.ts";
import { isZod, type ZodPart, zodEnumsIn } from "./zod-parts.ts";
import { hasEnumRecord, repeatedKeys } from "./zod-records.ts";
import { tellZodEnums } from "./zod-telemetry.ts";

const MAX_MESSAGE = 300;

/** A schema's references start from its own root. Within ours, it moves to `root` and they are pointed there. */
function nest({ $schema: _, ...schema }: JsonSchema, target: string, root: JsonSchema): JsonSchema {
  let home: ReturnType<typeof addDefinition> | undefined;
  const text = JSON.stringify(schema, (key, value) => {
    if (typeof value === "bigint") return `${value}`;
    if (key !== "$ref" || typeof value !== "string" || !/^#(\/|$)/.test(value)) return value;
    home ??= addDefinition(root, target);
    return home.$ref + value.slice(1);
  });
  if (!home) return JSON.parse(text);
  home.fill(JSON.parse(text));
  return { $ref: home.$ref };
}

/** Standard Schema gives an issue no code, so this reads those of zod, Valibot and ArkType. */
function codeOf(issue: StandardIssue & { code?: unknown; kind?: unknown; type?: unknown }, value: unknown): IssueCode {
  const word = `${issue.code ?? issue.type}`;
  if (value === undefined) return "required";
  if (Array.isArray(value) && /^(too_small|min_?length|non_empty)$/i.test(word)) return "too_few";
  if (Array.isArray(value) && /^(too_big|max_?length)$/i.test(word)) return "too_many";
  const wrong = issue.kind === "schema" ? /^(string|number|boolean|array|object)$/ : /^(invalid_type|domain|proto)$/;
  return wrong.test(word) ? "invalid_type" : "invalid_value";
}

function adopt(issue: StandardIssue, value: unknown): EnumIssue {
  return { code: codeOf(issue, value), received: excerpt(value), message: cutText(`${issue.message}`, MAX_MESSAGE) };
}

/** Puts a schema's value in place, or its issues in the walk, in the form of an enum's. */
function accept(result: StandardResult, given: unknown, walk: Walker, target: Target, key: PropertyKey): void {
  if (!result.issues) {
    if (result.value !== undefined || Array.isArray(target)) place(target, key, result.value);
    else delete target[key];
    return;
  }
  const issues: readonly StandardIssue[] =
    result.issues.length > 0 ? result.issues : [{ message: "The value is not valid." }];
  for (const issue of issues) {
    if (walk.full) return;
    for (const cause of unwrapIssue(issue)) {
      const keys = keysOf(cause);
      walk.refuse(cause.enumux ? { ...cause.enumux } : adopt(cause, keys.reduce(ownValue, given)), ...keys);
    }
  }
}

/** Keeps a value's place, and gives what to call with its result once the walk has gone elsewhere. */
function reserve(given: unknown, walk: Walker, target: Target, key: PropertyKey): (result: StandardResult) => void {
  const path = walk.path.slice();
  // Until then the given value stands in, which keeps the order of keys and lets a unique list compare.
  place(target, key, given);
  return (result) => {
    const current = walk.path;
    walk.path = path;
    accept(result, given, walk, target, key);
    walk.path = current;
  };
}

/** The spec of another library's schema. */
export function standardSpec(schema: StandardSchema): StandardSpec {
  const standard = schema["~standard"];
  let enums: OwnSpec[] | undefined;
  const enumSpecs = () => (enums ??= zodEnumsIn(schema));
  let holdsEnumRecord: boolean | undefined;

  /** Does for each `zodEnum` what zod cannot: tells telemetry of it, and finds a record's repeated keys. */
  function conclude(zod: ZodPart, given: unknown, result: StandardResult, onEnum: OnEnum | undefined): StandardResult {
    const output = result.issues ? undefined : result.value;
    if (onEnum) tellZodEnums(zod, { given, output, issues: result.issues?.flatMap(unwrapIssue) ?? [] }, onEnum);
    holdsEnumRecord ??= hasEnumRecord(zod);
    const issues = holdsEnumRecord && !result.issues ? repeatedKeys(zod, { given, output }) : [];
    return issues.length > 0 ? { issues } : result;
  }

  function validate(given: unknown, onEnum: OnEnum | undefined): StandardResult | Promise<StandardResult> {
    const result = standard.validate(given);
    if (!isZod(schema) || enumSpecs().length === 0) return result;
    if (isPromise(result)) return result.then((settled) => conclude(schema, given, settled, onEnum));
    return conclude(schema, given, result, onEnum);
  }

  return {
    kind: "foreign",
    foreign: schema,
    enums: () => enumSpecs().flatMap((spec) => sourceOf(spec) ?? []),
    put(given, walk, target, key) {
      const onEnum = walk.listenerHere?.();
      // Only this file makes one, in this copy of enumux or in another.
      let queue = walk.pending as Queue | undefined;
      if (queue?.busy) {
        const finish = reserve(given, walk, target, key);
        queue.defer(() => (walk.full ? undefined : Promise.resolve(validate(given, onEnum)).then(finish)));
        return;
      }
      const result = validate(given, onEnum);
      if (isPromise(result)) {
        queue ??= new Queue();
        walk.pending = queue;
        queue.add(result.then(reserve(given, walk, target, key)));
      } else {
        accept(result, given, walk, target, key);
      }
    },
    schema({ side, target }, root) {
      return nest(jsonSchemaOf(schema, side, undefined, target) ?? {}, target, root);
    },
  };
}
