import { type IncomingMessage, type ServerResponse, validateHeaderName, validateHeaderValue } from "node:http";
import type { Logger } from "pino";
import { escapeText } from "../routing/index.ts";
import { type ReadOptions, readBytes } from "./body.ts";
import type { Exchange } from "./exchange.ts";
import { readForm, readJson, readText } from "./parse.ts";
import { clientAddress } from "./proxy.ts";
import type { Settings } from "./settings.ts";

/** The way in for the framework's own middleware. */
export let exchangeOf: (c: Context<{}>) => Exchange;

/** A handler may start a read and await it later. A bad body must not end the process in between. */
function awaitedLater<T>(read: Promise<T>): Promise<T> {
  read.catch(() => {});
  return read;
}

/** One request, as handlers and middleware see it. Whatever costs anything is made on first use. */
export class Context<Params = Readonly<Record<string, string>>> {
  readonly #x: Exchange;
  #query: URLSearchParams | undefined;
  /** Node's own request. */
  readonly req: IncomingMessage;
  readonly method: string;
  /** The path as it was sent: not decoded, and without the query. */
  readonly path: string;
  /** The full path pattern of the matched route, or `undefined` for an automatic answer. */
  readonly route: string | undefined;
  /** The decoded wildcard values. */
  readonly params: Params;

  static {
    exchangeOf = (c) => c.#x;
  }

  /** @internal */
  constructor(x: Exchange, settings: Settings, path: string, route: string | undefined, params: Params) {
    x.settings = settings;
    this.#x = x;
    this.req = x.req;
    this.method = x.req.method as string;
    this.path = path;
    this.route = route;
    this.params = params;
  }

  /** Node's own response. A handler that returns it answers by itself. */
  get res(): ServerResponse {
    return this.#x.share();
  }

  get query(): URLSearchParams {
    this.#query ??= new URLSearchParams(this.#x.search);
    return this.#query;
  }

  /** The client's address. A forwarded one counts only under `trustProxy`. */
  get ip(): string | undefined {
    return clientAddress(this.#x.socket.remoteAddress, this.req, this.#x.settings.trust);
  }

  /** The status of the answer: 200 until it is set. */
  get status(): number {
    return this.#x.res.statusCode;
  }

  set status(status: number) {
    if (!(Number.isInteger(status) && status >= 200 && status <= 599)) {
      throw new RangeError(`A status is a whole number from 200 to 599, not ${status}.`);
    }
    if (this.#x.res.headersSent) return;
    this.#x.res.statusCode = status;
    this.#x.statusSet = true;
  }

  /** Aborts when the client leaves before the answer is whole, or when `timeout()` gives up. */
  get signal(): AbortSignal {
    return this.#x.signal;
  }

  /** The request's UUID. */
  get logId(): string {
    this.#x.logId ??= this.#x.logs.newId();
    return this.#x.logId;
  }

  /** A pino logger that puts `log.id` on each line. */
  get log(): Logger {
    const x = this.#x;
    x.log ??= (x.logger ?? x.logs.logger).child(
      { log: { id: this.logId } },
      x.logLevel ? { level: x.logLevel } : undefined,
    );
    return x.log;
  }

  set log(logger: Logger) {
    this.#x.log = logger;
  }

  /** A request header, named in any case. */
  header(name: string): string | undefined {
    const value = this.req.headers[name.toLowerCase()];
    return typeof value === "string" ? value : Array.isArray(value) ? value.join(", ") : undefined;
  }

  /** Sets a response header, in place of any earlier value, unless the head has been sent. Throws on a line break in it. */
  setHeader(name: string, value: string | number | readonly string[]): void {
    validateHeaderName(name);
    validateHeaderValue(name, value as string);
    this.#x.setHeader(name.toLowerCase(), value as string);
  }

  /** Makes the answer a redirect, 302 unless given. Characters that a URL cannot hold are escaped. */
  redirect(location: string | URL, status: 301 | 302 | 303 | 307 | 308 = 302): undefined {
    this.status = status;
    this.#x.setHeader("location", escapeText(`${location}`));
  }

  /** The body's bytes, decompressed. The four `read` calls share one read. */
  readBytes(options?: ReadOptions): Promise<Buffer> {
    return awaitedLater(readBytes(this.#x, options));
  }

  /** The body as text, in its declared charset or else UTF-8. */
  readText(options?: ReadOptions): Promise<string> {
    return awaitedLater(readText(this.#x, options));
  }

  /** The body as JSON. Nothing checks it against `T`: that is what `validate` is for. */
  readJson<T = unknown>(options?: ReadOptions): Promise<T> {
    return awaitedLater(readJson(this.#x, options)) as Promise<T>;
  }

  /** The body as a URL-encoded form. */
  readForm(options?: ReadOptions): Promise<URLSearchParams> {
    return awaitedLater(readForm(this.#x, options));
  }

  /** Puts these properties on the context, and returns it with their types. */
  extend<Props extends object>(props: Props): this & Props {
    return Object.assign(this, props);
  }
}
