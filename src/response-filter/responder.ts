// Holds what a handler returns to what `responds` declares: chooses the status, filters, and deals with a mismatch.

import { type Context, exchangeOf, type Handler, HttpError, isOpaque, isPending, isRawBody } from "../http/index.ts";
import { logMismatch } from "./log-mismatch.ts";
import { contentTypeFor, needsBytes } from "./media.ts";
import type { Statuses, StatusRule } from "./statuses.ts";
import { Mismatch, PendingResult, wrongSort } from "./values/result.ts";

export type OnMismatch = "fail" | "log";

/** What the `responds` calls of one request share. They cannot be merged at registration, since a mount may join them later. */
interface Shared {
  statuses: Statuses;
  /** That of the innermost call that gives one. */
  onMismatch: OnMismatch | undefined;
  passed: Passed | undefined;
  /** The status that a call has set. It is not the handler's choice, should middleware call `next` again. */
  chosen: number | undefined;
}

/** A value that an inner call has filtered. Outer calls leave it alone, since a schema may reject its own output. */
interface Passed {
  readonly value: unknown;
  readonly status: number;
  /** Tells whether middleware between the calls has written to the value. */
  readonly json: string | undefined;
}

const SHARED = Symbol("responds");

/** A redirect needs no body, and 204, 205 and 304 can have none. */
const needsNoBody = (status: number) => status === 204 || status === 205 || (status >= 300 && status < 400);

function asMedia(type: string, value: unknown): unknown {
  if (isRawBody(value)) return value;
  if (typeof value !== "string") return new Mismatch(wrongSort(`text, bytes or a stream of ${type}`, value).reason);
  return needsBytes(type) ? new Mismatch(`a string is sent as UTF-8, so ${type} needs bytes`) : value;
}

function apply(rule: StatusRule | undefined, status: number, value: unknown): unknown {
  if (value === undefined && (!(rule?.filter || rule?.media) || needsNoBody(status))) return undefined;
  if (rule?.filter) return rule.filter(value);
  if (rule?.media) return asMedia(rule.media, value);
  if (rule?.text && typeof value === "string") return value;
  return new Mismatch("no shape is declared for that status");
}

function conclude(c: Context, shared: Shared, status: number, rule: StatusRule | undefined, result: unknown): unknown {
  if (result instanceof Mismatch) {
    logMismatch(c, result, { what: `The ${status} response`, declaration: "responds()", fields: { status } });
    if (shared.onMismatch !== "log") return new HttpError(500);
  }
  const sent = result instanceof Mismatch ? result.kept : result;
  if (sent === undefined || c.status !== status) c.status = status;
  if (rule?.media && !(result instanceof Mismatch) && (sent !== undefined || !needsNoBody(status))) {
    const x = exchangeOf(c);
    const type = contentTypeFor(rule.media, sent);
    if (type && x.earlierHeader("content-type") === undefined) c.setHeader("content-type", type);
  }
  // A string would be sent as text. In a box, it is sent as JSON.
  return typeof sent === "string" && rule?.filter ? Object(sent) : sent;
}

const isUntouched = (c: Context, passed: Passed, value: unknown) =>
  value === passed.value && c.status === passed.status && JSON.stringify(value) === passed.json;

function respond(c: Context, shared: Shared, value: unknown): unknown {
  const opaque = isOpaque(value);
  if (opaque && !(shared.statuses.hasMedia && isRawBody(value))) return value;
  if (shared.passed && isUntouched(c, shared.passed, value)) return value;
  // An internal accessor: `c.status` reads 200 both before it is set and when it is set to that, and `c.res` would take
  // every response off the quick path.
  const { res, statusSet, ended } = exchangeOf(c);
  if (value === res || (value === undefined && (res.headersSent || ended))) return value;

  const { statuses } = shared;
  // Once the head is out, the status is that of another response, such as the 503 of `timeout`.
  const isSet = (statusSet || c.status !== 200) && c.status !== shared.chosen && !res.headersSent;
  const status = isSet ? c.status : value === undefined ? statuses.empty : statuses.success;
  const rule = statuses.ruleFor(status);
  if (opaque && !rule?.media) return value;
  if (!isSet) shared.chosen = status;
  // A HEAD handler need not make the body that it describes.
  const result = value === undefined && c.method === "HEAD" ? undefined : apply(rule, status, value);
  if (result instanceof PendingResult) return result.settled.then((late) => conclude(c, shared, status, rule, late));
  return conclude(c, shared, status, rule, result);
}

/** The same as `respond`, for a call that has another around it. */
function respondWithin(c: Context, shared: Shared, value: unknown): unknown {
  function pass(sent: unknown): unknown {
    if (!isOpaque(sent) && sent !== exchangeOf(c).res) {
      shared.passed = { value: sent, status: c.status, json: JSON.stringify(sent) };
    }
    return sent;
  }
  const result = respond(c, shared, value);
  return isPending(result) ? result.then(pass) : pass(result);
}

/** Wraps a handler. It makes no promise unless the handler or a schema does. */
export function responder(statuses: Statuses, onMismatch: OnMismatch | undefined, next: Handler): Handler {
  return (c: Context & { [SHARED]?: Shared }) => {
    // An automatic response is the mux's own.
    if (c.route === undefined) return next(c);
    const outer = c[SHARED];
    const shared = outer ?? { statuses, onMismatch, passed: undefined, chosen: undefined };
    if (outer) {
      outer.statuses = outer.statuses.around(statuses);
      outer.onMismatch = onMismatch ?? outer.onMismatch;
    }
    c[SHARED] = shared;
    const finish = outer ? respondWithin : respond;
    const value = next(c);
    if (!isPending(value)) return finish(c, shared, value);
    return Promise.resolve(value).then((late) => finish(c, shared, late));
  };
}
