// Finds the responses that hold an extensible enum. Each component is read once, however many responses reach it.

import type { Contract } from "../../openapi/index.ts";
import { componentOf, isRecord } from "../../schema/index.ts";

/** Every object within a part of the document. It does not follow references. */
function* objectsIn(part: unknown): Iterable<Record<string, unknown>> {
  if (isRecord(part)) yield part;
  if (typeof part === "object" && part !== null) for (const inner of Object.values(part)) yield* objectsIn(inner);
}

/** Gives the test of whether an extensible enum's name stands within a part of the document, or in what it refers to. */
export function futureNameTest({ document, roleOf }: Contract): (part: unknown) => boolean {
  const isFutureName = (schema: Record<string, unknown>) => roleOf(schema)?.kind === "future name";
  const holders = new Set<string | undefined>();
  const referrers = new Map<string | undefined, Set<string>>();
  for (const [component, whole] of Object.entries(document.components.schemas)) {
    for (const schema of objectsIn(whole)) {
      if (isFutureName(schema)) holders.add(component);
      const target = componentOf(schema);
      if (target !== undefined) referrers.set(target, (referrers.get(target) ?? new Set<string>()).add(component));
    }
  }
  for (const holder of holders) for (const referrer of referrers.get(holder) ?? []) holders.add(referrer);
  return (part) => [...objectsIn(part)].some((schema) => isFutureName(schema) || holders.has(componentOf(schema)));
}
