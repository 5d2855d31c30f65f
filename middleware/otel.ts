// What `tracing()` and `telemetryTag()` both need to know of OpenTelemetry.

import {
  type Context,
  createContextKey,
  createNoopMeter,
  type Meter,
  type MeterProvider,
  metrics,
  type Span,
} from "@opentelemetry/api";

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
