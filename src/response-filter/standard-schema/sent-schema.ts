import type { EnumMarks, JsonSchema, StandardSchema } from "../../schema/index.ts";
import { describeOutput } from "./dialects/describe.ts";
import { CHANGED, DATE, type Described, KEYLESS, PARTIAL, Uncertain } from "./dialects/marks.ts";

const MARKS = [DATE, CHANGED, KEYLESS, PARTIAL];

/**
 * The JSON Schema of what is sent for a schema, where the library's own output side does not tell: a `Date` is sent as
 * text, and under `encode` a zod schema runs backwards. `undefined` if the library's own will do, or if it cannot be told.
 */
export function sentSchemaOf(
  schema: StandardSchema,
  encode: boolean,
): { root: JsonSchema; enums?: EnumMarks } | undefined {
  const { vendor } = schema["~standard"];
  // Effect's own already shows a date as text.
  if (vendor === "effect") return undefined;
  let described: Described;
  try {
    described = describeOutput(schema, encode);
  } catch (error) {
    if (error instanceof Uncertain) return undefined;
    throw error;
  }
  const json = JSON.stringify(described.root);
  if (!json.includes(DATE) && !(encode && vendor === "zod")) return undefined;
  const root = JSON.parse(json, (_key, part) => {
    if (part?.[DATE]) Object.assign(part, { type: "string", format: "date-time" });
    for (const mark of MARKS) if (part?.[mark]) delete part[mark];
    return part;
  });
  return { root, enums: described.enums };
}
