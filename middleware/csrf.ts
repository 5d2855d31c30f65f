import {
  type Context,
  checkOptions,
  comparedOrigins,
  HttpError,
  isCrossOrigin,
  type Middleware,
  rules,
  toOrigins,
} from "../src/http/index.ts";

export interface CsrfOptions {
  /** Other origins whose pages may call these routes, each as `https://app.example`. */
  readonly trusted?: readonly string[] | undefined;
}

const SAFE_METHODS = ["GET", "HEAD", "OPTIONS", "QUERY"];

function whyRejected(c: Context): string {
  const why = "This request comes from a page of another origin, which is not a trusted one.";
  // Without `Sec-Fetch-Site`, two origins were compared, and a proxy that rewrites `Host` makes them differ.
  const { theirs, ours } = comparedOrigins(c);
  if (c.req.headers["sec-fetch-site"] || !theirs || !ours) return why;
  return `${why} The origin "${theirs}" is not this server's, "${ours}".`;
}

/** Responds with 403 when a page of another origin sends a method other than GET, HEAD, OPTIONS or QUERY. */
export function csrf(options: CsrfOptions = {}): Middleware {
  checkOptions("csrf", options, { trusted: rules.strings });
  const trusted = toOrigins("csrf", options.trusted ?? []);
  const guard: Middleware = (next) => (c) => {
    if (SAFE_METHODS.includes(c.method) || !isCrossOrigin(c)) return next(c);
    if (trusted.has(c.req.headers.origin ?? "")) return next(c);
    return new HttpError(403, whyRejected(c));
  };
  const statuses = { 403: "The request comes from a page of another origin" };
  return Object.assign(guard, { declares: { refuses: { statuses, except: SAFE_METHODS } } });
}
