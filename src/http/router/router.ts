import { METHODS } from "node:http";
import { ALL, BELOW, join, type Pattern, parsePattern, parsePrefix, SetupError } from "../../routing/index.ts";
import type { Handler, Listener, Middleware } from "../context/handler.ts";
import { isToken } from "../headers.ts";
import { guardingStreams } from "../response-writer/source.ts";
import { checkOptions, rules, shown } from "../setup/options.ts";
import { builtInOf, checkCopy, type MountableHandler, otherCopy } from "./built-in.ts";
import { checkMiddleware, compose } from "./chain.ts";
import { checkDeclares } from "./declares.ts";
import { belowPrefix } from "./listener.ts";
import { withBodyLimit } from "./settings.ts";
import type { Route, Scope, Table } from "./table.ts";
import type {
  After,
  InOrder,
  Meets,
  Mountable,
  RepliesAfter,
  RouteArguments,
  Stack,
  StackArguments,
  Under,
} from "./types.ts";

/** How a target is mounted. */
export interface MountOptions {
  /** `false` keeps this router's middleware from running for the target. */
  readonly inherit?: boolean | undefined;
}

/** What a mounted mux gets of what its parent has: without the middleware, only the params. */
type Passed<Has, Options> = Options extends { inherit: false } ? Pick<Has, keyof Has & "params"> : Has;

/**
 * Registers routes under a prefix and inside a stack of middleware. `Has` is what those two put on the context, and
 * `Replies` what `responds` lets a handler return, by status.
 */
export class Router<Has = {}, Replies = unknown> {
  readonly #table: Table;
  readonly #prefix: Pattern;
  readonly #stack: Middleware[];
  readonly #nesting: number;
  #sealed = false;

  /** @internal */
  constructor(table: Table, prefix: Pattern, stack: Middleware[], nesting: number) {
    this.#table = table;
    this.#prefix = prefix;
    this.#stack = stack;
    this.#nesting = nesting;
  }

  /** Appends middleware. Throws once a route or sub-router has been made from this router, as that would miss it. */
  use<M extends Stack<Has>>(
    this: InOrder<Has, M>,
    ...middleware: StackArguments<Has, M>
  ): Router<After<Has, M>, RepliesAfter<Replies, M>>;
  use(...middleware: unknown[]): unknown {
    if (this.#sealed) {
      throw new SetupError(
        "late_middleware",
        'use() came after a route or sub-router, which it would not guard. Call it first, or use with() or group("").',
      );
    }
    this.#stack.push(...checkMiddleware(middleware));
    return this;
  }

