import { wrongType } from "../issue.ts";
import { isRecord } from "../options.ts";
import type { JsonSchema } from "../standard.ts";
import type { ForeignSpec, ObjectSpec, SchemaContext } from "./spec.ts";
import { isRequired, partSchema } from "./to-json-schema.ts";
import { Walk } from "./walk.ts";

/** A property that a value has itself. What it inherits, such as `constructor`, was not sent by anyone. */
export function ownValue(container: unknown, key: PropertyKey): unknown {
  if (typeof container !== "object" || container === null || !Object.hasOwn(container, key)) return undefined;
  return (container as Record<PropertyKey, unknown>)[key];
}

/** Standard Schema cannot be asked whether a value may be absent, so the schema is tried on none. */
function needsValue(spec: ForeignSpec, side: SchemaContext["side"]): boolean {
  const walk = new Walk();
  const values: unknown[] = [];
  try {
    walk.put(spec, undefined, values, 0);
  } catch {
    return true;
  }
  if (walk.issues || walk.pending) return true;
  return side === "output" && values[0] !== undefined;
}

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
        const schema = partSchema(spec, context, root);
        properties[name] = schema;
        const needed =
          spec.kind === "foreign"
            ? (context.isRequired?.(spec, schema) ?? needsValue(spec, context.side))
            : isRequired(spec, context.side);
        if (needed) required.push(name);
      }
      return required.length > 0 ? { type: "object", properties, required } : { type: "object", properties };
    },
  };
}
