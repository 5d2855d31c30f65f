import type { IncomingMessage, RequestListener, Server, ServerResponse } from "node:http";
import { hostOf, isPlain, splitTarget } from "../../routing/index.ts";
import { Context, exchangeOf } from "../context/context.ts";
import type { Handler } from "../context/handler.ts";
import { Exchange } from "../exchange.ts";
import { Logs } from "../log/logs.ts";
import { run } from "../response-writer/respond.ts";
import { attach } from "../transport/attach.ts";
import { compose } from "./chain.ts";
import { type Resolution, resolve } from "./resolve.ts";
import { warnOfMistakes } from "./review.ts";
import type { Entry, Route, Table } from "./table.ts";
import { Upgrades } from "./upgrades.ts";

const sendAutomatic: Handler = (c) => exchangeOf(c).automatic?.();

/** Takes a request from Node to the chain that handles it. */
export class Dispatcher {
  readonly #table: Table;
  readonly #upgrades: Upgrades;
  readonly #logs = new Logs();
  /** The chains of automatic responses, composed on first use, with how many middleware each had then. */
  readonly #chains = new Map<Entry, { readonly size: number; readonly run: Handler }>();
  #started = false;

  constructor(table: Table) {
    this.#table = table;
    this.#upgrades = new Upgrades(table);
  }

  /** Takes a server's requests, of every kind. `listener` leads to `handle`. */
  attach(server: Server, listener: RequestListener): void {
    this.#start();
    attach(server, listener);
    this.#upgrades.add(server, listener);
  }

  /** Called when a server takes the mux, or else by the first request. */
  #start(): void {
    if (this.#started) return;
    this.#started = true;
    warnOfMistakes(this.#table.entries);
  }

  /** `server` is given by `serve`, so that a response can tell when the server is closing. */
  handle(req: IncomingMessage, res: ServerResponse, server: Server | undefined): void {
    this.#start();
    const { tree } = this.#table;
    const method = req.method as string;
    const url = req.url ?? "/";
    const tunnel = method === "CONNECT" && url[0] !== "/";
    const { authority, path, search } = splitTarget(tunnel ? `tcp://${url}` : url);
    const x = new Exchange(req, res, server, authority, search);

    const exact = method === "OPTIONS" ? undefined : tree.exact(method, path);
    if (exact) {
      run(exact.run, new Context(x, exact.settings, this.#logs, path, exact.pattern.path, {}), x);
      return;
    }
    const host = tree.hasHosts ? hostOf(x.authority ?? "") : undefined;
    const { value, params, automatic }: Resolution =
      (method !== "OPTIONS" && isPlain(path) && tree.find(method, path, host)) ||
      resolve(tree, req, path, search, host);
    const context = new Context(
      x,
      value.settings,
      this.#logs,
      path,
      automatic ? undefined : value.pattern.path,
      params,
    );
    if (automatic) this.#runAutomatic(automatic, value, context, x);
    else run((value as Route).run, context, x);
  }

  /** Sends an automatic response, through the middleware of the path's scope, or of a preflight's target route. */
  #runAutomatic(automatic: Handler, entry: Entry, context: Context, x: Exchange): void {
    const respond = () => automatic(context);
    x.automatic = respond;
    run((c) => this.#chainOf(entry)(c), context, x);
  }

  #chainOf(entry: Entry): Handler {
    const size = entry.stacks.reduce((sum, stack) => sum + stack.length, 0);
    let chain = this.#chains.get(entry);
    if (chain?.size !== size) {
      chain = { size, run: compose(entry.stacks.flat(), sendAutomatic) };
      this.#chains.set(entry, chain);
    }
    return chain.run;
  }
}
