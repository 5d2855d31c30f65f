import type { Context, Settings } from "../context/context.ts";
import type { Middleware } from "../context/handler.ts";
import type { SentProblem } from "../errors/problem.ts";
import { toTrust } from "../request/proxy.ts";
import { checkOptions, either, oneOf, rules } from "../setup/options.ts";
import { builtInOf } from "./built-in.ts";

/** A mounted mux keeps the options that it was given, and takes the others, but for `overlaps`, from its parent. */
export interface MuxOptions {
  /** What to do with two routes that overlap with neither more specific. `"error"` unless given. */
  readonly overlaps?: "error" | "leftmost-literal" | undefined;
  /** What to do with a path that only a trailing slash keeps from matching. `"redirect"` unless given. */
  readonly trailingSlash?: "redirect" | "strict" | undefined;
  /** The most bytes in a request body, after decompression. 1 MiB unless given. */
  readonly bodyLimit?: number | undefined;
  /** The addresses and ranges (`10.0.0.0/8`) whose `X-Forwarded-*` headers count. `true` trusts anyone. */
  readonly trustProxy?: boolean | string | readonly string[] | undefined;
  /** The status code of a validation error: 400 unless given, often 422. A body that cannot be parsed stays 400. */
  readonly validationStatus?: number | undefined;
  /** Sees every problem before it is sent, and may return another response in its place. */
  readonly onProblem?: ((problem: SentProblem, c: Context) => unknown) | undefined;
}

export function toSettings(options: MuxOptions): Settings {
  checkOptions("ServeMux", options, {
    overlaps: oneOf("error", "leftmost-literal"),
    trailingSlash: oneOf("redirect", "strict"),
    bodyLimit: rules.count,
    trustProxy: either(rules.strings, rules.string, rules.boolean),
    validationStatus: [
      "a status code from 400 to 499, such as 422",
      (status) => typeof status === "number" && Number.isInteger(status) && status >= 400 && status <= 499,
    ],
    onProblem: rules.function,
  });
  const { trailingSlash, bodyLimit, onProblem, trustProxy, validationStatus } = options;
  const trust = trustProxy === undefined ? undefined : toTrust(trustProxy);
  return { trailingSlash, bodyLimit, onProblem, trust, validationStatus };
}

export const inheritSettings = (parent: Settings, child: Settings): Settings => ({
  trailingSlash: child.trailingSlash ?? parent.trailingSlash,
  bodyLimit: child.bodyLimit ?? parent.bodyLimit,
  onProblem: child.onProblem ?? parent.onProblem,
  trust: child.trust ?? parent.trust,
  validationStatus: child.validationStatus ?? parent.validationStatus,
});

/** The limit of the innermost middleware that has a `bodyLimit` holds for the whole route, whichever part reads first. */
export function withBodyLimit(settings: Settings, stack: readonly Middleware[]): Settings {
  const bodyLimit = stack
    .map((middleware) => builtInOf(middleware)?.bodyLimit)
    .findLast((limit) => limit !== undefined);
  return bodyLimit === undefined ? settings : { ...settings, bodyLimit };
}
