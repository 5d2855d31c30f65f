// Where a request's body holds files.

import type { JsonSchema } from "../schema/index.ts";
import { fieldAt, type Outline } from "../validation/index.ts";
import type { Components } from "./components.ts";
import { mapParts } from "./text.ts";

/** Whether a file may stand anywhere within a value. */
export function holdsFile(schema: JsonSchema, components: Components, within: readonly unknown[] = []): boolean {
  let found = components.resolve(schema).format === "binary";
  mapParts(schema, components, within, (part, _, inner) => {
    found ||= holdsFile(part, components, inner);
    return part;
  });
  return found;
}

/** `z.instanceof(File)` and its like have no JSON Schema, but their outline tells that they are files. */
export function withFiles(
  schema: JsonSchema,
  outline: Outline | undefined,
  components: Components,
  within: readonly unknown[] = [],
): JsonSchema {
  if (!outline || schema.type === "null") return schema;
  if (outline.file) return holdsFile(schema, components) ? schema : { ...schema, type: "string", format: "binary" };
  return mapParts(schema, components, within, (part, step, inner) => {
    if (typeof step !== "object") return withFiles(part, step === "item" ? outline.item : outline, components, inner);
    return withFiles(
      part,
      step.key === undefined ? outline.keys?.others : fieldAt(outline, step.key),
      components,
      inner,
    );
  });
}
