// JSON Schema says neither whether a value may be absent nor whether text is turned into a number, and Standard Schema
// has no call for either. So a schema is tried on a value, as a request might try it.

import { isPending } from "../http/index.ts";
import type { JsonSchema, Leaf, Node } from "../validation/index.ts";

type Verdict = Awaited<ReturnType<Leaf["standard"]["validate"]>>;

/** `undefined` if the answer takes time. */
export function attempt({ standard }: Leaf, value: unknown): Verdict | undefined {
  try {
    const result = standard.validate(value);
    if (!isPending(result)) return result;
    // Nobody awaits it, and its failure must not end the process.
    result.then(undefined, () => {});
    return undefined;
  } catch (error) {
    return { issues: [{ message: `${error}` }] };
  }
}

/** Whether a request must give this value, or an answer always has it. */
export function isRequired(node: Node, side: "input" | "output", schema: JsonSchema): boolean {
  if (node.kind !== "leaf") return true;
  const verdict = attempt(node, undefined);
  if (verdict) return !!verdict.issues || (side === "output" && verdict.value !== undefined);
  if ("default" in schema) return side === "output";
  // zod and Valibot both name their outermost wrapper here.
  return !/^(optional|nullish|undefinedable)$/.test(`${(node.schema as { type?: unknown }).type}`);
}

/** The fields that a schema for a whole object finds missing in an empty one. */
export function missingFields(leaf: Leaf): unknown[] {
  const issues = attempt(leaf, {})?.issues ?? [];
  return Array.from(issues, ({ path }) => path?.[0]).map((step) => (typeof step === "object" ? step.key : step));
}

/** Whether the field `name` of an object makes no difference between a value and its text. */
export function coerces(node: Node, name: string, sample: unknown, text: unknown): boolean {
  const field = node.kind === "object" ? node.fields.find((entry) => entry.name === name)?.node : node;
  if (field?.kind !== "leaf") return true;
  const faults = (value: unknown) =>
    Array.from(attempt(field, field === node ? { [name]: value } : value)?.issues ?? [], ({ message }) => message);
  return `${faults(sample)}` === `${faults(text)}`;
}
