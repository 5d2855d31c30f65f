// A library that is not known here may write a JSON Schema that allows more than was declared, and it may transform a
// value without saying so. So only what the JSON Schema states outright is trusted.

import { isRecord, type JsonSchema } from "../../../schema/index.ts";
import { CHANGED, type Convert, type Described } from "./marks.ts";

const takesAnything = (schema: unknown) => schema === true || (isRecord(schema) && Object.keys(schema).length === 0);

/** "Any other key", beside named ones, is how many libraries say that they ignore other keys. */
function close(_key: string, part: unknown): unknown {
  if (!isRecord(part) || !isRecord(part.properties) || !takesAnything(part.additionalProperties)) return part;
  const { additionalProperties: _, ...closed } = part;
  return closed;
}

export function fromUnknown(convert: Convert): Described {
  const root: JsonSchema = JSON.parse(JSON.stringify(convert("output")), close);
  return { root: { ...root, [CHANGED]: true }, strips: false, vague: true };
}
