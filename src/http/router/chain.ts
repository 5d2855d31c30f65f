import { SetupError } from "../../routing/index.ts";
import type { Handler, Middleware } from "../context/handler.ts";
import { checkCopy } from "../setup/copies.ts";
import { shown } from "../setup/options.ts";

const FORM = "Middleware is (next) => (c) => answer; wrap a (req, res, next) function in fromConnect().";

export function checkMiddleware(stack: readonly unknown[]): Middleware[] {
  for (const middleware of stack) {
    if (typeof middleware !== "function" || middleware.length > 1) {
      throw new SetupError("invalid_middleware", `${shown(middleware)} is not middleware. ${FORM}`);
    }
    const { live } = (middleware as { declares?: { live?: string } }).declares ?? {};
    if (live) {
      throw new SetupError(
        "invalid_middleware",
        `${live}() is a handler, not middleware. Write get(path, ${live}(...)).`,
      );
    }
    checkCopy(middleware);
  }
  return stack as Middleware[];
}

/** Wraps a handler so that the first middleware runs first. */
export function compose(stack: readonly Middleware[], handler: Handler): Handler {
  return stack.reduceRight<Handler>((next, middleware) => {
    const wrapped = middleware(next);
    if (typeof wrapped === "function") return wrapped;
    throw new SetupError("invalid_middleware", `${shown(middleware)} gave ${shown(wrapped)}, not a handler. ${FORM}`);
  }, handler);
}
