// What `tracing()`, `telemetryTag()` and `logging()` share of OpenTelemetry.

import {
  type Context,
  createContextKey,
  createNoopMeter,
  type Meter,
  type MeterProvider,
  metrics,
  type Span,
  SpanStatusCode,
} from "@opentelemetry/api";
import { exchangeOf, type Context as RequestContext, safeError } from "../src/http/index.ts";

export const SCOPE = "enumux";

const KNOWN_METHODS = new Set(
  (process.env.OTEL_INSTRUMENTATION_HTTP_KNOWN_METHODS ?? "CONNECT,DELETE,GET,HEAD,OPTIONS,PATCH,POST,PUT,QUERY,TRACE")
    .split(",")
    .map((method) => method.trim()),
);

/** The conventions bound the methods that may stand in attributes and span names. */
export const isKnownMethod = (method: string): boolean => KNOWN_METHODS.has(method);

export const spanName = (method: string, route?: string): string =>
  `${isKnownMethod(method) ? method : "HTTP"}${route === undefined ? "" : ` ${route}`}`;

// The key of `getRPCMetadata` in @opentelemetry/core. Keys are global symbols, so naming it here saves that dependency.
const RPC_METADATA = createContextKey("OpenTelemetry SDK Context Key RPC_METADATA");

/** What @opentelemetry/instrumentation-http keeps for a request that it traces. It reads `route` back at the end. */
export function instrumented(context: Context): { readonly span: Span; route?: string } | undefined {
  const metadata = context.getValue(RPC_METADATA) as { type: string; span: Span } | undefined;
  return metadata?.type === "http" ? metadata : undefined;
}

// The key of `suppressTracing` in @opentelemetry/core.
const SUPPRESS_TRACING = createContextKey("OpenTelemetry SDK Context Key SUPPRESS_TRACING");

/** Whether this request is to be left out, as `ignoreIncomingRequestHook` of the instrumentation can ask. */
export const isSuppressed = (context: Context): boolean => context.getValue(SUPPRESS_TRACING) === true;

/** Gives the instruments of the meter provider of the moment, or `undefined` with none: an SDK may start after set-up. */
export function instruments<T>(create: (meter: Meter) => T): () => T | undefined {
  let provider: MeterProvider | undefined;
  let made: T | undefined;
  return () => {
    if (provider !== metrics.getMeterProvider()) {
      provider = metrics.getMeterProvider();
      const meter = provider.getMeter(SCOPE);
      made = meter === createNoopMeter() ? undefined : create(meter);
    }
    return made;
  };
}

/** What `tracing()`, `telemetryTag()` and `logging()` share about one request. Any of them may run first. */
interface Telemetry {
  /** The server span. */
  span: Span | undefined;
  /** How `telemetryTag()` marks it. */
  tag: ((c: RequestContext, span: Span) => void) | undefined;
}

/** A property of the context holds it. A `WeakMap` with an entry for each request would slow the garbage collector. */
const TELEMETRY = Symbol("telemetry");

type Traced = RequestContext & { [TELEMETRY]?: Telemetry };

export const serverSpan = (c: Traced): Span | undefined => c[TELEMETRY]?.span;

export function telemetryOf(c: Traced): Telemetry {
  c[TELEMETRY] ??= { span: undefined, tag: undefined };
  return c[TELEMETRY];
}

function extendsClassNamed(type: Function, name: string): boolean {
  const parent: unknown = Object.getPrototypeOf(type);
  return typeof parent === "function" && (parent.name === name || extendsClassNamed(parent, name));
}

/**
 * A copy of what was thrown that is safe to record, with its type as its name. `class DbDown extends Error {}` has the name
 * "Error", so a name that is only a parent class's gives way to that of the error's own class.
 */
export function exceptionOf(thrown: unknown): Error {
  const safe = safeError(thrown);
  const type: unknown = safe.constructor;
  if (typeof type === "function" && type.name && extendsClassNamed(type, safe.name)) safe.name = type.name;
  return safe;
}

/** Makes a span the request's own, and records each server error on it. */
export function adoptSpan(c: RequestContext, telemetry: Telemetry, span: Span): void {
  telemetry.span = span;
  // An internal accessor: other code's span may end before `c.onEnd` is called, so an error is recorded at once.
  exchangeOf(c).onServerError((error) => {
    if (!span.isRecording()) return;
    const safe = exceptionOf(error);
    span.recordException(safe);
    span.setAttribute("error.type", safe.name).setStatus({ code: SpanStatusCode.ERROR });
  });
}
