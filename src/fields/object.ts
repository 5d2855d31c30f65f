import {
  Field,
  fail,
  type Input,
  type ObjectSpec,
  type Output,
  type Sendable,
  type StandardSchema,
  toSpec,
} from "../schema/index.ts";
import { checkFieldOptions, type FieldOptions } from "./options.ts";

/** An enum, a field, another Standard Schema, an object of shapes, or `[shape]` for a list. */
export type FieldShape = StandardSchema | readonly FieldShape[] | Fields;

/** Shapes by name. */
export type Fields = { readonly [name: string]: FieldShape };

/** The spec of fields by name, which is all that `where` takes. */
export function toObjectSpec(shape: unknown, where: string): ObjectSpec {
  const spec = toSpec(shape, where);
  if (spec.kind !== "object" || spec.optional || spec.nullable || spec.default !== undefined) {
    fail(`${where} takes fields by name, such as { id: integer() }. Any other shape can be one of those fields.`);
  }
  return spec;
}

/** An object with these fields, which can be made optional, nullable or a list. Any other key is dropped. */
export function object<const S extends Fields>(
  shape: S,
  options: FieldOptions = {},
): Field<Output<S>, Input<S>, Sendable<S>> {
  checkFieldOptions("object", options);
  return new Field({ ...toObjectSpec(shape, "object"), description: options.description });
}
