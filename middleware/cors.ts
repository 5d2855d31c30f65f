import {
  appendHeader,
  type Context,
  checkOptions,
  type Middleware,
  ORIGINS,
  preflightMethod,
  type Rule,
  rules,
  SetupError,
  toOriginTest,
} from "../src/http/index.ts";

export interface CorsOptions {
  /** The origins that may read responses, as `https://app.example`, or a test for them. The default, `"*"`, allows any. */
  readonly origin?: string | readonly string[] | ((origin: string, c: Context) => boolean) | undefined;
  /** Lets those origins send cookies and authorization. It cannot go with `"*"`. */
  readonly credentials?: boolean | undefined;
  /** The methods that a preflight allows. The one that it asks about, unless given. */
  readonly methods?: readonly string[] | undefined;
  /** The request headers that a preflight allows. Those that it asks about, unless given. */
  readonly allowHeaders?: readonly string[] | undefined;
  /** The response headers that scripts may read, beyond the standard few. */
  readonly exposeHeaders?: readonly string[] | undefined;
  /** How many seconds a browser may remember a preflight. */
  readonly maxAge?: number | undefined;
}

const NAMES: Rule = [
  "a list of names",
  (list) => Array.isArray(list) && list.every((name) => /^[!-+\--~]+$/.test(name)),
];

/** Lets pages from other origins call these routes, and responds to their preflights. Put it before authentication. */
export function cors(options: CorsOptions = {}): Middleware {
  checkOptions("cors", options, {
    origin: ORIGINS,
    credentials: rules.boolean,
    methods: NAMES,
    allowHeaders: NAMES,
    exposeHeaders: NAMES,
    maxAge: rules.count,
  });
  const test = toOriginTest("cors", options.origin ?? "*");
  if (!test && options.credentials) {
    const message = 'cors: credentials with the origin "*" would let any site act as a user. List the origins.';
    throw new SetupError("invalid_option", message);
  }
  const methods = options.methods?.join(", ").toUpperCase();
  const allowHeaders = options.allowHeaders?.join(", ");
  const exposeHeaders = options.exposeHeaders?.join(", ") || undefined;

  return (next) => (c) => {
    const { origin, "access-control-request-headers": askedHeaders } = c.req.headers;
    const asked = preflightMethod(c.req);
    const allowed = !test ? "*" : origin !== undefined && test(origin, c) === true ? origin : undefined;
    // Also when there is no origin, or a cache would serve this response to a page that has one.
    if (test) appendHeader(c, "vary", "Origin");
    if (allowed) {
      c.setHeader("access-control-allow-origin", allowed);
      if (options.credentials) c.setHeader("access-control-allow-credentials", "true");
    }
    if (asked === undefined) {
      if (allowed && exposeHeaders) c.setHeader("access-control-expose-headers", exposeHeaders);
      return next(c);
    }
    appendHeader(c, "vary", "Access-Control-Request-Method, Access-Control-Request-Headers");
    if (allowed) {
      c.setHeader("access-control-allow-methods", methods ?? asked);
      const headers = allowHeaders ?? askedHeaders;
      if (headers) c.setHeader("access-control-allow-headers", headers);
      if (options.maxAge !== undefined) c.setHeader("access-control-max-age", options.maxAge);
    }
    c.status = 204;
    return undefined;
  };
}
