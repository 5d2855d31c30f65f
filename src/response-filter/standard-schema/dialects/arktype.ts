import { isRecord, type JsonSchema, type StandardSchema } from "../../../schema/index.ts";
import { CHANGED, type Convert, DATE, type Described, KEYLESS, noJsonForm, PARTIAL, untoldResult } from "./marks.ts";

const takesAnything = (schema: JsonSchema) =>
  Object.keys(schema).every((keyword) => /^(\$schema|title|description|default|examples|deprecated)$/.test(keyword));

const holdsKeys = ({ type, $ref }: JsonSchema) => type === "object" || type === "array" || $ref !== undefined;

/** Every part of a JSON Schema, by the place of its value. The branches of a union share one place. */
function placesOf(schema: unknown, place = "", places = new Map<string, JsonSchema[]>()): Map<string, JsonSchema[]> {
  if (!isRecord(schema)) return places;
  const parts = places.get(place) ?? [];
  parts.push(schema);
  places.set(place, parts);
  for (const [keyword, held] of Object.entries(schema)) {
    if (/^(any|one|all)Of$/.test(keyword)) {
      for (const branch of held as unknown[]) placesOf(branch, place, places);
    } else if (keyword === "items" || keyword === "additionalProperties") {
      placesOf(held, `${place}/${keyword}`, places);
    } else if (/^(properties|patternProperties|prefixItems|\$defs)$/.test(keyword)) {
      for (const [name, part] of Object.entries(held as object)) placesOf(part, `${place}/${keyword}/${name}`, places);
    }
  }
  return places;
}

export function fromArkType(
  convert: Convert,
  schema: StandardSchema & { select?(kind: "morph"): unknown[] },
): Described {
  const lenient = ({ code, base }: { code: string; base?: JsonSchema }) =>
    code === "defaultValue" ? undefined : { ...base, [code === "date" ? DATE : PARTIAL]: true };
  function fallback(part: { code: string; base?: JsonSchema }): JsonSchema | undefined {
    if (/^(date|defaultValue|predicate|pattern\w+|symbolKey|arrayObject)$/.test(part.code)) return lenient(part);
    throw noJsonForm(`a part of the kind "${part.code}"`);
  }
  const root = convert("output", { fallback });
  // No hook tells of a morph. It shows as a place that gives anything although it does not take anything.
  const inputs = placesOf(convert("input", { fallback: lenient }));
  for (const [place, parts] of placesOf(root)) {
    const untold = parts.filter(takesAnything);
    const taken = inputs.get(place) ?? [];
    if (untold.length <= taken.filter(takesAnything).length) continue;
    if (taken.some(holdsKeys)) throw untoldResult(".pipe(...).to({ ... })");
    for (const part of untold) part[KEYLESS] = true;
  }
  // Where a morph with a stated result stands cannot be told, so any morph marks the whole.
  if (schema.select?.("morph").length) root[CHANGED] = true;
  return { root, strips: false };
}
