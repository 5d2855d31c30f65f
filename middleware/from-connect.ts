import { callListener, type Listener, type Middleware, SetupError, shown } from "../src/http/index.ts";

/** Runs Connect or Express middleware, `(req, res, next)`. `next(error)` is a throw. */
export function fromConnect(listener: Listener): Middleware {
  if (typeof listener !== "function" || listener.length > 3) {
    const message = `fromConnect takes a (req, res, next) function, not ${shown(listener)}. For errors, use recover({ onError }).`;
    throw new SetupError("invalid_middleware", message);
  }
  return (next) => (c) => callListener(listener, c, next);
}
