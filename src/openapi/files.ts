// Where a request's body holds files.

import type { JsonSchema } from "../schema/index.ts";
import { fieldAt, type Outline, outlinesIn } from "../validation/index.ts";
import type { Components } from "./components.ts";
import { mapParts } from "./text.ts";

/** The components of each document that are known to hold no file, so that each route does not search them again. */
const withoutFiles = new WeakMap<Components, Set<unknown>>();

/** Whether a file may stand anywhere within a value. */
export function holdsFile(schema: JsonSchema, components: Components): boolean {
  const cleared = withoutFiles.get(components) ?? new Set();
  const followed = new Set<unknown>();
  const waiting = [schema];
  for (const next of waiting) {
    if (cleared.has(next.$ref) || followed.has(next.$ref)) continue;
    if (next.$ref) followed.add(next.$ref);
    if (components.resolve(next).format === "binary") return true;
    mapParts(next, components, [], (part) => {
      waiting.push(part);
      return part;
    });
  }
  for (const ref of followed) cleared.add(ref);
  withoutFiles.set(components, cleared);
  return false;
}

/** `z.instanceof(File)` and its like have no JSON Schema, but their outline tells that they are files. */
export function withFiles(
  schema: JsonSchema,
  outline: Outline | undefined,
  components: Components,
  within: readonly unknown[] = [],
): JsonSchema {
  if (!outline || schema.type === "null" || !outlinesIn(outline).some(({ file }) => file)) return schema;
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
