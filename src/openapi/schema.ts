// Turns shapes into JSON Schema, and takes an object's schema apart into its fields.

import { isDeepStrictEqual } from "node:util";
import {
  schemaOf as fieldSchemaOf,
  type JsonSchema,
  MAX_ITEMS,
  type ObjectSpec,
  requiredFields,
  type Spec,
  type StandardSchema,
  type VariantsSpec,
} from "../schema/index.ts";
import { type Outline, outlineOf, outlinesIn } from "../validation/index.ts";
import type { Components } from "./components.ts";
import { enumSchema, variantsSchema } from "./enums.ts";
import { standardSchemaOf } from "./standard-schema.ts";
import { sideOf, type View } from "./uses.ts";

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
function sketch(
  outline: Outline,
  components: Components,
  required: readonly unknown[] = [],
  isRoot = true,
): JsonSchema {
  const opaque = (schema: JsonSchema) => components.mark(schema, { kind: "opaque" });
  const { list, keys, text } = outline;
  const holdsItself = [...(keys?.fields.values() ?? [])].some((field) => outlinesIn(field).includes(outline));
  if (!keys || list !== false || text !== "none" || (holdsItself && !isRoot)) {
    return opaque(list ? { type: "array", items: opaque({}) } : {});
  }
  const fields = Array.from(keys.fields, ([name, field]) => ({
    name,
    schema: sketch(field, components, [], false),
    required: required.includes(name),
  }));
  return opaque(objectOf(fields));
}

function adoptedSchema(standard: StandardSchema, writing: Writing): JsonSchema {
  const { view, components } = writing;
  const schema = standardSchemaOf(standard, {
    side: sideOf(view),
    encode: view === "encoded",
    components,
    enumSchema: (spec) => write(spec, writing),
  });
  if (schema) return schema;
  const outline = outlineOf(standard);
  return sketch(outline, components, outline.known && outline.keys ? requiredFields(standard) : []);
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

export type NamedSpec = (ObjectSpec | VariantsSpec) & { readonly name: string };

export const isNamed = (spec: Spec): spec is NamedSpec =>
  (spec.kind === "object" || spec.kind === "variants") && spec.name !== undefined;

/**
 * How a request's limits on the size of lists and maps are written. A component that responses share has the default
 * limit in an extension, since a response may be longer.
 */
export type Limits = "keywords" | "extension" | "none";

interface Writing {
  readonly view: View;
  readonly limits: Limits;
  readonly components: Components;
  /** The named shape that is being written out, and the name of its component. */
  readonly defined?: { readonly spec: Spec; readonly name: string };
}

function withLimits(schema: JsonSchema, { view, limits }: Writing): JsonSchema {
  if (view === "input" && limits === "keywords") return schema;
  const { minItems: _, maxItems, maxProperties, ...unlimited } = schema;
  const isNoted = limits === "extension" && (maxItems ?? maxProperties) === MAX_ITEMS;
  return isNoted ? { ...unlimited, "x-request-limit": MAX_ITEMS } : unlimited;
}

function namedSchema(spec: NamedSpec, { view, components }: Writing): JsonSchema {
  return components.referToShape(spec.name, view, (name, isShared) =>
    // The two sides of a shared component say the same, but only the request's has the limits and the fallbacks.
    definitionOf(spec, isShared ? "input" : view, isShared ? "extension" : "keywords", components, name),
  );
}

/** One part of a shape as it stands in the document. `own` gives what it would be in a schema by itself. */
function partSchema(spec: Spec, own: () => JsonSchema, writing: Writing): JsonSchema {
  const { view, components, defined } = writing;
  const side = sideOf(view);
  if (isNamed(spec) && spec !== defined?.spec) return namedSchema(spec, writing);
  switch (spec.kind) {
    case "enum":
      return enumSchema(spec, side, components);
    case "object":
      return withLostDefaults(spec, own());
    case "variants": {
      const prefix = spec === defined?.spec ? defined.name : spec.source.typeName;
      return variantsSchema(spec, own().oneOf as JsonSchema[], prefix, side, components);
    }
    case "string": {
      const schema = own();
      const { pattern } = spec;
      return pattern && !schema.pattern ? components.mark(schema, { kind: "pattern", pattern }) : schema;
    }
    case "lazy":
      return write(spec.target(), writing);
    case "foreign":
      return adoptedSchema(spec.foreign, writing);
    case "list":
    case "record":
      return withLimits(own(), writing);
    default:
      return own();
  }
}

function write(spec: Spec, writing: Writing): JsonSchema {
  const bare = (part: Spec, own: () => JsonSchema) => partSchema(part, own, writing);
  return fieldSchemaOf(spec, { side: sideOf(writing.view), target: "draft-2020-12", bare });
}

export const schemaOf = (spec: Spec, view: View, components: Components): JsonSchema =>
  write(spec, { view, limits: "keywords", components });

/** What the component of a named shape holds. `null` and a default are written where the shape is used. */
export function definitionOf(
  named: NamedSpec,
  view: View,
  limits: Limits,
  components: Components,
  name = named.name,
): JsonSchema {
  const spec = { ...named, nullable: false, default: undefined };
  return write(spec, { view, limits, components, defined: { spec, name } });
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
