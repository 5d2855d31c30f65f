// Runs `(req, res, next)` functions from Connect and Express inside a chain.

import type { IncomingMessage } from "node:http";
import { splitTarget } from "../../routing/index.ts";
import { type Context, onEnd } from "../context/context.ts";
import { type Handler, isPending, type Listener } from "../context/handler.ts";
import { logServerError } from "../context/server-error.ts";
import { HttpError, isHttpError } from "../errors/problem.ts";
import { discard } from "../response-writer/source.ts";
import { returnedResponseError, withWebHandlerAdvice } from "./web-handler.ts";

/** Errors in the style of the http-errors package carry a status, and say whether their message may be shown. */
function toThrown(error: unknown): unknown {
  const { status, statusCode = status, expose, message } = Object(error) as Record<string, unknown>;
  if (isHttpError(error) || !Number.isInteger(statusCode)) return error;
  const code = statusCode as number;
  return code >= 400 && code <= 599 ? new HttpError(code, expose ? `${message}` : undefined, { cause: error }) : error;
}

/**
 * Calls a listener. If it calls `next`, the result is that of `then`; if it responds, `c.res`.
 * There is no promise unless the listener is still at work when it returns.
 */
export function callListener(listener: Listener, c: Context, then: Handler): unknown {
  const { res } = c;
  let outcome: (() => unknown) | undefined;
  let wake: (() => void) | undefined;
  const settle = (result: () => unknown) => {
    if (outcome) return;
    outcome = result;
    wake?.();
  };
  const fail = (error: unknown) => {
    if (outcome) logServerError(c, error);
    settle(() => {
      throw toThrown(error);
    });
  };
  const onThrow = (error: unknown) => fail(withWebHandlerAdvice(listener, c.req, error));
  const onReturn = (returned: unknown) => {
    const error = returnedResponseError(listener, returned);
    // A listener may have called `next`, or begun to write or pipe to `res`, and then what it returns does not matter.
    if (!error || outcome || res.headersSent || res.listenerCount("unpipe") > 0) return;
    discard(returned);
    fail(error);
  };
  try {
    const next = (error?: unknown) =>
      error && error !== "route" && error !== "router" ? fail(error) : settle(() => then(c));
    const returned = listener(c.req, res, next);
    if (isPending(returned)) returned.then(onReturn, onThrow);
    else onReturn(returned);
  } catch (error) {
    onThrow(error);
  }
  if (res.writableEnded) settle(() => res);
  if (outcome) return outcome();
  return new Promise((resolve, reject) => {
    // The rest of the chain runs inside `next`, so that it keeps any async context that the listener set up.
    wake = () => {
      try {
        resolve(outcome?.());
      } catch (error) {
        reject(error);
      }
    };
    onEnd(c, () => settle(() => res));
  });
}

/** The start of `c.path` that its mount's prefix matched. On a route, that is all but a final `{rest...}`. */
export function prefixOf({ route = "/", path }: Context<{}>): string {
  const depth = route.replace(/\/(?:\{[^/]*\.\.\.\}|\{\$\})?$/, "").split("/").length;
  return path.split("/", depth).join("/");
}

/** The handler of a mounted listener. It takes the mount's prefix off `req.url`, as Express does. */
export function belowPrefix(listener: Listener): Handler {
  return (c) => {
    const req: IncomingMessage & { originalUrl?: string; baseUrl?: string } = c.req;
    const { url, baseUrl } = req;
    const prefix = prefixOf(c);
    req.originalUrl ??= url;
    req.baseUrl = `${baseUrl ?? ""}${prefix}`;
    req.url = `${c.path.slice(prefix.length) || "/"}${splitTarget(url ?? "").search}`;
    return callListener(listener, c, () => {
      Object.assign(req, { url, baseUrl });
      return new HttpError(404, "Nothing is at this path.");
    });
  };
}
