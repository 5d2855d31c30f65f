import { wrongType } from "../issue.ts";
import type { JsonSchema } from "../standard.ts";
import { isRecord, ownValue } from "../values.ts";
import { isRequired } from "./required.ts";
import type { ObjectSpec } from "./spec.ts";
import { partSchema } from "./to-json-schema.ts";

/** The spec of an object with these fields. Any other key is dropped. */
export function objectSpec(fields: ObjectSpec["fields"]): ObjectSpec {
  return {
    kind: "object",
    fields,
    read(value, walk) {
      if (!isRecord(value)) return walk.refuse(wrongType("an object", value));
      const values = {};
      for (const { name, spec } of fields) walk.put(spec, ownValue(value, name), values, name);
      return values;
    },
    schema(context, root) {
      const properties: Record<string, JsonSchema> = {};
      const required: string[] = [];
      for (const { name, spec } of fields) {
        properties[name] = partSchema(spec, context, root);
        if (isRequired(spec, context.side)) required.push(name);
      }
      return required.length > 0 ? { type: "object", properties, required } : { type: "object", properties };
    },
  };
}
