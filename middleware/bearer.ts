import {
  appendHeader,
  type Context,
  checkOptions,
  HttpError,
  isHttpError,
  isPending,
  type Middleware,
  rules,
  SetupError,
} from "../src/http/index.ts";

export interface BearerOptions {
  /** Lets a request with no token through, with nothing added to its context. A bad token still gets a 401. */
  readonly optional?: boolean | undefined;
}

/** What `verify` may add: an object with none of the context's own property names. */
type Additions = object & { readonly [Name in keyof Context]?: never };

/** Any falsy value rejects the token, so `id && { id }` works for an id of any type. */
type Verdict<Adds> = Adds | HttpError | undefined | null | false | "" | 0 | 0n;

type Verify<Adds, Needs> = (token: string, c: Needs & Context) => Verdict<Adds> | PromiseLike<Verdict<Adds>>;

/** RFC 6750, section 3. A challenge needs at least one parameter, and has no error code if no token was sent. */
const CHALLENGE = 'Bearer realm="api"';
const ERROR_CODES: Readonly<Record<number, string>> = { 401: "invalid_token", 403: "insufficient_scope" };

/** A scheme's name has no case (RFC 9110, 11.1). Tokens in use go beyond RFC 6750's alphabet, so `verify` is the judge. */
const CREDENTIALS = /^bearer[ \t]+(\S.*)$/i;

/** The context's properties that are not on its prototype. */
const CONTEXT_FIELDS: readonly string[] = ["req", "method", "path", "route", "params"] satisfies (keyof Context)[];

/** Sets the challenge that goes with a 401 or a 403 from `verify`, unless `verify` has set its own. */
function challenged<Thrown>(c: Context, error: Thrown): Thrown {
  const code = isHttpError(error) && ERROR_CODES[error.status];
  if (code && !c.res.hasHeader("www-authenticate")) c.setHeader("www-authenticate", `${CHALLENGE}, error="${code}"`);
  return error;
}

/** Throws unless `verify` gave a plain object that is safe to copy onto the context. No message shows a value. */
function checkAdditions(c: Context, given: unknown): asserts given is object {
  const prototype = Object.getPrototypeOf(given);
  // Only a plain object, of any realm, has so short a chain. An `Error` or an empty list of rows must not sign anyone in.
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) {
    const kind = typeof given === "object" ? `an instance of ${prototype.constructor?.name}` : `a ${typeof given}`;
    throw new TypeError(`bearer: verify gave ${kind}. Return a plain object such as { user }, or undefined.`);
  }
  for (const name of Object.keys(given as object)) {
    if (!(CONTEXT_FIELDS.includes(name) || name in Object.getPrototypeOf(c))) continue;
    throw new TypeError(`bearer: verify gave "${name}", which would replace c.${name}. Nest it, as in { user }.`);
  }
}

/**
 * Authenticates a request by its `Authorization: Bearer` token. `verify` returns the properties to add to the context,
 * or `undefined` for a bad token. A missing or bad token gets a 401 with a `WWW-Authenticate` challenge.
 */
export function bearer<Adds extends Additions, Needs = {}>(
  verify: Verify<Adds, Needs>,
  options?: { readonly optional?: false | undefined },
): Middleware<Adds, Needs>;
/** With `optional`, a request with no token passes too, so each added property may be absent. */
export function bearer<Adds extends Additions, Needs = {}>(
  verify: Verify<Adds, Needs>,
  options: BearerOptions,
): Middleware<Partial<Adds>, Needs>;
export function bearer(verify: Verify<object, {}>, options: BearerOptions = {}): Middleware {
  // The message leaves out what was given, which may be a token.
  if (typeof verify !== "function") {
    throw new SetupError("invalid_option", "bearer: verify must be a function, (token) => ({ user }) or undefined.");
  }
  checkOptions("bearer", options, { optional: rules.boolean });
  const { optional = false } = options;

  const guard: Middleware = (next) => {
    const proceed = (c: Context, verdict: unknown) => {
      if (!verdict) return challenged(c, new HttpError(401, "The bearer token is not valid."));
      if (isHttpError(verdict)) return challenged(c, verdict);
      checkAdditions(c, verdict);
      return next(c.extend(verdict));
    };

    return (c) => {
      // Otherwise a cache would serve the anonymous response to a client that has a token.
      if (optional) appendHeader(c, "vary", "Authorization");
      const token = CREDENTIALS.exec(c.req.headers.authorization ?? "")?.[1];
      if (token === undefined) {
        // A preflight is no exception: any client can pose as one, and what follows relies on the added properties.
        if (optional) return next(c);
        c.setHeader("www-authenticate", CHALLENGE);
        return new HttpError(401, "This request needs a token, in the header Authorization: Bearer <token>.");
      }
      let verdict: ReturnType<typeof verify>;
      try {
        verdict = verify(token, c);
      } catch (error) {
        throw challenged(c, error);
      }
      if (!isPending(verdict)) return proceed(c, verdict);
      return Promise.resolve(verdict).then(
        (settled) => proceed(c, settled),
        (error) => Promise.reject(challenged(c, error)),
      );
    };
  };
  const statuses = { 401: optional ? "The bearer token is not valid" : "The bearer token is missing or not valid" };
  const authentication = { name: "bearer", scheme: { type: "http", scheme: "bearer" }, optional };
  return Object.assign(guard, { declares: { refuses: { statuses }, authentication } });
}
