import type { JsonSchema } from "../standard.ts";
import { isRecord } from "../values.ts";
import type { OwnSpec, SchemaContext, Spec } from "./spec.ts";
import { Walk } from "./walk.ts";

const bigintAsDigits = (_key: string, value: unknown) => (typeof value === "bigint" ? `${value}` : value);

/** The default as it is on the wire. A cache may have lost that member, or know it by another name. */
function defaultOf(spec: OwnSpec): unknown {
  const walk = new Walk();
  const value = walk.read(spec, undefined);
  return walk.issues || walk.pending ? undefined : JSON.parse(JSON.stringify(value, bigintAsDigits));
}

/** The JSON Schema of one part of a schema. What the part adds to `root` ends up at the top of the whole. */
export function partSchema(spec: Spec, context: SchemaContext, root: JsonSchema): JsonSchema {
  const build = () => spec.schema(context, root);
  let schema = context.bare ? context.bare(spec, build) : build();
  if (spec.nullable) {
    const none = context.target === "openapi-3.0" ? { type: "string", nullable: true, enum: [null] } : { type: "null" };
    schema = { anyOf: [schema, none] };
  }
  if (spec.description !== undefined) schema = { ...schema, description: spec.description };
  if (spec.kind === "foreign") {
    // Under `partial()` it is not run on an absent value, so its default does not hold.
    const { default: _, ...withoutDefault } = schema;
    return spec.optional ? withoutDefault : schema;
  }
  const value = spec.default === undefined ? undefined : defaultOf(spec);
  return value === undefined ? schema : { ...schema, default: value };
}

/** The JSON Schema of what a spec takes or gives. */
export function schemaOf(spec: Spec, context: SchemaContext): JsonSchema {
  const root: JsonSchema = {};
  const schema = partSchema(spec, context, root);
  return { ...schema, ...root };
}

/** Keeps a place among the definitions of a whole schema. Gives its `$ref`, and the way to fill it. */
export function addDefinition(root: JsonSchema, target: string): { $ref: string; fill(schema: JsonSchema): void } {
  const keyword = target === "draft-2020-12" ? "$defs" : "definitions";
  const definitions = isRecord(root[keyword]) ? root[keyword] : {};
  const name = `schema${Object.keys(definitions).length + 1}`;
  root[keyword] = definitions;
  definitions[name] = {};
  return {
    $ref: `#/${keyword}/${name}`,
    fill(schema) {
      definitions[name] = schema;
    },
  };
}
