import type { IncomingMessage, ServerResponse } from "node:http";
import type { Context } from "./context.ts";

/** Handles a request. What it returns, or resolves to, is what the client gets. */
export type Handler<C = Context> = (c: C) => unknown;

/**
 * Wraps a handler, once for each route. `Adds` is what it puts on the context for those after it.
 * `Needs` is what it expects from those before it.
 */
export type Middleware<Adds = {}, Needs = {}> = (next: Handler<Adds & Context>) => Handler<Needs & Context>;

/** A Connect-style `(req, res, next)` function, such as an Express app. */
// A method's parameters are bivariant, which admits functions typed for Express's own `Request` and `Response`.
export type Listener = {
  listen(req: IncomingMessage, res: ServerResponse, next: (error?: unknown) => void): unknown;
}["listen"];

/** Whether a handler's result is still to come. Query builders and the like are thenables, not promises. */
export const isPending = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
