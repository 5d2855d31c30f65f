import { inspect } from "node:util";
import { type Context, exchangeOf } from "./context.ts";
import type { Exchange } from "./exchange.ts";
import { isRefusal } from "./problem.ts";

/** Anything that was thrown, as an `Error`. */
export const toError = (thrown: unknown): Error =>
  thrown instanceof Error ? thrown : new Error(typeof thrown === "string" ? thrown : inspect(thrown));

/** Whether a throw is the service's fault. A refusal is not, nor is work that stopped because `c.signal` told it to. */
export function isFault(x: Exchange, error: unknown): boolean {
  if (isRefusal(error)) return false;
  const { name, cause, message } = Object(error) as Partial<Error>;
  // What Node fails `c.req` with when the client leaves in the middle of its body.
  if (error === x.req.errored && message === "aborted") return false;
  const { aborted, reason } = x.signal;
  return !(aborted && (name === "AbortError" || error === reason || cause === reason));
}

/**
 * Records a fault on the span and sees that it is logged once: on a line of its own if `now`, or if no access line is
 * still to come, and otherwise on that line.
 */
export function reportFault(c: Context<{}>, thrown: unknown, now = false): void {
  const x = exchangeOf(c);
  if (x.fault && x.fault.error === thrown) return;
  const logged = now || !x.logger || x.ended || x.fault !== undefined;
  x.fault ??= { error: thrown, logged };
  try {
    const error = toError(thrown);
    if (x.span?.isRecording()) x.span.recordException(error);
    if (logged) c.log.error({ err: error }, "request failed");
  } catch {
    process.emitWarning("A fault could not be logged.");
  }
}

/** Breaks the connection, so that the client cannot take a part of the answer for the whole. */
export function cutOff(x: Exchange): void {
  const { req, res, socket } = x;
  x.end(true);
  // What has been written leaves first, on the next tick.
  setImmediate(() => {
    // Without chunks, as in HTTP/1.0, an orderly close would mark the end of the body.
    if (req.httpVersion === "1.0" && socket.remotePort && !("encrypted" in socket)) socket.resetAndDestroy();
    else res.destroy(new Error("The answer was cut off."));
  });
}
