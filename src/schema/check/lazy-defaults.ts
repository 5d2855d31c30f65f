import { enumsOf, holds, type Spec, specsIn } from "./spec.ts";
import { Walk } from "./walk.ts";

/** Many routes may reach the same shapes. */
const checked = new WeakSet<Spec>();

/** Why the default of a field that holds `lazy` is invalid, if one is. Its shape did not exist when `default` was called. */
export function mistakeInLazyDefaults(spec: Spec): string | undefined {
  for (const part of specsIn(spec)) {
    if (part.kind === "foreign" || part.default === undefined || checked.has(part)) continue;
    // A cache may be filled later still.
    if (holds(part, ({ kind }) => kind === "lazy") && !enumsOf(part).some(({ kind }) => kind === "cache")) {
      const walk = new Walk();
      walk.read(part, undefined);
      const [issue] = walk.issues ?? [];
      if (issue) return issue.path ? `${issue.path.join(".")}: ${issue.message}` : issue.message;
    }
    checked.add(part);
  }
  return undefined;
}
