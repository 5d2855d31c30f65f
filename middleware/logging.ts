import { AsyncLocalStorage } from "node:async_hooks";
import { isSpanContextValid, type Span, trace } from "@opentelemetry/api";
import type { Logger } from "pino";
import { repairLatin1 } from "../src/encoding/index.ts";
import {
  builtIn,
  type Context,
  checkOptions,
  either,
  exchangeOf,
  isToken,
  isUuid,
  keepContext,
  logAt,
  loggable,
  logOf,
  type Middleware,
  rules,
  standardLogger,
} from "../src/http/index.ts";
import { serverSpan } from "./otel.ts";

export interface LoggingOptions {
  /** A pino logger. Unless given, one that writes to standard output. */
  readonly logger?: Logger | undefined;
  /**
   * The header that carries the request id both ways, such as `x-request-id`. Any printable ASCII of up to 128 characters
   * counts as an id. Unless given, the header is `X-Logger-ID`, and only a UUID counts.
   */
  readonly idHeader?: string | undefined;
  /** Who may lower the level of a request's `c.log` with `X-Logger-Level`. Anyone, unless given. */
  readonly allowLevelHeader?: boolean | ((c: Context) => boolean) | undefined;
  /** Makes `currentLogger()` work below the handler, at the cost of an `AsyncLocalStorage`. */
  readonly ambient?: boolean | undefined;
}

const isPrintableId = (id: string) => /^[ -~]{1,128}$/.test(id);

const current = new AsyncLocalStorage<Context>();
let outside: Logger | undefined;

/** The `c.log` of the running request under `logging({ ambient: true })`. Elsewhere, a logger to standard output. */
export function currentLogger(): Logger {
  const c = current.getStore();
  if (c) return c.log;
  outside ??= standardLogger();
  return outside;
}

/** Applies `X-Logger-Level`, which can only lower the level, so that no caller can keep a request out of the log. */
function applyLevel(c: Context, logger: Logger, asked: string): void {
  const level = asked.toLowerCase();
  const { values } = logger.levels;
  if (!Object.hasOwn(values, level)) return;
  if (!logger.isLevelEnabled(level)) logOf(c).level = level;
  c.setHeader("x-logger-level", level);
}

function writeLine(c: Context, logger: Logger, ip: string | undefined, start: number, outer?: Span): void {
  const x = exchangeOf(c);
  const log = logOf(c);
  const { req, status, serverError } = x;
  const level = status >= 500 || serverError ? "error" : status >= 400 || status < 200 ? "warn" : "info";
  const span = (serverSpan(c) ?? outer)?.spanContext();
  const agent = req.headers["user-agent"];
  const traced = span && isSpanContextValid(span);
  // Not `c.log`: making a child for each request costs more than the line does.
  logAt(
    log.level ? logger.child({}, { level: log.level }) : logger,
    level,
    {
      log: { id: log.id },
      request: {
        method: c.method,
        route: c.route,
        path: repairLatin1(c.path),
        size: Number(req.headers["content-length"] ?? x.bytesIn),
      },
      user: { agent: agent && repairLatin1(agent), protocol: `HTTP/${req.httpVersion}`, host: x.authority, ip },
      response: {
        status,
        size: x.bodySize,
        time: Math.round((performance.now() - start) * 1000) / 1e6,
        aborted: x.aborted || undefined,
      },
      ...(traced && { trace_id: span.traceId, span_id: span.spanId }),
      ...(serverError && log.owesServerError && { err: loggable(logger, serverError.error) }),
    },
    "request",
  );
}

/** Writes one pino line for each request, when its response ends or the client leaves, and binds an id to `c.log`. */
export function logging(options: LoggingOptions = {}): Middleware {
  checkOptions("logging", options, {
    logger: ["a pino logger", (logger) => typeof (logger as Logger | null)?.isLevelEnabled === "function"],
    idHeader: ['a header name, such as "x-request-id"', isToken],
    allowLevelHeader: either(rules.boolean, rules.function),
    ambient: rules.boolean,
  });
  const { allowLevelHeader = true, ambient } = options;
  const idHeader = options.idHeader?.toLowerCase() ?? "x-logger-id";
  const isId = options.idHeader === undefined ? isUuid : isPrintableId;
  return builtIn<Middleware>("logging", (next) => (c) => {
    // Internal accessors: `c.log` is made from this logger only on demand, and a server error goes on the access line.
    const x = exchangeOf(c);
    const log = logOf(c);
    const logger = options.logger ?? log.logs.logger;
    // A mounted mux may bring a `logging()` of its own. One logger still gets one line.
    if (log.logger !== logger) {
      const start = performance.now();
      const { headers } = c.req;
      const id = headers[idHeader];
      log.open(logger, typeof id === "string" && isId(id) ? id : undefined);
      x.setHeader(idHeader, log.id);
      // Both are read now: a closed socket has no address, and the span is no longer active at the end.
      const { ip } = c;
      const span = trace.getActiveSpan();
      x.onEnd(() => writeLine(c, logger, ip, start, span));
      const level = headers["x-logger-level"];
      if (
        level !== undefined &&
        (typeof allowLevelHeader === "function" ? allowLevelHeader(c) === true : allowLevelHeader)
      ) {
        applyLevel(c, logger, `${level}`);
      }
    } else {
      x.setHeader(idHeader, log.id);
    }
    if (!ambient) return next(c);
    return current.run(c, () => {
      keepContext(c.req);
      return next(c);
    });
  });
}
