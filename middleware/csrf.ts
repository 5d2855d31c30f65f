import { checkOptions, HttpError, isCrossOrigin, type Middleware, rules, toOrigins } from "../src/http/index.ts";

export interface CsrfOptions {
  /** Other origins whose pages may call these routes, each as `https://app.example`. */
  readonly trusted?: readonly string[] | undefined;
}

const SAFE_METHODS = ["GET", "HEAD", "OPTIONS"];

/** Responds with 403 when a page of another origin sends a method other than GET, HEAD and OPTIONS. It needs no tokens. */
export function csrf(options: CsrfOptions = {}): Middleware {
  checkOptions("csrf", options, { trusted: rules.strings });
  const trusted = toOrigins("csrf", options.trusted ?? []);
  const guard: Middleware = (next) => (c) => {
    if (SAFE_METHODS.includes(c.method) || !isCrossOrigin(c)) return next(c);
    if (trusted.has(c.req.headers.origin ?? "")) return next(c);
    return new HttpError(403, "This request comes from a page of another origin, which is not a trusted one.");
  };
  const statuses = { 403: "The request comes from a page of another origin" };
  return Object.assign(guard, { declares: { refuses: { statuses, except: SAFE_METHODS } } });
}
