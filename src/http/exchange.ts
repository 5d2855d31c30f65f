import type { IncomingMessage, OutgoingHttpHeader, OutgoingHttpHeaders, Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { inspect } from "node:util";
import { repairLatin1 } from "../encoding/index.ts";
import { countWrites } from "./counting.ts";
import { beforeHead, CONNECTION_HEADERS, joinVary } from "./headers.ts";

/** The status that is reported, as nginx does, when the client left before any was sent. */
const CLIENT_LEFT = 499;

const ignore = () => {};

/** The listener that failed may be the one that writes the log, so the process is told instead. */
export function warnOfListener(error: unknown): void {
  process.emitWarning(error instanceof Error ? error : `A listener for the end of a request threw ${inspect(error)}.`);
}

export const allowsBody = (status: number): boolean => status !== 204 && status !== 205 && status !== 304;

export const authorityOf = ({ headers }: IncomingMessage): string | undefined =>
  (headers[":authority"] as string | undefined) ?? headers.host;

/**
 * The framework's own side of one request: what was sent, whether it has ended, and who waits for that.
 * It is apart from `Context` so that `c.extend` cannot clash with it.
 */
export class Exchange {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  /** Kept here because `req.socket` is cleared when the request's stream is destroyed. Over HTTP/2 it stands for the stream. */
  readonly socket: Socket;
  /** The query with its "?", or "". */
  readonly search: string;
  bodyLimit: number | undefined;
  /** What the chain leads to when no route matched. */
  automatic: (() => unknown) | undefined;
  /** Sees a body just before it is written, or `undefined` for a stream. It may set headers, and gives the status to send. */
  onBody: ((x: Exchange, status: number, body: string | Buffer | undefined) => number) | undefined;

  /** Headers wait here, by lower-case name, for the one `writeHead`. Once `res` is shared they are kept on it instead. */
  headers: OutgoingHttpHeaders | undefined;
  /** Whether user code has been given `res`. */
  shared = false;
  statusSet = false;
  /** The request body, after the first read. */
  body: Promise<Buffer> | undefined;
  bytesIn = 0;
  bytesOut = 0;

  ended = false;
  /** Whether it ended before the whole response was sent. */
  aborted = false;
  /** The first server error: what was thrown, or what broke a stream. */
  serverError: { readonly error: unknown } | undefined;

  readonly #server: Server | undefined;
  readonly #authority: string | undefined;
  #onEnd: ((x: Exchange) => void)[] | undefined;
  #onServerError: ((error: unknown) => void)[] | undefined;
  #controller: AbortController | undefined;
  /** The names that were appended to `Vary`. A later value for that header does not drop them. */
  #vary: string | undefined;
  #amending = false;
  #pending = false;
  #watching = false;

  constructor(
    req: IncomingMessage,
    res: ServerResponse,
    server: Server | undefined,
    authority: string | undefined,
    search: string,
  ) {
    this.req = req;
    this.res = res;
    this.socket = req.socket;
    this.#server = server;
    this.#authority = authority;
    // Unlike HTTP/1, HTTP/2 lets through bytes of UTF-8 that the client has not escaped.
    this.search = req.httpVersionMajor === 2 ? repairLatin1(search) : search;
  }

  /** The host and port that the client asked for. */
  get authority(): string | undefined {
    return this.#authority ?? authorityOf(this.req);
  }

  /** The status to report once the exchange has ended. */
  get status(): number {
    return this.aborted && !this.res.headersSent ? CLIENT_LEFT : this.res.statusCode;
  }

  /** The bytes of body that were read, or else those that the request states, unless it was cut short. */
  get requestSize(): number {
    if (this.bytesIn || (this.aborted && !this.req.complete)) return this.bytesIn;
    return Number(this.req.headers["content-length"] ?? 0);
  }

  /** The bytes of body that were sent. Node drops what is written to a response that has none. */
  get bodySize(): number {
    return this.req.method !== "HEAD" && allowsBody(this.res.statusCode) ? this.bytesOut : 0;
  }

  get signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController();
      if (this.aborted) this.#controller.abort();
      this.watch();
    }
    return this.#controller.signal;
  }

  /** Aborts `c.signal` for a reason other than the client's leaving. */
  abort(reason: unknown): void {
    this.#controller ??= new AbortController();
    this.#controller.abort(reason);
  }

  getHeader(name: string): OutgoingHttpHeader | undefined {
    return this.shared ? this.res.getHeader(name) : this.headers?.[name];
  }

  /** For adding to a header, which an app that this mux is mounted in may have set. */
  earlierHeader(name: string): OutgoingHttpHeader | undefined {
    return this.headers?.[name] ?? this.res.getHeader(name);
  }

  /** `name` is in lower case. `undefined` removes the header. Once the head has been sent, it does nothing. */
  setHeader(name: string, value: OutgoingHttpHeader | undefined): void {
    const { res, headers } = this;
    if (res.headersSent) return;
    if (value === undefined) {
      if (headers?.[name] !== undefined) delete headers[name];
      if (res.hasHeader(name)) res.removeHeader(name);
    } else if (this.shared) {
      res.setHeader(name, value);
    } else {
      this.headers ??= {};
      this.headers[name] = value;
    }
  }

  /** `name` is in lower case. */
  appendHeader(name: string, value: OutgoingHttpHeader): void {
    const earlier = this.earlierHeader(name);
    if (name !== "vary") {
      this.setHeader(name, earlier === undefined ? value : [earlier, value].flat().map(String));
      return;
    }
    this.#vary = joinVary(this.#vary, value);
    this.setHeader(name, joinVary(earlier, value));
    if (this.shared) this.#amendSharedHead();
  }

  /** Restores the appended `Vary` names and drops what HTTP/2 forbids, whoever has set the headers. */
  #amend(): void {
    const vary = this.#vary && this.earlierHeader("vary");
    if (vary !== this.#vary) this.setHeader("vary", joinVary(vary, this.#vary));
    if (this.req.httpVersionMajor === 2) for (const name of CONNECTION_HEADERS) this.setHeader(name, undefined);
  }

  #amendSharedHead(): void {
    if (this.#amending || (this.#vary === undefined && this.req.httpVersionMajor !== 2)) return;
    this.#amending = true;
    beforeHead(this.res, () => this.#amend());
  }

  /** `headers` is `this.headers`, if there are any. */
  writeHead(status: number, headers: OutgoingHttpHeaders): void {
    if (this.headers) this.#amend();
    if (this.#server?.listening === false) headers.connection = "close";
    this.res.writeHead(status, headers);
  }

  /** Hands `res` to user code. From here on, headers live on it, and what is written to it is counted. */
  share(): ServerResponse {
    const { res, headers } = this;
    if (this.shared) return res;
    this.shared = true;
    this.headers = undefined;
    for (const name in res.headersSent ? undefined : headers) res.setHeader(name, headers?.[name] as string);
    // A write after the end is an `error` event, which would end the process.
    res.on("error", ignore);
    this.#amendSharedHead();
    // A whole response is ended only once it has been written. Nothing may be added to it in between.
    if (this.ended && !this.aborted) res.end();
    if (this.#server?.listening === false && !res.headersSent) res.setHeader("connection", "close");
    countWrites(res, (size) => {
      this.bytesOut += size;
    });
    return res;
  }

  /** Calls `listener` once, when the response has been sent or the client has left. */
  onEnd(listener: (x: Exchange) => void): void {
    if (this.ended) {
      listener(this);
      return;
    }
    if (this.#onEnd) this.#onEnd.push(listener);
    else this.#onEnd = [listener];
    if (this.#pending) this.watch();
  }

  /** Calls `listener` with each server error, as it happens. */
  onServerError(listener: (error: unknown) => void): void {
    this.#onServerError ??= [];
    this.#onServerError.push(listener);
  }

  fail(error: unknown): void {
    this.serverError ??= { error };
    for (const listener of this.#onServerError ?? []) listener(error);
  }

  /** Notes that the exchange outlasts this turn of the event loop. One that does not needs no event listener at all. */
  defer(): void {
    this.#pending = true;
    if (this.#onEnd) this.watch();
  }

  /** Ends the exchange when Node is done with the response. */
  watch(): void {
    if (this.#watching || this.ended) return;
    this.#watching = true;
    const { req, res, socket } = this;
    // Over HTTP/2, the response to HEAD counts as finished from the start.
    const finished = res.writableEnded && res.writableFinished;
    if (socket.destroyed || finished) {
      queueMicrotask(() => this.end(!finished));
      return;
    }
    // Node also emits `finish` for a response that was cut off, so the socket has the last word.
    const http2 = req.httpVersionMajor === 2;
    const close = () => this.end(true);
    res.on("finish", () => this.end(http2 ? req.aborted : socket.destroyed)).on("close", close);
    // Over HTTP/2, the response to HEAD hears nothing of a reset until it has been ended.
    if (http2 && req.method === "HEAD") socket.once("close", close);
    if (res.socket === null) {
      // A pipelined response that waits for its turn hears nothing when the connection closes.
      socket.setMaxListeners(0).once("close", close);
      res.once("socket", () => socket.off("close", close));
    }
  }

  end(aborted: boolean): void {
    if (this.ended) return;
    this.ended = true;
    this.aborted = aborted;
    if (aborted) this.#controller?.abort();
    if (!this.#onEnd) return;
    for (const listener of this.#onEnd) {
      try {
        listener(this);
      } catch (error) {
        warnOfListener(error);
      }
    }
  }
}
