// Tells a listener of each `zodEnum` in a value, once zod has finished with it.

import { keysOf } from "../standard.ts";
import { type OnEnum, type OwnSpec, sourceOf } from "./spec.ts";
import { canonical, followZod, type Place, pathTo } from "./zod-follow.ts";
import type { LibraryIssue } from "./zod-issues.ts";
import type { ZodPart } from "./zod-parts.ts";

const idOf = (keys: readonly PropertyKey[]) => JSON.stringify(keys.map(String));

/** `output` is the schema's value if it accepted `given`, and `issues` say why if it did not. */
export function tellZodEnums(
  schema: ZodPart,
  { given, output, issues }: { given: unknown; output: unknown; issues: readonly LibraryIssue[] },
  onEnum: OnEnum,
): void {
  const rejected = new Set<string>();
  for (const issue of issues) {
    // The path of an issue of flags ends in the index of an item.
    const keys = keysOf(issue);
    if (issue.enumux) rejected.add(idOf(keys.slice(0, keys.length - (issue.enumux.path?.length ?? 0))));
  }
  const told = new Set<string>();

  function tell(spec: OwnSpec, place: Place): void {
    if (place.given === undefined && rejected.size === 0) return;
    const id = idOf(pathTo(place, "sent"));
    const source = sourceOf(spec);
    const value = rejected.has(id) ? undefined : canonical(spec, place.given);
    if (!source || told.has(id) || (value === undefined && !rejected.has(id))) return;
    told.add(id);
    onEnum(source, pathTo(place, "declared"), place.given, value);
  }

  followZod(schema, { given, output }, ({ _zod: { def } }, place) => {
    if (def.enumux) tell(def.enumux, place);
  });
}
