import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Http2SecureServer, Http2Server, Http2ServerRequest, Http2ServerResponse } from "node:http2";
import { escapeText, hostOf, isPlain, NO_PREFIX, readPath, splitTarget } from "../../routing/index.ts";
import type { Middleware } from "../context/handler.ts";
import type { RuntimeInfo } from "../transport/fetch/runtime.ts";
import { declaresOf } from "./declares.ts";
import { Dispatcher } from "./dispatch.ts";
import { decodeParams } from "./resolve.ts";
import { Router } from "./router.ts";
import type { MuxOptions } from "./settings.ts";
import { partsOf, Table } from "./table.ts";
import type { After, InOrder, RepliesAfter, Stack, StackArguments } from "./types.ts";

/** A registered route. */
export interface RouteInfo {
  /** In upper case. `ALL` for `all()` and for a mounted listener. */
  readonly method: string;
  readonly host: string | undefined;
  /** The full path pattern. */
  readonly path: string;
  /** The `declares` property of each of its middleware that has one, outermost first, and then that of its handler. */
  readonly declared: readonly object[];
  /** The `validationStatus` that holds for this route. It is absent if neither its mux nor a parent sets one. */
  readonly validationStatus?: number;
}

/** What a handler would see as `c.route` and `c.params`. */
export interface RouteMatch {
  readonly route: string;
  readonly params: Readonly<Record<string, string>>;
}

/** The object, or the prototype of it, that has this property as its own. */
const definerOf = (object: object, name: string): object =>
  Object.hasOwn(object, name) ? object : definerOf(Object.getPrototypeOf(object), name);

/**
 * The root router. `Given` is what a parent must supply when this mux is mounted:
 * `new ServeMux<{ params: { org: string }; user: User }>()`.
 */
export class ServeMux<Given = {}, Has = Given, Replies = unknown> extends Router<Has, Replies> {
  readonly #table: Table;
  /** @internal */
  readonly dispatcher: Dispatcher;
  /** The request listener for `node:http`, `node:https` and `node:http2`. */
  readonly handler: (req: IncomingMessage | Http2ServerRequest, res: ServerResponse | Http2ServerResponse) => void;
  /** Only a type, by which `mount` checks `Given`. */
  declare readonly "~given"?: (given: Given) => void;

  constructor(options: MuxOptions = {}) {
    const stack: Middleware[] = [];
    const table = new Table(options, stack);
    super(table, NO_PREFIX, stack, 0);
    const dispatcher = new Dispatcher(table);
    this.#table = table;
    this.dispatcher = dispatcher;
    // HTTP/2's compatibility classes have every member that is used here.
    this.handler = (req, res) => dispatcher.handle(req as IncomingMessage, res as ServerResponse, undefined);
    // So that it can be handed on. A subclass's own `fetch`, which may be a getter, is left alone.
    if (definerOf(this, "fetch") === ServeMux.prototype) this.fetch = this.fetch.bind(this);
  }

  override use<M extends Stack<Has>>(
    this: InOrder<Has, M>,
    ...middleware: StackArguments<Has, M>
  ): ServeMux<Given, After<Has, M>, RepliesAfter<Replies, M>>;
  override use(...middleware: Middleware[]): unknown {
    return super.use(...middleware);
  }

  /** The route that would handle a request, or `undefined` if it would get an automatic response. */
  match(method: string, path: string, host?: string): RouteMatch | undefined {
    const { tree } = this.#table;
    const exact = tree.exact(method, path);
    if (exact) return { route: exact.pattern.path, params: {} };
    const plain = isPlain(path) && !path.includes("?");
    const target = plain ? undefined : splitTarget(escapeText(path));
    const read = target && readPath(target.path);
    if (read && read.verdict !== "clean") return undefined;
    const authority = target?.authority ?? host;
    const found = tree.find(method.toUpperCase(), read?.canonical ?? path, authority && hostOf(authority));
    if (!found || (read && !decodeParams(found, read.canonical))) return undefined;
    return { route: found.value.pattern.path, params: found.params };
  }

  /** Every route, those of mounts included, in the order that they came. */
  routes(): RouteInfo[] {
    return this.#table.entries.flatMap((entry) => {
      if (entry.kind === "scope") return [];
      const { validationStatus } = entry.settings;
      return {
        method: entry.method,
        host: entry.pattern.host,
        path: entry.pattern.path,
        declared: partsOf(entry).flatMap<object>((part) => declaresOf(part) ?? []),
        ...(validationStatus !== undefined && { validationStatus }),
      };
    });
  }

  /**
   * Handles a request in this process, with no port. It takes what `fetch` takes, or a bare path, follows no redirect,
   * and works detached: `createClient({ baseUrl: "http://localhost", fetch: mux.fetch })`. It is also a handler for
   * `Bun.serve` and `Deno.serve`.
   */
  async fetch(input: string | URL | Request, init?: RequestInit | RuntimeInfo): Promise<Response> {
    const { fetchFrom } = await import("../transport/fetch/fetch.ts");
    return fetchFrom(this.handler, input, init);
  }

  /**
   * Routes a server's CONNECT requests and WebSockets, and its other requests if it has no listener yet. It also defers
   * `100 Continue`, and has `server.close()` end WebSockets and event streams.
   */
  attach<S extends Server | Http2Server | Http2SecureServer>(server: S): S {
    this.dispatcher.attach(server as Server, this.handler);
    return server;
  }
}
