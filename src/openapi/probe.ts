// JSON Schema says neither whether a value may be absent nor whether text is turned into a number, and Standard Schema
// has no call for either. So a schema is tried on a value, as a request might try it.

import { isPending } from "../http/index.ts";
import { type JsonSchema, keysOf, type Spec, type StandardResult, type StandardSchema } from "../schema/index.ts";
import type { Side } from "./enums.ts";

/** `undefined` if the answer takes time. */
function attempt(foreign: StandardSchema, value: unknown): StandardResult | undefined {
  try {
    const result = foreign["~standard"].validate(value);
    if (!isPending(result)) return result;
    // Nobody awaits it, and its failure must not end the process.
    result.then(undefined, () => {});
    return undefined;
  } catch (error) {
    return { issues: [{ message: `${error}` }] };
  }
}

/** Whether a request must give this value, or an answer always has it. */
export function isForeignRequired(foreign: StandardSchema, side: Side, schema: JsonSchema): boolean {
  const verdict = attempt(foreign, undefined);
  if (verdict) return !!verdict.issues || (side === "output" && verdict.value !== undefined);
  if ("default" in schema) return side === "output";
  // zod and Valibot both name their outermost wrapper here.
  return !/^(optional|nullish|undefinedable)$/.test(`${(foreign as { type?: unknown }).type}`);
}

/** The fields that a schema for a whole object finds missing in an empty one. */
export function missingFields(foreign: StandardSchema): unknown[] {
  const issues = attempt(foreign, {})?.issues ?? [];
  return Array.from(issues, (issue) => keysOf(issue)[0]);
}

function faultsAlike(foreign: StandardSchema, one: unknown, other: unknown): boolean {
  const faults = (value: unknown) => Array.from(attempt(foreign, value)?.issues ?? [], ({ message }) => message);
  return `${faults(one)}` === `${faults(other)}`;
}

/** The specs of a body's field. Several variants may each have it. */
export function specsNamed(body: Spec, name: string): Spec[] {
  if (body.kind === "variants") return [...body.variants.values()].flatMap((variant) => specsNamed(variant, name));
  return body.kind === "object" ? body.fields.flatMap((field) => (field.name === name ? field.spec : [])) : [];
}

/** Whether the field `name` of a body makes no difference between a value and its text. Our own fields make none. */
export function coerces(body: Spec, name: string, sample: unknown, text: unknown): boolean {
  if (body.kind === "foreign") return faultsAlike(body.foreign, { [name]: sample }, { [name]: text });
  return specsNamed(body, name).every((spec) => spec.kind !== "foreign" || faultsAlike(spec.foreign, sample, text));
}
