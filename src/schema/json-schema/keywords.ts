// Reads the keywords of a JSON Schema, any of which may be missing or of another type than it should be.

import type { JsonSchema } from "../standard.ts";
import { isRecord } from "../values.ts";

export const listOf = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : []);

/** Whether a schema is `{ not: {} }`, which is how an enum with no names is written. */
export const takesNothing = ({ not }: JsonSchema): boolean => isRecord(not) && Object.keys(not).length === 0;

/** The only values that a schema takes, if it lists them. */
export function valuesOf(schema: JsonSchema): readonly unknown[] | undefined {
  if ("const" in schema) return [schema.const];
  return Array.isArray(schema.enum) ? schema.enum : undefined;
}
