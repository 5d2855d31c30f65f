import { isClientError } from "../errors/problem.ts";
import { propertyOf } from "../errors/thrown.ts";
import { logAt, loggable } from "../log/line.ts";
import { type Context, exchangeOf, logOf } from "./context.ts";

/** Whether a throw is a server error. A 4xx `HttpError` is not, nor is work that stopped because `c.signal` told it to. */
export function isServerError(c: Context<{}>, error: unknown): boolean {
  if (isClientError(error)) return false;
  const [name, cause, message] = ["name", "cause", "message"].map((key) => propertyOf(error, key));
  // What Node fails `c.req` with when the client leaves in the middle of its body.
  if (error === c.req.errored && message === "aborted") return false;
  const { aborted, reason } = c.signal;
  return !(aborted && (name === "AbortError" || error === reason || cause === reason));
}

/** Logs a server error on a line of its own. */
export function logServerError({ log }: Context<{}>, thrown: unknown): void {
  logAt(log, "error", { err: loggable(log, thrown) }, "request failed");
}

/**
 * Tells the listeners of a server error, and logs it once. The error goes on the request's access line if one is still to
 * come, unless `now` is set. Otherwise it gets a line of its own.
 */
export function reportServerError(c: Context<{}>, thrown: unknown, now = false): void {
  const x = exchangeOf(c);
  if (x.serverError && x.serverError.error === thrown) return;
  const log = logOf(c);
  const later = !now && log.logger !== undefined && !x.ended && x.serverError === undefined;
  if (later) log.owesServerError = true;
  try {
    x.fail(thrown);
    if (!later) logServerError(c, thrown);
  } catch (error) {
    process.emitWarning(`A server error could not be logged: ${propertyOf(error, "message")}`);
  }
}
