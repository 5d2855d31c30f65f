// Turns shapes into JSON Schema, and takes an object's schema apart into its fields.

import { isDeepStrictEqual } from "node:util";
import { type JsonSchema, jsonSchemaOf, type Leaf, type Node, type Outline, outlineOf } from "../validation/index.ts";
import type { Components } from "./components.ts";
import { adopt } from "./foreign.ts";
import { attempt, isRequired, missingFields } from "./probe.ts";

type Side = "input" | "output";

export interface Field {
  readonly name: string;
  readonly schema: JsonSchema;
  readonly required: boolean;
}

export function objectOf(fields: readonly Field[]): JsonSchema {
  const required = fields.filter((field) => field.required).map(({ name }) => name);
  return {
    type: "object",
    properties: Object.fromEntries(fields.map(({ name, schema }) => [name, schema])),
    ...(required.length > 0 && { required }),
  };
}

/** As much as can be told of a schema with no JSON Schema form. */
function sketch({ list, fields }: Outline, required: readonly unknown[] = []): JsonSchema {
  if (!fields) return list ? { type: "array", items: {} } : {};
  return objectOf(
    Object.entries(fields).map(([name, field]) => ({ name, schema: sketch(field), required: required.includes(name) })),
  );
}

function leafSchema(leaf: Leaf, side: Side, components: Components): JsonSchema {
  if (leaf.spec) {
    const { default: _, ...schema } = jsonSchemaOf(leaf.schema, side, { enumSchema: components.enumSchema }) ?? {};
    // A cache may have lost the member that was its default, or know it by another name now.
    const absent = attempt(leaf, undefined);
    return absent && !absent.issues && absent.value !== undefined ? { ...schema, default: absent.value } : schema;
  }
  const schema = jsonSchemaOf(leaf.schema, side);
  if (schema) return adopt(schema, components);
  const outline = outlineOf(leaf.schema);
  return sketch(outline, outline.fields && missingFields(leaf));
}

export function schemaOf(node: Node, side: Side, components: Components): JsonSchema {
  if (node.kind === "leaf") return leafSchema(node, side, components);
  if (node.kind === "list") return { type: "array", items: schemaOf(node.item, side, components) };
  return objectOf(
    node.fields.map(({ name, node: field }) => {
      const schema = schemaOf(field, side, components);
      return { name, schema, required: isRequired(field, side, schema) };
    }),
  );
}

const isPlainObject = (schema: JsonSchema) =>
  schema.type === "object" && Object.keys(schema).every((keyword) => /^(type|properties|required)$/.test(keyword));

/** Whether `narrow` is a list of names that `wide` has too. */
function isSubset(narrow: JsonSchema, wide: JsonSchema, components: Components): boolean {
  const names = components.resolve(wide);
  if (!("x-enum-varnames" in names) || !Array.isArray(narrow.enum)) return false;
  return narrow.enum.every((name) => (names.enum as unknown[] | undefined)?.includes(name));
}

/** What passes both schemas. It avoids `allOf` where it can, since viewers show that poorly. */
export function both(a: JsonSchema, b: JsonSchema, components: Components): JsonSchema {
  if (isDeepStrictEqual(a, b) || isSubset(b, a, components)) return b;
  if (isSubset(a, b, components)) return a;
  if (!isPlainObject(a) || !isPlainObject(b)) return { allOf: [a, b] };
  return objectOf(fieldsOf({ allOf: [a, b] }, components));
}

/** One field for each name, which passes all the fields of that name. */
export function joinFields(fields: readonly Field[], components: Components, keyOf = (name: string) => name): Field[] {
  const joined = new Map<string, Field>();
  for (const field of fields) {
    const first = joined.get(keyOf(field.name));
    joined.set(keyOf(field.name), {
      name: (first ?? field).name,
      schema: first ? both(first.schema, field.schema, components) : field.schema,
      required: field.required || !!first?.required,
    });
  }
  return [...joined.values()];
}

/** The fields of any of these alternatives. One is required only if they all require it. */
function eitherFields(alternatives: readonly Field[][]): Field[] {
  const all = alternatives.flat();
  return Array.from(new Set(all.map(({ name }) => name)), (name) => {
    const found = all.filter((field) => field.name === name);
    const schemas = found
      .map(({ schema }) => schema)
      .filter((schema, i, others) => others.findIndex((other) => isDeepStrictEqual(schema, other)) === i);
    return {
      name,
      schema: schemas.length > 1 ? { anyOf: schemas } : (schemas[0] as JsonSchema),
      required: found.length === alternatives.length && found.every(({ required }) => required),
    };
  });
}

/** The named fields of an object's schema, through references, intersections and unions. */
export function fieldsOf(schema: JsonSchema, components: Components, within: readonly unknown[] = []): Field[] {
  if (schema.$ref && within.includes(schema.$ref)) return [];
  const { properties = {}, required = [], allOf = [], anyOf, oneOf } = components.resolve(schema);
  const inner = (part: JsonSchema) => fieldsOf(part, components, [...within, schema.$ref]);
  const own = Object.entries(properties as Record<string, JsonSchema | boolean>).map(([name, field]) => ({
    name,
    schema: typeof field === "object" ? field : field ? {} : { not: {} },
    required: (required as string[]).includes(name),
  }));
  const alternatives = ((anyOf ?? oneOf ?? []) as JsonSchema[]).filter(({ type }) => type !== "null");
  return joinFields(
    [...own, ...(allOf as JsonSchema[]).flatMap(inner), ...eitherFields(alternatives.map(inner))],
    components,
  );
}