  /** A router with more middleware, for the routes that are registered on it. This one is unchanged. */
  with<M extends Stack<Has>>(
    this: InOrder<Has, M>,
    ...middleware: StackArguments<Has, M>
  ): Router<After<Has, M>, RepliesAfter<Replies, M>>;
  with(...middleware: unknown[]): unknown {
    const stack = [...this.#stack, ...checkMiddleware(middleware)];
    this.#sealed = true;
    return new Router(this.#table, this.#prefix, stack, this.#nesting + 1);
  }

  /** A sub-router under a prefix, with this router's middleware. `group("")` only scopes middleware. */
  group<P extends string>(prefix: P): Router<Under<Has, P>, Replies> {
    const pattern = join(this.#prefix, parsePrefix(prefix));
    const stack = [...this.#stack];
    this.#table.add([this.#scope(pattern, stack)]);
    this.#sealed = true;
    return new Router(this.#table, pattern, stack, this.#nesting + 1);
  }

  /** Makes a group and hands it to `build`. Returns the group, not this router. */
  route<P extends string>(
    prefix: P,
    build: (router: Router<Under<Has, P>, Replies>) => unknown,
  ): Router<Under<Has, P>, Replies> {
    if (typeof build !== "function") {
      throw new SetupError("invalid_handler", `route("${prefix}") takes a function, not ${shown(build)}.`);
    }
    const router = this.group(prefix);
    build(router);
    return router;
  }

  /** Serves another `ServeMux`, a `(req, res, next)` listener such as an Express app, or `fromFetch(handler)`, at and below a prefix. */
  mount<P extends string, Given = {}, _Own = Given, const Options extends MountOptions = {}>(
    prefix: P,
    target: (Mountable<Given> & Meets<Under<Passed<Has, Options>, P>, Given>) | Listener | MountableHandler,
    options: Options & MountOptions = {} as Options,
  ): this {
    checkOptions<MountOptions>("mount", options, { inherit: rules.boolean });
    const pattern = join(this.#prefix, parsePrefix(prefix));
    const stack = options.inherit === false ? [] : this.#stack;
    if (typeof target === "function") {
      checkCopy(target);
      const handler = builtInOf(target)?.mountable ? (target as Function as Handler) : belowPrefix(target);
      const route = this.#route("listener", ALL, join(pattern, parsePattern("/")), stack, handler);
      this.#table.add([this.#scope(pattern, stack), route, { ...route, pattern: join(pattern, BELOW) }]);
    } else if (target instanceof Router && target.#nesting === 0) {
      this.#table.mount(target.#table, { prefix: pattern, stack, nesting: this.#nesting + 1 });
    } else {
      const given = target instanceof Router ? "a group, which is part of its mux already" : shown(target);
      const fromOtherCopy = target instanceof Router ? undefined : otherCopy(target);
      throw new SetupError(
        "invalid_mount",
        fromOtherCopy ??
          `mount("${prefix}") takes a ServeMux or a (req, res) listener, not ${given}. For a web handler, use fromFetch().`,
      );
    }
    this.#sealed = true;
    return this;
  }

  /** Registers a handler for any method, named in any case. */
  method<P extends string, More extends unknown[] = [], Given = never>(
    name: string,
    ...route: RouteArguments<Has, P, Replies, More, Given>
  ): this {
    return this.#register(name, route);
  }

  /** Registers a handler for GET, and so for HEAD. */
  get<P extends string, More extends unknown[] = [], Given = never>(
    ...route: RouteArguments<Has, P, Replies, More, Given>
  ): this {
    return this.#register("GET", route);
  }

  head<P extends string, More extends unknown[] = [], Given = never>(
    ...route: RouteArguments<Has, P, Replies, More, Given>
  ): this {
    return this.#register("HEAD", route);
  }

  post<P extends string, More extends unknown[] = [], Given = never>(
    ...route: RouteArguments<Has, P, Replies, More, Given>
  ): this {
    return this.#register("POST", route);
  }

  put<P extends string, More extends unknown[] = [], Given = never>(
    ...route: RouteArguments<Has, P, Replies, More, Given>
  ): this {
    return this.#register("PUT", route);
  }

  patch<P extends string, More extends unknown[] = [], Given = never>(
    ...route: RouteArguments<Has, P, Replies, More, Given>
  ): this {
    return this.#register("PATCH", route);
  }

  delete<P extends string, More extends unknown[] = [], Given = never>(
    ...route: RouteArguments<Has, P, Replies, More, Given>
  ): this {
    return this.#register("DELETE", route);
  }

  options<P extends string, More extends unknown[] = [], Given = never>(
    ...route: RouteArguments<Has, P, Replies, More, Given>
  ): this {
    return this.#register("OPTIONS", route);
  }

  trace<P extends string, More extends unknown[] = [], Given = never>(
    ...route: RouteArguments<Has, P, Replies, More, Given>
  ): this {
    return this.#register("TRACE", route);
  }

  /** Registers a handler for QUERY, a safe method like GET whose request has a body. */
  query<P extends string, More extends unknown[] = [], Given = never>(
    ...route: RouteArguments<Has, P, Replies, More, Given>
  ): this {
    return this.#register("QUERY", route);
  }

  /** Registers a handler for CONNECT. The target `host:port` matches as that host with the path `/`. */
  connect<P extends string, More extends unknown[] = [], Given = never>(
    ...route: RouteArguments<Has, P, Replies, More, Given>
  ): this {
    return this.#register("CONNECT", route);
  }

  /** Registers a handler for each method that has no route of its own on this path. */
  all<P extends string, More extends unknown[] = [], Given = never>(
    ...route: RouteArguments<Has, P, Replies, More, Given>
  ): this {
    return this.#register(ALL, route);
  }

  #register(name: string, [text, handler, ...extra]: [string, ...unknown[]]): this {
    if (!isToken(name)) {
      throw new SetupError(
        "invalid_method",
        `${shown(name)} is not an HTTP method, which is one word such as "PURGE".`,
      );
    }
    const method = name.toUpperCase();
    const pattern = join(this.#prefix, parsePattern(text));
    if (typeof handler !== "function" || extra.length) {
      const advice =
        handler instanceof Router ? "A ServeMux goes in mount()." : "Middleware goes in with(): with(auth).get(...).";
      throw new SetupError("invalid_handler", `${method} ${text} takes one handler, (c) => response. ${advice}`);
    }
    checkCopy(handler);
    checkDeclares(handler, "invalid_handler");
    this.#table.add([this.#route("route", method, pattern, this.#stack, handler as Handler)]);
    this.#sealed = true;
    if (method !== ALL && !METHODS.includes(method)) {
      const message = `Node's HTTP/1 parser rejects the method ${method}, so ${method} ${text} works over HTTP/2 only.`;
      process.emitWarning(message, { code: "ENUMUX_UNKNOWN_METHOD" });
    }
    return this;
  }

  #route(kind: Route["kind"], method: string, pattern: Pattern, stack: Middleware[], handler: Handler): Route {
    return {
      kind,
      pattern,
      stacks: [stack],
      settings: withBodyLimit(this.#table.settings, stack),
      method,
      handler,
      run: compose(stack, guardingStreams(handler)),
      origin: undefined,
    };
  }

  #scope(pattern: Pattern, stack: Middleware[]): Scope {
    const { settings } = this.#table;
    return { kind: "scope", pattern, stacks: [stack], settings, nesting: this.#nesting + 1, fence: false };
  }
}
