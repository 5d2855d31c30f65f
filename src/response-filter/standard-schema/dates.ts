import type { JsonSchema, StandardSchema } from "../../schema/index.ts";
import { CHANGED, DATE, describeOutput, KEYLESS, PARTIAL, Uncertain } from "./dialects.ts";

const MARKS = [DATE, CHANGED, KEYLESS, PARTIAL];

/**
 * The JSON Schema of what a schema gives, with each `Date` as the text that is sent for it. The libraries themselves say
 * `{}` there. `undefined` if it gives no date, or cannot tell.
 */
export function schemaWithDates(schema: StandardSchema): JsonSchema | undefined {
  let json: string;
  try {
    json = JSON.stringify(describeOutput(schema).root);
  } catch (error) {
    if (error instanceof Uncertain) return undefined;
    throw error;
  }
  if (!json.includes(DATE)) return undefined;
  return JSON.parse(json, (_key, part) => {
    if (part?.[DATE]) Object.assign(part, { type: "string", format: "date-time" });
    for (const mark of MARKS) if (part?.[mark]) delete part[mark];
    return part;
  });
}
