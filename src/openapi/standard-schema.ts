// Another library's JSON Schema is a document of its own, whose `$ref`s start from its root. Inside ours they would
// point at nothing, so whatever they refer to becomes a component.

import { isRecord, type JsonSchema, stepsOf, targetOf } from "../schema/index.ts";
import type { Components } from "./components.ts";
import { stringify } from "./stringify.ts";

// Only these keywords hold schemas. Anywhere else, in a `default` say, a "$ref" is just data.
const HOLDS_SCHEMAS =
  /^((all|any|one)Of|not|if|then|else|(prefixI|unevaluatedI|i)tems|contains|(additional|unevaluated)Properties|propertyNames|contentSchema)$/;
const HOLDS_NAMED_SCHEMAS = /^(properties|patternProperties|dependentSchemas)$/;
const ONLY_AT_HOME = /^(\$schema|\$id|\$anchor|\$defs|definitions)$/;

/** A copy with each `$ref` replaced by what `change` gives, and without the keywords of a stand-alone schema. */
function mapRefs(schema: unknown, change: (ref: string) => string | undefined): unknown {
  if (Array.isArray(schema)) return schema.map((item) => mapRefs(item, change));
  if (!isRecord(schema)) return schema;
  const entries = Object.entries(schema).flatMap(([keyword, value]) => {
    if (ONLY_AT_HOME.test(keyword)) return [];
    if (keyword === "$ref") return [[keyword, change(`${value}`)]];
    if (HOLDS_SCHEMAS.test(keyword)) return [[keyword, mapRefs(value, change)]];
    if (!HOLDS_NAMED_SCHEMAS.test(keyword) || !isRecord(value)) return [[keyword, value]];
    return [[keyword, Object.fromEntries(Object.entries(value).map(([name, part]) => [name, mapRefs(part, change)]))]];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The same schema, fit to stand in the document. A reference that leads outside it is dropped. */
export function adopt(root: JsonSchema, components: Components): JsonSchema {
  /** Equal for two targets, of any two schemas, that say the same, down through all that they refer to. */
  function contentOf(ref: string): string {
    const reached = [ref];
    const numbered = (next: string) => {
      if (!reached.includes(next)) reached.push(next);
      return `${reached.indexOf(next)}`;
    };
    let content = "";
    for (const next of reached) content += stringify(mapRefs(targetOf(root, next), numbered));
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
    return components.refer(identity, name, () => mapRefs(target, move) as JsonSchema).$ref;
  }

  return mapRefs(root, move) as JsonSchema;
}
