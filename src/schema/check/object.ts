import { type EnumIssue, excerpt, show, wrongType } from "../issue.ts";
import { MAX_ALLOWED } from "../limits.ts";
import { nearest, toSpellings } from "../members/suggest.ts";
import type { JsonSchema } from "../standard.ts";
import { isRecord, ownValue } from "../values.ts";
import { withCompiledRead } from "./request-rules.ts";
import { isRequired } from "./required.ts";
import type { ObjectSpec, Walker } from "./spec.ts";
import { partSchema } from "./to-json-schema.ts";

/** The issue for a key that is not among a strict object's field names. */
export function unknownKey(names: readonly string[], key: string): EnumIssue {
  const suggestion = nearest(key.toLowerCase(), toSpellings(names.map((name) => [name, name])));
  return {
    code: "invalid_value",
    received: excerpt(key),
    suggestion,
    allowed: names.slice(0, MAX_ALLOWED),
    allowedCount: names.length > MAX_ALLOWED ? names.length : undefined,
    message: `${show(key)} is not a known field.${suggestion ? ` Did you mean "${suggestion}"?` : ""}`,
  };
}

/** Checks an object's fields, and puts their values in `values`. A variant also has the key `tag`, which is read already. */
export function readFields(
  { fields, strict }: ObjectSpec,
  value: Record<string, unknown>,
  values: Record<string, unknown>,
  walk: Walker,
  tag?: string,
): void {
  for (const { name, spec } of fields) walk.put(spec, ownValue(value, name), values, name);
  if (!strict) return;
  const names = [...(tag === undefined ? [] : [tag]), ...fields.map(({ name }) => name)];
  for (const key of Object.keys(value)) {
    if (walk.full) return;
    // JSON has no `undefined`. In code it is a key that is left out.
    if (value[key] === undefined || names.includes(key)) continue;
    walk.refuse(unknownKey(names, key), `${excerpt(key)}`);
  }
}

/** The spec of an object with these fields. Any other key is dropped, unless it is strict. */
export function objectSpec(
  fields: ObjectSpec["fields"],
  options?: Pick<ObjectSpec, "name" | "strict" | "description">,
): ObjectSpec {
  const spec: ObjectSpec = {
    kind: "object",
    fields,
    ...options,
    read(value, walk) {
      if (!isRecord(value)) return walk.refuse(wrongType("an object", value));
      const values = {};
      readFields(spec, value, values, walk);
      return values;
    },
    schema(context, root) {
      const properties = Object.fromEntries(fields.map((field) => [field.name, partSchema(field.spec, context, root)]));
      const required = fields.filter((field) => isRequired(field.spec, context.side)).map(({ name }) => name);
      const schema: JsonSchema = { type: "object", properties };
      if (required.length > 0) schema.required = required;
      if (spec.strict && context.side === "input") schema.additionalProperties = false;
      return schema;
    },
  };
  return withCompiledRead(spec);
}
