import { SetupError } from "../../routing/index.ts";
import type { Handler, Middleware } from "../context/handler.ts";
import { shown } from "../setup/options.ts";
import { checkCopy } from "./built-in.ts";
import { checkDeclares, declaresOf } from "./declares.ts";

const FORM = "Middleware is (next) => (c) => response; wrap a (req, res, next) function in fromConnect().";

export function checkMiddleware(stack: readonly unknown[]): Middleware[] {
  for (const middleware of stack) {
    if (typeof middleware !== "function" || middleware.length > 1) {
      throw new SetupError("invalid_middleware", `${shown(middleware)} is not middleware. ${FORM}`);
    }
    const live = declaresOf(middleware)?.live;
    if (live) {
      throw new SetupError(
        "invalid_middleware",
        `${live}() is a handler, not middleware. Write get(path, ${live}(...)).`,
      );
    }
    checkCopy(middleware);
    checkDeclares(middleware, "invalid_middleware");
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
