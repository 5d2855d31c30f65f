// A path, a query, a header and a form hold text, which can say less than JSON can.

import { isDeepStrictEqual } from "node:util";
import { isRecord, type JsonSchema, MAX_ITEMS } from "../schema/index.ts";
import type { Components } from "./components.ts";
import type { Field } from "./fields.ts";

/** Text has no `null`. Without it, a viewer also shows a nullable enum as a drop-down. */
function withoutNull(schema: JsonSchema): JsonSchema {
  const { anyOf, ...own } = schema;
  if (own.default === null) delete own.default;
  if (Array.isArray(own.enum) && own.enum.length > 1) own.enum = own.enum.filter((value) => value !== null);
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

const MAX_WRITTEN_OUT = 2;

const UNIONS = ["anyOf", "oneOf", "allOf"] as const;

/** The JSON types that a schema or its parts name. None if it says nothing of them. */
function typesOf(schema: JsonSchema, components: Components, within: readonly unknown[] = []): unknown[] {
  if (schema.$ref && within.includes(schema.$ref)) return [];
  const { type, anyOf, oneOf, allOf = [] } = components.resolve(schema);
  const parts = (anyOf ?? oneOf ?? allOf) as JsonSchema[];
  return type ? [type].flat() : parts.flatMap((part) => typesOf(part, components, [...within, schema.$ref]));
}

/** Whether a value may be an object, or a list of objects or lists. Text writes those with brackets. */
export function isNested(schema: JsonSchema, components: Components): boolean {
  const { items, prefixItems } = components.resolve(schema);
  const itemTypes = [items, prefixItems]
    .flat()
    .filter(isRecord)
    .flatMap((item) => typesOf(item, components));
  return [...typesOf(schema, components), ...itemTypes].includes("object") || itemTypes.includes("array");
}

/** Whether a value is a file, or a list of them. */
export function isFile(schema: JsonSchema, components: Components): boolean {
  const { format, items, anyOf } = components.resolve(schema);
  const parts = [items, anyOf].flat().filter(isRecord);
  return format === "binary" || parts.some((part) => part.format === "binary");
}

/** Where a schema stands within another: under a property's name, as a list's item, or as a branch of the same value. */
export type Step = { readonly key: string | undefined; readonly required: boolean } | "item" | "branch";

/**
 * A schema with each schema directly within it changed. A component is written out in place if that changes it.
 * `within` has the components on the way here. Shapes that all refer to one another have countless paths, so a
 * component is left as it is inside itself, and inside `MAX_WRITTEN_OUT` others.
 */
export function mapParts(
  schema: JsonSchema,
  components: Components,
  within: readonly unknown[],
  change: (part: JsonSchema, step: Step, within: readonly unknown[]) => JsonSchema,
): JsonSchema {
  if (schema.$ref && (within.includes(schema.$ref) || within.length >= MAX_WRITTEN_OUT)) return schema;
  const path = schema.$ref ? [...within, schema.$ref] : within;
  const before = components.resolve(schema);
  const after = { ...before };
  const inner = (part: unknown, step: Step) => (isRecord(part) ? change(part, step, path) : part);
  const { properties, additionalProperties, items, required = [] } = before;
  if (isRecord(properties)) {
    const isRequired = (key: string) => (required as string[]).includes(key);
    after.properties = Object.fromEntries(
      Object.entries(properties).map(([key, part]) => [key, inner(part, { key, required: isRequired(key) })]),
    );
  }
  if (additionalProperties)
    after.additionalProperties = inner(additionalProperties, { key: undefined, required: true });
  if (items) after.items = inner(items, "item");
  for (const keyword of UNIONS) {
    const parts = before[keyword];
    if (Array.isArray(parts)) after[keyword] = parts.map((part) => inner(part, "branch"));
  }
  if (isDeepStrictEqual(after, before)) return schema;
  // A discriminator maps each tag to a component, which a changed branch no longer is.
  if (!isDeepStrictEqual(after.oneOf, before.oneOf)) delete after.discriminator;
  return after;
}

/** Whether a value that is absent becomes something other than an empty list or object. */
function hasFilledDefault(schema: JsonSchema, components: Components): boolean {
  const fallback = components.resolve(schema).default;
  return (
    fallback !== undefined && fallback !== null && (typeof fallback !== "object" || Object.keys(fallback).length > 0)
  );
}

/**
 * An empty list or object is written as nothing, and so arrives as absent. It is ruled out where it would then be
 * rejected, or be replaced by a default: `mustArrive` says so of the place that the schema stands in.
 */
function limitsOf(schema: JsonSchema, mustArrive: boolean, components: Components): JsonSchema {
  const { minItems, maxItems, items, default: fallback } = components.resolve(schema);
  const isReplaced = hasFilledDefault(schema, components);
  if (!isList(schema, components)) return isReplaced && isRecord(fallback) ? { minProperties: 1 } : {};
  const mayBeEmpty = !mustArrive && !isReplaced;
  // An enum's list states its own limit, or has none.
  const ofEnum = isRecord(items) && "x-enum-descriptions" in components.resolve(items);
  return {
    ...(!minItems && !mayBeEmpty && { minItems: 1 }),
    ...(maxItems === undefined && !!items && !ofEnum && { maxItems: MAX_ITEMS }),
  };
}

function textSchema(
  given: JsonSchema,
  mustArrive: boolean,
  components: Components,
  within: readonly unknown[],
): JsonSchema {
  const schema = mapParts(withoutNull(given), components, within, (part, step, inner) => {
    // The parts of an intersection share one length, which is stated once, outside them.
    if (step === "branch" && isList(given, components)) return part;
    const isNeeded = typeof step === "object" ? step.required : step === "item" || mustArrive;
    return textSchema(part, isNeeded || hasFilledDefault(given, components), components, inner);
  });
  return { ...schema, ...limitsOf(schema, mustArrive, components) };
}

/** A field as text can give it. If its value is written as JSON, only the field itself is limited. */
export function asText(field: Field, components: Components, asJson = false): Field {
  const { schema, required } = field;
  if (!asJson) return { ...field, schema: textSchema(schema, required, components, []) };
  const own = withoutNull(schema);
  return { ...field, schema: isList(own, components) ? { ...own, ...limitsOf(own, required, components) } : own };
}
