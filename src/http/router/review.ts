// Some mistakes show only when a route is complete, with the prefix of every mount. The built-in middleware and handlers
// that can tell are asked once, when serving starts.

import { wildcardsOf } from "../../routing/index.ts";
import { DEFAULT_BODY_LIMIT } from "../request/body.ts";
import { builtInOf } from "./built-in.ts";
import { declaresOf } from "./declares.ts";
import { type Entry, partsOf } from "./table.ts";

export function warnOfMistakes(entries: readonly Entry[]): void {
  for (const entry of entries) {
    if (entry.kind !== "route") continue;
    const { method, pattern, settings, handler } = entry;
    const route = {
      method,
      path: pattern.path,
      params: wildcardsOf(pattern),
      bodyLimit: settings.bodyLimit ?? DEFAULT_BODY_LIMIT,
      handler: declaresOf(handler),
    };
    for (const mistake of partsOf(entry).flatMap((part) => builtInOf(part)?.review?.(route) ?? [])) {
      process.emitWarning(`${method} ${pattern.path}: ${mistake}`, { code: "ENUMUX_ROUTE_MISTAKE" });
    }
  }
}
