// A web handler, `(Request) => Response`, passes for a `(req, res, next)` listener until it is called. It never writes to
// `res`, so its request would hang. These functions recognise the mistake, and make an error that says what to do.

import type { IncomingMessage } from "node:http";
import type { Listener } from "../context/handler.ts";
import { isHttpError } from "../errors/problem.ts";
import { isData, isResponse } from "../response-writer/kinds.ts";

const USE_FROM_FETCH = "Wrap a web handler, (Request) => Response, in fromFetch() from enumux/middleware.";

/** The error for a listener that returned its response instead of writing it, or `undefined` for any other value. */
export function returnedResponseError(listener: Listener, returned: unknown): TypeError | undefined {
  // A listener that takes `res` may return text or data by accident, and still go on to respond.
  const isBody = listener.length < 2 && (typeof returned === "string" || isData(returned));
  if (!(isBody || isResponse(returned) || isHttpError(returned))) return undefined;
  return new TypeError(
    `A (req, res, next) function returned its response, which it must write to res. ${USE_FROM_FETCH}`,
  );
}

/** What a listener threw, with advice if the listener seems to have taken Node's request for a web `Request`. */
export function withWebHandlerAdvice(listener: Listener, req: IncomingMessage, error: unknown): unknown {
  if (!(error instanceof TypeError)) return error;
  const looksLikeWebHandler =
    listener.length === 1 ||
    /\bfetch$/.test(listener.name) ||
    /\bheaders\.\w+ is not a function/.test(error.message) ||
    // What `new URL(request.url)` throws, since Node's `req.url` is only a path.
    ("input" in error && error.input === req.url);
  if (!looksLikeWebHandler) return error;
  const message = `A (req, res, next) function failed on Node's request: ${error.message}. ${USE_FROM_FETCH}`;
  return new TypeError(message, { cause: error });
}
