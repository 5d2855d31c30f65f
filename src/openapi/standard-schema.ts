// Another library's JSON Schema is a document of its own, whose `$ref`s start from its root. Inside ours they would
// point at nothing, so whatever they refer to becomes a component.

import { sentSchemaOf } from "../response-filter/index.ts";
import {
  ENUM_MARK,
  EnumMarks,
  isRecord,
  type JsonSchema,
  jsonSchemaOf,
  type Side,
  type Spec,
  type StandardSchema,
  stepsOf,
  targetOf,
} from "../schema/index.ts";
import type { Components } from "./components.ts";
import { stringify } from "./stringify.ts";

// Only these keywords hold schemas. Anywhere else, in a `default` say, a "$ref" is just data.
const HOLDS_SCHEMAS =
  /^((all|any|one)Of|not|if|then|else|(prefixI|unevaluatedI|i)tems|contains|(additional|unevaluated)Properties|propertyNames|contentSchema)$/;
const HOLDS_NAMED_SCHEMAS = /^(properties|patternProperties|dependentSchemas)$/;
const ONLY_AT_HOME = /^(\$schema|\$id|\$anchor|\$defs|definitions)$/;

/** What a `zodEnum` writes for itself. Its other keywords come from the zod schemas around it. */
const OF_AN_ENUM = new Set([ENUM_MARK, "type", "enum", "not", "items", "minItems", "maxItems", "uniqueItems"]);

/** Gives the document's own schema for a part that is a `zodEnum`. */
type EnumOf = (part: JsonSchema) => JsonSchema | undefined;

/** A copy with each `$ref` and each `zodEnum` replaced, and without the keywords of a stand-alone schema. */
function rewrite(schema: unknown, change: (ref: string) => string | undefined, enumOf: EnumOf): unknown {
  const inner = (part: unknown) => rewrite(part, change, enumOf);
  if (Array.isArray(schema)) return schema.map(inner);
  if (!isRecord(schema)) return schema;
  const ofEnum = enumOf(schema);
  const entries = Object.entries(schema).flatMap(([keyword, value]) => {
    if (ONLY_AT_HOME.test(keyword) || (ofEnum && OF_AN_ENUM.has(keyword))) return [];
    if (keyword === "$ref") return [[keyword, change(`${value}`)]];
    if (HOLDS_SCHEMAS.test(keyword)) return [[keyword, inner(value)]];
    if (!HOLDS_NAMED_SCHEMAS.test(keyword) || !isRecord(value)) return [[keyword, value]];
    return [[keyword, Object.fromEntries(Object.entries(value).map(([name, part]) => [name, inner(part)]))]];
  });
  return { ...ofEnum, ...Object.fromEntries(entries.filter(([, value]) => value !== undefined)) };
}

/** The same schema, fit to stand in the document. A reference that leads outside it is dropped. */
function adopt(root: JsonSchema, components: Components, enumOf: EnumOf): JsonSchema {
  /** Equal for two targets, of any two schemas, that say the same, down through all that they refer to. */
  function contentOf(ref: string): string {
    const reached = [ref];
    const numbered = (next: string) => {
      if (!reached.includes(next)) reached.push(next);
      return `${reached.indexOf(next)}`;
    };
    let content = "";
    for (const next of reached) content += stringify(rewrite(targetOf(root, next), numbered, enumOf));
    return content;
  }

  const identities = new Map<string, string>();
  function move(ref: string): string | undefined {
    const target = targetOf(root, ref);
    if (!isRecord(target)) return undefined;
    const given = stepsOf(ref).at(-1) ?? "";
    const name = /^(__schema)?\d*$/.test(given) ? "Schema" : given;
    const identity = identities.get(ref) ?? name + contentOf(ref);
    identities.set(ref, identity);
    return components.refer(identity, name, () => rewrite(target, move, enumOf) as JsonSchema).$ref;
  }

  return rewrite(root, move, enumOf) as JsonSchema;
}

interface Place {
  readonly side: Side;
  /** Whether a response's zod schemas run backwards. */
  readonly encode?: boolean | undefined;
  readonly components: Components;
  /** The schema that an enum or flags would have there, outside zod. */
  enumSchema(spec: Spec): JsonSchema;
}

/** Another library's schema as it stands in the document, or `undefined` if it has no JSON Schema. */
export function standardSchemaOf(schema: StandardSchema, place: Place): JsonSchema | undefined {
  const { side, encode = false, components } = place;
  const sent = side === "output" ? sentSchemaOf(schema, encode) : undefined;
  const enums = sent?.enums ?? new EnumMarks();
  const root = sent?.root ?? jsonSchemaOf(schema, side, enums.options);
  const enumOf: EnumOf = (part) => {
    const spec = enums.specOf(part);
    return spec && place.enumSchema(spec);
  };
  return root && adopt(root, components, enumOf);
}
