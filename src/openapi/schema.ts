// Turns shapes into the JSON Schema of the document.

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
import { type Outline, outlineOfSchema, outlinesIn } from "../validation/index.ts";
import type { Components } from "./components.ts";
import { enumSchema, variantsSchema } from "./enums.ts";
import { objectOf } from "./fields.ts";
import { standardSchemaOf } from "./standard-schema.ts";
import { sideOf, type View } from "./uses.ts";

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
  const outline = outlineOfSchema(standard);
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
