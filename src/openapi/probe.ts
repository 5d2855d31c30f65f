// JSON Schema does not say whether text is turned into a number, and Standard Schema has no call for that. So a schema is
// tried on a value, as a request might try it.

import { type Spec, type StandardSchema, tryValue } from "../schema/index.ts";

function faultsAlike(foreign: StandardSchema, one: unknown, other: unknown): boolean {
  const faults = (value: unknown) => Array.from(tryValue(foreign, value)?.issues ?? [], ({ message }) => message);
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
