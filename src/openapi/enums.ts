// Where an enum stands in a schema: as a value, or as the tag of variants. A request takes today's members only. A
// response is also read by clients that were built earlier, so there an enum that will grow leaves room for more.

import type { AnyEnum, EnumSpec, JsonSchema, Side, VariantsSpec } from "../schema/index.ts";
import type { Components } from "./components.ts";

const isOpen = (source: AnyEnum, side: Side) =>
  side === "output" && (source.kind === "cache" || !!source.options.extensible);

export function enumSchema({ source, fallback }: EnumSpec, side: Side, components: Components): JsonSchema {
  const names = components.enumSchema(source);
  if (isOpen(source, side)) return { anyOf: [names, components.mark({ type: "string" }, { kind: "future name" })] };
  if (side === "input" && fallback !== undefined)
    return components.mark(names, { kind: "enum", source, fallback: true });
  return names;
}

/**
 * `branches` has the schema of each variant, in order. A discriminator can only point at components, so each branch
 * becomes one, named `prefix_member`.
 */
export function variantsSchema(
  { tag, source, variants }: VariantsSpec,
  branches: readonly JsonSchema[],
  prefix: string,
  side: Side,
  components: Components,
): JsonSchema {
  const mapping = Array.from(variants.keys(), (name, i): [string, string] => {
    const { properties, ...rest } = branches[i] as { properties: Record<string, JsonSchema> };
    const own = components.mark({ type: "string", const: name }, { kind: "enum", source });
    const branch = { ...rest, properties: { ...properties, [tag]: own } };
    const wanted = `${prefix}_${name}`;
    return [name, components.refer(wanted + JSON.stringify(branch), wanted, () => branch).$ref];
  });
  const tagged = (schema: JsonSchema) => ({ type: "object", properties: { [tag]: schema }, required: [tag] });
  const names = components.enumSchema(source);
  const known = {
    ...tagged(names),
    oneOf: mapping.map(([, $ref]) => ({ $ref })),
    discriminator: { propertyName: tag, mapping: Object.fromEntries(mapping) },
  };
  if (!isOpen(source, side)) return known;
  const other = components.mark({ type: "string", not: names }, { kind: "future tag" });
  return { anyOf: [known, components.mark(tagged(other), { kind: "future variant" })] };
}
