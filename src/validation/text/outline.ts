// Text does not say whether `s=a` is one value or a list of one, or whether `1` is a number, so the declaration must.
// Standard Schema has no call for that. The answer comes from a schema's JSON Schema or, failing that, from the plain
// data that Valibot and zod Mini schemas are made of.

import { type JsonSchema, jsonSchemaOf, type StandardSchema, targetOf } from "../../schema/index.ts";

/** As much of a schema's form as it takes to read text for it. */
export interface Outline {
  /** `undefined` if it takes both a list and one value, or does not say. */
  readonly list: boolean | undefined;
  readonly maxItems?: number;
  /** The JSON types that it takes, or that its items have if it is a list. `undefined` if it does not say. */
  readonly types?: readonly string[];
  /** The properties of an object. */
  readonly fields?: Readonly<Record<string, Outline>>;
  /** What an object does with other keys, if it does not just drop them. */
  readonly others?: "kept" | "refused";
}

const UNKNOWN: Outline = { list: undefined };

const mapValues = <T>(record: object, change: (value: T) => Outline) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));

const typesOfAll = (parts: Outline[]) =>
  parts.length > 0 && parts.every((part) => part.types) ? parts.flatMap((part) => part.types ?? []) : undefined;

/** One outline for several alternatives, or for the parts of an intersection. */
function merge(parts: Outline[]): Outline {
  const [first = UNKNOWN] = parts;
  const objects = parts.map((part) => part.fields).filter((fields) => fields !== undefined);
  const fields: Record<string, Outline> = Object.assign({}, ...objects);
  for (const [name, field] of Object.entries(fields)) {
    fields[name] = { ...field, types: typesOfAll(objects.flatMap((object) => object[name] ?? [])) };
  }
  return {
    ...first,
    list: parts.every((part) => part.list === first.list) ? first.list : undefined,
    types: typesOfAll(parts),
    fields: objects.length ? fields : undefined,
  };
}

/** The JSON types that a schema names, or else those of the values that it lists. */
function typesIn(schema: JsonSchema): string[] {
  if (schema.type)
    return [schema.type]
      .flat()
      .map(String)
      .filter((name) => name !== "null");
  const values = "const" in schema ? [schema.const] : [schema.enum ?? []].flat();
  return values.filter((value) => value !== null).map((value) => typeof value);
}

function fromJsonSchema(schema: JsonSchema, root: JsonSchema, depth: number): Outline {
  const { $ref, anyOf, oneOf, allOf, type, properties, additionalProperties, items, maxItems } = schema;
  const next = (part: JsonSchema) =>
    depth < 8 && typeof part === "object" ? fromJsonSchema(part, root, depth + 1) : UNKNOWN;
  if (typeof $ref === "string") return next(targetOf(root, $ref) as JsonSchema);
  const parts = (anyOf ?? oneOf ?? allOf) as JsonSchema[] | undefined;
  if (parts && !type) return merge(parts.filter((part) => part.type !== "null").map(next));
  const types = typesIn(schema);
  const scalar = types.some((name) => name !== "array") || "enum" in schema || "const" in schema;
  return {
    list: types.includes("array") === scalar ? undefined : !scalar,
    maxItems: maxItems as number | undefined,
    types: typesOfAll(
      types.map((name) => (name === "array" ? next(items as JsonSchema) : { ...UNKNOWN, types: [name] })),
    ),
    fields: properties ? mapValues(properties, next) : undefined,
    others: additionalProperties === undefined ? undefined : additionalProperties ? "kept" : "refused",
  };
}

function fromDefinition(schema: object): Outline {
  const definition = ((schema as { def?: object }).def ?? schema) as Record<string, unknown>;
  const { type, wrapped, innerType, in: input, entries, shape, rest, catchall, item, element } = definition;
  // The values of a literal, a picklist or an enum, or the alternatives of a union.
  const choices = [definition.literal ?? definition.values ?? definition.options ?? []].flat();
  if (type === "union") return { ...UNKNOWN, types: typesOfAll(choices.map(fromDefinition)) };
  if (/^(literal|picklist|enum)$/.test(`${type}`) && choices.length > 0) {
    return { list: false, types: typesIn({ enum: choices }) };
  }
  const inner = wrapped ?? innerType ?? input;
  if (typeof type !== "string" || /variant|intersect|lazy|custom|any|unknown|transform/.test(type)) return UNKNOWN;
  if (inner) return fromDefinition(inner);
  if (/array|tuple/.test(type)) return { list: true, types: fromDefinition(item ?? element ?? {}).types };
  if (!type.endsWith("object") && type !== "object_with_rest") return { list: false, types: [type] };
  return {
    list: false,
    fields: mapValues(entries ?? shape ?? {}, fromDefinition),
    others: type === "strict_object" ? "refused" : type === "loose_object" || rest || catchall ? "kept" : undefined,
  };
}

export function outlineOf(schema: StandardSchema): Outline {
  const json = jsonSchemaOf(schema, "input");
  return json ? fromJsonSchema(json, json, 0) : fromDefinition(schema);
}
