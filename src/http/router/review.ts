// Some mistakes show only when a route is complete, with the prefix of every mount. Middleware or a handler that can tell has
// a `reviewRoute` property, and is asked once, when serving starts.

import { wildcardsOf } from "../../routing/index.ts";
import { DEFAULT_BODY_LIMIT } from "../request/body.ts";
import type { Entry } from "./table.ts";

/** A route as it is served. */
interface RouteUnderReview {
  readonly method: string;
  readonly path: string;
  /** The names of its wildcards. */
  readonly params: readonly string[];
  readonly bodyLimit: number;
  /** Set if the handler is `sse()` or `websocket()`. */
  readonly live: string | undefined;
}

/** Gives a sentence for each mistake that this route's requests will meet, with the fix. */
export type ReviewRoute = (route: RouteUnderReview) => readonly string[];

type Part = Function & { readonly reviewRoute?: ReviewRoute; readonly declares?: { readonly live?: string } };

export function warnOfMistakes(entries: readonly Entry[]): void {
  for (const entry of entries) {
    if (entry.kind !== "route") continue;
    const { path } = entry.pattern;
    const params = wildcardsOf(entry.pattern);
    const parts: Part[] = [...entry.stacks.flat(), entry.handler];
    const bodyLimit = entry.settings.bodyLimit ?? DEFAULT_BODY_LIMIT;
    const route = { method: entry.method, path, params, bodyLimit, live: parts.at(-1)?.declares?.live };
    for (const mistake of parts.flatMap((part) => part.reviewRoute?.(route) ?? [])) {
      process.emitWarning(`${entry.method} ${path}: ${mistake}`, { code: "ENUMUX_ROUTE_MISTAKE" });
    }
  }
}
