import { partsOf, type Side, type Spec } from "../schema/index.ts";

/** What a spec takes, what it gives, or what it gives under `responds(..., { encode: true })`. */
export type View = Side | "encoded";

export const sideOf = (view: View): Side => (view === "input" ? view : "output");

/** A spec where it stands in a request or a response. */
export interface Use {
  readonly spec: Spec;
  readonly view: View;
  /** The route or the option that has it, for errors. */
  readonly user: string;
}

/** The specs that stand directly within one, or that a `lazy` leads to. */
export const innerSpecs = (spec: Spec): Spec[] => (spec.kind === "lazy" ? [spec.target()] : partsOf(spec));

/** These uses and all within them. A spec is listed once for a view, however many routes lead to it. */
export function usesWithin(roots: readonly Use[]): Use[] {
  const seen = { input: new Set<Spec>(), output: new Set<Spec>(), encoded: new Set<Spec>() };
  const uses: Use[] = [];
  const waiting = roots.toReversed();
  for (let use = waiting.pop(); use; use = waiting.pop()) {
    const { spec, view, user } = use;
    if (seen[view].has(spec)) continue;
    seen[view].add(spec);
    uses.push(use);
    for (const part of innerSpecs(spec).toReversed()) waiting.push({ spec: part, view, user });
  }
  return uses;
}
