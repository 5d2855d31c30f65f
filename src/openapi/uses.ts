import { partsOf, type Side, type Spec } from "../schema/index.ts";

/** A spec where it stands in a request or a response. */
export interface Use {
  readonly spec: Spec;
  readonly side: Side;
  /** The route or the option that has it, for errors. */
  readonly user: string;
}

/** The specs that stand directly within one, or that a `lazy` leads to. */
export const innerSpecs = (spec: Spec): Spec[] => (spec.kind === "lazy" ? [spec.target()] : partsOf(spec));

/** These uses and all within them. A spec is listed once for a side, however many routes lead to it. */
export function usesWithin(roots: readonly Use[]): Use[] {
  const seen = { input: new Set<Spec>(), output: new Set<Spec>() };
  const uses: Use[] = [];
  const waiting = roots.toReversed();
  for (let use = waiting.pop(); use; use = waiting.pop()) {
    const { spec, side, user } = use;
    if (seen[side].has(spec)) continue;
    seen[side].add(spec);
    uses.push(use);
    for (const part of innerSpecs(spec).toReversed()) waiting.push({ spec: part, side, user });
  }
  return uses;
}
