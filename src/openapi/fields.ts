// Takes an object's schema apart into its fields, as parameters and forms list them, and joins those of stacked validators.

import { isDeepStrictEqual } from "node:util";
import type { JsonSchema } from "../schema/index.ts";
import type { Components } from "./components.ts";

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

/** Whether a schema says nothing but which fields an object has. */
const isOnlyFields = (schema: JsonSchema) =>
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
  if (!isOnlyFields(a) || !isOnlyFields(b)) return { allOf: [a, b] };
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

const alternativesOf = ({ anyOf, oneOf }: JsonSchema) =>
  ((anyOf ?? oneOf ?? []) as JsonSchema[]).filter(({ type }) => type !== "null");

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
  const resolved = components.resolve(schema);
  const { properties = {}, required = [], allOf = [], discriminator } = resolved;
  const inner = (part: JsonSchema) => fieldsOf(part, components, [...within, schema.$ref]);
  const own = Object.entries(properties as Record<string, JsonSchema | boolean>).map(([name, field]) => ({
    name,
    schema: typeof field === "object" ? field : field ? {} : { not: {} },
    required: (required as string[]).includes(name),
  }));
  // Variants state their tag once, as the enum, and again in each branch.
  const isStated = ({ name }: Field) => !!discriminator && own.some((field) => field.name === name);
  const either = eitherFields(alternativesOf(resolved).map(inner)).filter((field) => !isStated(field));
  return joinFields([...own, ...(allOf as JsonSchema[]).flatMap(inner), ...either], components);
}

/** The branches of a union, or else the schema itself. That it may be `null` makes no union. */
export function branchesOf(schema: JsonSchema, components: Components): JsonSchema[] {
  const branches = alternativesOf(components.resolve(schema));
  const [only, second] = branches;
  if (!only) return [schema];
  return second || only.$ref ? branches : branchesOf(only, components);
}
