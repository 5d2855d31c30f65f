import { type IncomingMessage, type ServerResponse, validateHeaderName, validateHeaderValue } from "node:http";
import type { Logger } from "pino";
import { escapeText } from "../../routing/index.ts";
import { watchForEvents } from "../closing.ts";
import type { SentProblem } from "../errors/problem.ts";
import { type Exchange, warnOfListener } from "../exchange.ts";
import type { Logs } from "../log/logs.ts";
import { RequestLog } from "../log/request-log.ts";
import { type ReadOptions, readBytes } from "../request/body.ts";
import { readForm, readJson, readText } from "../request/parse.ts";
import { clientAddress, type Trust } from "../request/proxy.ts";

/** The mux options that hold for one route. `undefined` leaves the choice to a parent, and at last to the default. */
export interface Settings {
  readonly trailingSlash: "redirect" | "strict" | undefined;
  readonly bodyLimit: number | undefined;
  readonly trust: Trust | undefined;
  readonly validationStatus: number | undefined;
  readonly onProblem: ((problem: SentProblem, c: Context) => unknown) | undefined;
}

/** How a request ended, as `c.onEnd` tells it. */
export interface Outcome {
  /** The status that was sent, or 499 if the client left before any was. */
  readonly status: number;
  /** Whether the response was not sent whole. */
  readonly aborted: boolean;
  /** The bytes of the request's body and of the response's. */
  readonly bytesIn: number;
  readonly bytesOut: number;
  /** The first server error: what was thrown, or what broke a stream. A 4xx `HttpError` does not count. */
  readonly error: unknown;
}

// The internal accessors of a context. Middleware that uses one says why, and is marked with `builtIn`.
export let exchangeOf: (c: Context<{}>) => Exchange;
export let settingsOf: (c: Context<{}>) => Settings;
export let logOf: (c: Context<unknown>) => RequestLog;

/** The status code of a validation error on this request's route. */
export const validationStatusOf = (c: Context<{}>): number => settingsOf(c).validationStatus ?? 400;

export const isStatus = (status: number): boolean => Number.isInteger(status) && status >= 200 && status <= 599;

/** A handler may start a read and await it later. A bad body must not end the process in between. */
function awaitedLater<T>(read: Promise<T>): Promise<T> {
  read.catch(() => {});
  return read;
}

/** One request, as handlers and middleware see it. Whatever costs anything is made on first use. */
export class Context<Params = Readonly<Record<string, string>>> {
  readonly #x: Exchange;
  readonly #settings: Settings;
  readonly #logs: Logs;
  #log: RequestLog | undefined;
  #query: URLSearchParams | undefined;
  /** Node's own request. */
  readonly req: IncomingMessage;
  readonly method: string;
  /** The path as it was sent: not decoded, and without the query. */
  readonly path: string;
  /** The full path pattern of the matched route, or `undefined` for an automatic response. */
  readonly route: string | undefined;
  /** The decoded wildcard values. */
  readonly params: Params;

  static {
    exchangeOf = (c) => c.#x;
    settingsOf = (c) => c.#settings;
    logOf = (c) => {
      c.#log ??= new RequestLog(c.#logs);
      return c.#log;
    };
  }

  /** @internal */
  constructor(x: Exchange, settings: Settings, logs: Logs, path: string, route: string | undefined, params: Params) {
    x.bodyLimit = settings.bodyLimit;
    this.#x = x;
    this.#settings = settings;
    this.#logs = logs;
    this.req = x.req;
    this.method = x.req.method as string;
    this.path = path;
    this.route = route;
    this.params = params;
  }

  /** Node's own response. A handler that returns it writes the response itself. */
  get res(): ServerResponse {
    if (!this.#x.shared) watchForEvents(this.#x);
    return this.#x.share();
  }

  get query(): URLSearchParams {
    this.#query ??= new URLSearchParams(this.#x.search);
    return this.#query;
  }

  /** The client's address. A forwarded one counts only under `trustProxy`. */
  get ip(): string | undefined {
    return clientAddress(this.#x.socket.remoteAddress, this.req, this.#settings.trust);
  }

  /** The status of the response: 200 until it is set. */
  get status(): number {
    return this.#x.res.statusCode;
  }

  set status(status: number) {
    if (!isStatus(status)) {
      throw new RangeError(`A status is a whole number from 200 to 599, not ${status}.`);
    }
    if (this.#x.res.headersSent) return;
    this.#x.res.statusCode = status;
    this.#x.statusSet = true;
  }

  /** Aborts when the client leaves before the response is whole, or when `timeout()` gives up. */
  get signal(): AbortSignal {
    return this.#x.signal;
  }

  /** The request's id: a UUID, unless `logging({ idHeader })` took another id from the request. */
  get logId(): string {
    return logOf(this).id;
  }

  /** A pino logger that puts `log.id` on each line. */
  get log(): Logger {
    return logOf(this).child;
  }

  set log(logger: Logger) {
    logOf(this).child = logger;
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

  /** Adds to a response header, as `Set-Cookie`, `Link` and `Vary` need. A name that is added to `Vary` is never dropped. */
  appendHeader(name: string, value: string | number | readonly string[]): void {
    validateHeaderName(name);
    validateHeaderValue(name, value as string);
    this.#x.appendHeader(name.toLowerCase(), value as string);
  }

  /** Calls `listener` once, when the response has been sent or the client has left. */
  onEnd(listener: (outcome: Outcome) => unknown): void {
    if (typeof listener !== "function") throw new TypeError(`onEnd takes a function, not ${typeof listener}.`);
    this.#x.onEnd((x) => {
      const { status, aborted, requestSize, bodySize, serverError } = x;
      const result = listener({ status, aborted, bytesIn: requestSize, bytesOut: bodySize, error: serverError?.error });
      if (result instanceof Promise) result.catch(warnOfListener);
    });
  }

  /** Makes the response a redirect, 302 unless given. Characters that a URL cannot hold are escaped. */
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

/**
 * The methods of a context's class. `c.extend` may hide `appendHeader` or `onEnd` behind a program's own property of
 * that name, so enumux calls those two through the functions below.
 */
const methodsOf = (c: Context<{}>): Context => Object.getPrototypeOf(c);

export const appendHeader = (c: Context<{}>, name: string, value: string): void =>
  methodsOf(c).appendHeader.call(c, name, value);

export const onEnd = (c: Context<{}>, listener: (outcome: Outcome) => unknown): void =>
  methodsOf(c).onEnd.call(c, listener);
