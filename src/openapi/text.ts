// A path, a query, a header and a form hold text, which can say less than JSON can.

import { isRecord, type JsonSchema, MAX_ITEMS } from "../schema/index.ts";
import type { Components } from "./components.ts";
import type { Field } from "./schema.ts";

/** Text has no `null`. Without it, a viewer also shows a nullable enum as a drop-down. */
function withoutNull(schema: JsonSchema): JsonSchema {
  const { anyOf, ...own } = schema;
  if (own.default === null) delete own.default;
  if (Array.isArray(own.enum) && own.enum.length > 1) own.enum = own.enum.filter((value) => value !== null);
  if (isRecord(own.items)) own.items = withoutNull(own.items);
  if (Array.isArray(own.type) && own.type.length > 1) {
    const types = own.type.filter((type) => type !== "null");
    own.type = types.length > 1 ? types : types[0];
  }
  if (!Array.isArray(anyOf)) return own;
  const rest = anyOf.filter(({ type }) => type !== "null").map(withoutNull);
  return rest.length === 1 ? { ...rest[0], ...own } : { ...own, anyOf: rest.length ? rest : anyOf };
}

export function isList(schema: JsonSchema, components: Components): boolean {
  const { type, allOf } = components.resolve(schema);
  return type === "array" || (Array.isArray(allOf) && allOf.some((part) => components.resolve(part).type === "array"));
}

/** A field as text can give it. */
export function asText(field: Field, components: Components): Field {
  const schema = withoutNull(field.schema);
  if (!isList(schema, components)) return { ...field, schema };
  const { minItems, maxItems, items } = components.resolve(schema);
  // An empty list is written as nothing, which is to be absent.
  if (field.required && !minItems) schema.minItems = 1;
  // An enum's list states its own limit, or has none.
  const ofEnum = isRecord(items) && "x-enum-varnames" in components.resolve(items);
  if (maxItems === undefined && items && !ofEnum) schema.maxItems = MAX_ITEMS;
  return { ...field, schema };
}
