import type { JsonSchema } from "../standard.ts";
import type { OwnSpec, SchemaContext, Spec } from "./spec.ts";
import { Walk } from "./walk.ts";

/** The default as it is on the wire. A cache may have lost that member, or know it by another name. */
function defaultOf(spec: OwnSpec): unknown {
  const walk = new Walk();
  const value = walk.read(spec, undefined);
  return walk.issues || walk.pending ? undefined : JSON.parse(JSON.stringify(value));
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
  const value = spec.kind === "foreign" || spec.default === undefined ? undefined : defaultOf(spec);
  return value === undefined ? schema : { ...schema, default: value };
}

/** The JSON Schema of what a spec takes or gives. */
export function schemaOf(spec: Spec, context: SchemaContext): JsonSchema {
  const root: JsonSchema = {};
  const schema = partSchema(spec, context, root);
  return { ...schema, ...root };
}
