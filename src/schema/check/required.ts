// Whether a value may be absent. Standard Schema has no call for that, and JSON Schema does not say it of the schema
// itself, so another library's schema is tried on no value, as a request might try it.

import { jsonSchemaOf } from "../json-schema/of-standard.ts";
import { isPromise, keysOf, type Side, type StandardResult, type StandardSchema } from "../standard.ts";
import type { Spec } from "./spec.ts";

/** A schema's result for a sample value, at set-up. `undefined` if the schema is asynchronous. */
function tryValue(schema: StandardSchema, value: unknown): StandardResult | undefined {
  try {
    const result = schema["~standard"].validate(value);
    if (!isPromise(result)) return result;
    // Nobody awaits it, and its failure must not end the process.
    result.then(undefined, () => {});
    return undefined;
  } catch (error) {
    return { issues: [{ message: `${error}` }] };
  }
}

/** Whether a request must give this value, or a response always has it. */
export function isRequired(spec: Spec, side: Side): boolean {
  if (spec.default !== undefined) return side === "output";
  if (spec.optional) return false;
  if (spec.kind === "lazy") return isRequired(spec.target(), side);
  if (spec.kind !== "foreign") return true;
  const schema = spec.foreign;
  const result = tryValue(schema, undefined);
  if (result) return !!result.issues || (side === "output" && result.value !== undefined);
  if ("default" in (jsonSchemaOf(schema, side) ?? {})) return side === "output";
  // zod and Valibot both name their outermost wrapper here.
  return !/^(optional|nullish|undefinedable)$/.test(`${Reflect.get(schema, "type")}`);
}

/** The fields that a schema for a whole object finds missing in an empty one. */
export function requiredFields(schema: StandardSchema): unknown[] {
  return Array.from(tryValue(schema, {})?.issues ?? [], (issue) => keysOf(issue)[0]);
}
