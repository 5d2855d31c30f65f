// Follows a JSON Schema's `$ref` within its own document.

import { ownValue } from "../values.ts";

const split = (ref: string) =>
  ref
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));

/** The keys that a reference names. A "%" that starts no escape stays, where `decodeURIComponent` would throw. */
export const stepsOf = (ref: string): string[] =>
  split(new URLSearchParams(`=${ref.replace(/[+&]/g, encodeURIComponent)}`).get("") ?? "");

/** What a reference points at, or `undefined` if that is not in `root`. */
export function targetOf(root: unknown, ref: string): unknown {
  if (!/^#(\/|$)/.test(ref)) return undefined;
  // zod leaves a "%" in a name as it is, so the reference is tried as written first.
  return split(ref).reduce(ownValue, root) ?? stepsOf(ref).reduce(ownValue, root);
}

/** The name of the OpenAPI component that a schema refers to, if it refers to one. */
export function componentOf({ $ref }: { readonly $ref?: unknown }): string | undefined {
  const [section, kind, name, deeper] = typeof $ref === "string" ? stepsOf($ref) : [];
  return section === "components" && kind === "schemas" && deeper === undefined ? name : undefined;
}
