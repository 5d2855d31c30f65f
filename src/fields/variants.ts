import {
  type AnyEnum,
  enumSpec,
  Field,
  type Flat,
  fail,
  type Input,
  isEnum,
  isKeyed,
  isRecord,
  type JsonSchema,
  type ObjectSpec,
  type Output,
  ownValue,
  partSchema,
  readFields,
  reject,
  type Sendable,
  show,
  type VariantsSpec,
  withCompiledRead,
  wrongType,
} from "../schema/index.ts";
import { type Fields, toObjectSpec } from "./object.ts";
import { checkFieldOptions, NAME, type NamedOptions } from "./options.ts";

/** The fields of one variant: by name, or as `object()` of them. */
type Variant = Fields | Field<object, object>;

type Tagged<Tag extends string, Name, Value> = Flat<{ [Key in Tag]: Name extends number ? `${Name}` : Name } & Value>;

type Union<Tag extends string, Values> = { [Name in keyof Values]: Tagged<Tag, Name, Values[Name]> }[keyof Values];

function readVariants(tag: string, source: AnyEnum, shapes: unknown): Map<string, ObjectSpec> {
  const where = `variants(${source.typeName})`;
  if (!isKeyed(shapes)) reject(where, shapes, "an object with a shape for each member");
  const extra = Object.keys(shapes).find((name) => !source.is(name));
  if (extra !== undefined) fail(`${where} has a shape for no member. ${source.table.issue(extra).message}`);
  const missing = source.names.filter((name) => !Object.hasOwn(shapes, name));
  if (missing.length > 0) {
    fail(`${where} has no shape for ${missing.map(show).join(", ")}. Give {} to a member with no fields.`);
  }
  const specs = new Map<string, ObjectSpec>();
  for (const name of source.names) {
    const spec = toObjectSpec(shapes[name], `${where}.${name}`);
    if (spec.fields.some((field) => field.name === tag)) {
      fail(`${where}.${name} declares ${show(tag)}, which is the tag. Leave it out: every variant has it.`);
    }
    // With its tag it is another shape than the object that it was made from, so it does not keep that name.
    specs.set(name, { ...spec, name: undefined });
  }
  return specs;
}

/** A variant's schema, with the one name that its tag holds. */
function withTag(tag: string, name: string, schema: JsonSchema, target: string): JsonSchema {
  // OpenAPI 3.0 has no `const`.
  const only = target === "openapi-3.0" ? { type: "string", enum: [name] } : { type: "string", const: name };
  const properties = isRecord(schema.properties) ? schema.properties : {};
  const required = Array.isArray(schema.required) ? schema.required : [];
  return { ...schema, properties: { [tag]: only, ...properties }, required: [tag, ...required] };
}

/** A union of objects, told apart by the field `tag`, which holds a member's name. Each member needs a shape. */
export function variants<
  const Tag extends string,
  E extends AnyEnum,
  const Shapes extends { readonly [Name in E["names"][number]]: Variant },
>(
  tag: Tag,
  source: E,
  shapes: Shapes & {
    readonly [Name in keyof Shapes as `${Name & (string | number)}` extends E["names"][number] ? never : Name]: never;
  },
  options: NamedOptions = {},
): Field<
  Union<Tag, { [Name in keyof Shapes]: Output<Shapes[Name]> }>,
  Union<Tag, { [Name in keyof Shapes]: Input<Shapes[Name]> }>,
  Union<Tag, { [Name in keyof Shapes]: Sendable<Shapes[Name]> }>
> {
  if (typeof tag !== "string" || tag === "" || tag === "__proto__") reject("variants", tag, "a name for the tag");
  if (!isEnum(source) || source.kind !== "enum") {
    fail("variants takes the tag, an enum from defineEnum(), and the shapes. Flags and caches cannot be its enum.");
  }
  checkFieldOptions("variants", options, { name: NAME });
  const specs = readVariants(tag, source, shapes);
  const tagSpec = enumSpec(source);
  const spec: VariantsSpec = {
    kind: "variants",
    description: options.description,
    name: options.name,
    tag,
    source,
    variants: specs,
    read(value, walk) {
      if (!isRecord(value)) return walk.refuse(wrongType("an object", value));
      const values: Record<string, unknown> = {};
      walk.put(tagSpec, ownValue(value, tag), values, tag);
      const chosen = ownValue(values, tag);
      const variant = typeof chosen === "string" ? specs.get(chosen) : undefined;
      if (!variant) return undefined;
      readFields(variant, value, values, walk, tag);
      return values;
    },
    schema: (context, root) => ({
      oneOf: Array.from(specs, ([name, variant]) =>
        withTag(tag, name, partSchema(variant, context, root), context.target),
      ),
    }),
  };
  return new Field(withCompiledRead(spec));
}
