// Turns shapes into JSON Schema, and takes an object's schema apart into its fields.

import { isDeepStrictEqual } from "node:util";
import { schemaWithDates } from "../response-filter/index.ts";
import {
  schemaOf as fieldSchemaOf,
  type JsonSchema,
  jsonSchemaOf,
  type ObjectSpec,
  requiredFields,
  type Side,
  type Spec,
  type StandardSchema,
} from "../schema/index.ts";
import { type Outline, outlineOf } from "../validation/index.ts";
import type { Components } from "./components.ts";
import { enumSchema, variantsSchema } from "./enums.ts";
import { adopt } from "./standard-schema.ts";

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

function foreignSchema(foreign: StandardSchema, side: Side, components: Components): JsonSchema {
  const schema = (side === "output" && schemaWithDates(foreign)) || jsonSchemaOf(foreign, side);
  if (schema) return adopt(schema, components);
  const outline = outlineOf(foreign);
  return sketch(outline, outline.fields && requiredFields(foreign));
}

/** A cache may have lost the member that was a field's default, and then a request has to give that field. */
function withLostDefaults({ fields }: ObjectSpec, schema: JsonSchema): JsonSchema {
  const { properties, required = [] } = schema as { properties: Record<string, JsonSchema>; required?: string[] };
  const needed = fields.filter(
    ({ name, spec }) =>
      required.includes(name) || (spec.default !== undefined && properties[name]?.default === undefined),
  );
  return needed.length ? { ...schema, required: needed.map(({ name }) => name) } : schema;
}

/** One part of a shape as it stands in the document. `own` gives what it would be in a schema by itself. */
function partSchema(spec: Spec, own: () => JsonSchema, side: Side, components: Components): JsonSchema {
  switch (spec.kind) {
    case "enum":
      return enumSchema(spec, side, components);
    case "object":
      return withLostDefaults(spec, own());
    case "variants":
      return variantsSchema(spec, own().oneOf as JsonSchema[], side, components);
    case "foreign":
      return foreignSchema(spec.foreign, side, components);
    case "list":
      // The limits on a list's length are for requests.
      return side === "output" ? { ...own(), minItems: undefined, maxItems: undefined } : own();
    default:
      return own();
  }
}

export function schemaOf(spec: Spec, side: Side, components: Components): JsonSchema {
  return fieldSchemaOf(spec, {
    side,
    target: "draft-2020-12",
    bare: (part, own) => partSchema(part, own, side, components),
  });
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
