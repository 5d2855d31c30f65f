import {
  type Attributes,
  context,
  ProxyTracerProvider,
  propagation,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  type Tracer,
  type TracerProvider,
  trace,
} from "@opentelemetry/api";
import { repairLatin1 } from "../src/encoding/index.ts";
import {
  builtIn,
  type ClientOrigin,
  type Context,
  clientOriginOf,
  type Exchange,
  exchangeOf,
  isCredential,
  keepContext,
  type Middleware,
  redacted,
} from "../src/http/index.ts";
import {
  adoptSpan,
  exceptionOf,
  instrumented,
  instruments,
  isKnownMethod,
  isSuppressed,
  SCOPE,
  spanName,
  telemetryOf,
} from "./otel.ts";

/** In seconds, as the conventions advise. */
const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];

/** The query parameters whose values the conventions say to hide. */
const SIGNATURES =
  /(?<=[?&](?:AWSAccessKeyId|Signature|sig|X-Amz-(?:Signature|Credential|Security-Token)|X-Goog-Signature)=)[^&]*/g;

/** In a query of only these characters, nothing but a parameter's name can give a credential away. */
const SIMPLE_QUERY = /^\?[\w.%+=&-]*$/;

function namesCredential(search: string): boolean {
  let start = 1;
  for (let equals = search.indexOf("="); equals > 0; equals = search.indexOf("=", start)) {
    if (isCredential(search.slice(start, equals))) return true;
    start = search.indexOf("&", equals) + 1;
    if (start === 0) break;
  }
  return false;
}

/** Most queries need no rewriting, which the benchmark shows as a twentieth of a traced request. */
function withoutCredentials(search: string): string {
  const harmless = SIMPLE_QUERY.test(search) && !namesCredential(search);
  return harmless ? search : redacted(search.replace(SIGNATURES, "REDACTED"));
}

/** Gives the tracer of the provider of the moment, or `undefined` with no SDK. */
function tracers(): () => Tracer | undefined {
  const none = new ProxyTracerProvider().getDelegate();
  let provider: TracerProvider = none;
  let tracer: Tracer | undefined;
  return () => {
    const proxy = trace.getTracerProvider() as TracerProvider & { getDelegate?(): TracerProvider };
    const delegate = proxy.getDelegate?.() ?? proxy;
    if (provider !== delegate) {
      provider = delegate;
      tracer = delegate === none ? undefined : delegate.getTracer(SCOPE);
    }
    return tracer;
  };
}

/** The attributes that are bounded, and so fit for a metric. */
const boundedAttributes = ({ method, req }: Context, { scheme }: ClientOrigin): Attributes => ({
  "http.request.method": isKnownMethod(method) ? method : "_OTHER",
  "url.scheme": scheme,
  "network.protocol.version": req.httpVersionMajor === 1 ? req.httpVersion : `${req.httpVersionMajor}`,
});

function spanAttributes(c: Context, x: Exchange, origin: ClientOrigin, bounded: Attributes): Attributes {
  const agent = c.req.headers["user-agent"];
  // One literal. The benchmark shows that adding to a spread copy is a sixth of a traced request.
  const attributes: Attributes = {
    "http.request.method": bounded["http.request.method"],
    "url.scheme": bounded["url.scheme"],
    "network.protocol.version": bounded["network.protocol.version"],
    "url.path": repairLatin1(c.path),
    "client.address": c.ip,
    "network.peer.address": x.socket.remoteAddress,
    "network.peer.port": x.socket.remotePort,
    "server.address": origin.host,
    "server.port": origin.port,
    "user_agent.original": agent && repairLatin1(agent),
  };
  if (x.search) attributes["url.query"] = withoutCredentials(x.search).slice(1);
  if (!isKnownMethod(c.method)) attributes["http.request.method_original"] = c.method;
  return attributes;
}

function outcome({ res, serverError }: Exchange): Attributes {
  const attributes: Attributes = {};
  if (res.headersSent) attributes["http.response.status_code"] = res.statusCode;
  if (serverError) attributes["error.type"] = exceptionOf(serverError.error).name;
  else if (res.headersSent && res.statusCode >= 500) attributes["error.type"] = `${res.statusCode}`;
  return attributes;
}

/**
 * Starts a server span from the incoming `traceparent`, makes it active, and records `http.server.request.duration`.
 * Under @opentelemetry/instrumentation-http it only adds failures to that one's span.
 */
export function tracing(): Middleware {
  const currentTracer = tracers();
  const currentHistogram = instruments((meter) =>
    meter.createHistogram("http.server.request.duration", {
      description: "Duration of HTTP server requests.",
      unit: "s",
      advice: { explicitBucketBoundaries: BUCKETS },
    }),
  );
  return builtIn<Middleware>("tracing", (next) => (c) => {
    const tracer = currentTracer();
    const histogram = currentHistogram();
    if (!tracer && !histogram) return next(c);
    const active = context.active();
    if (isSuppressed(active)) return next(c);
    const telemetry = telemetryOf(c);
    const outer = instrumented(active)?.span;
    if (outer && !telemetry.span) adoptSpan(c, telemetry, outer);
    if (telemetry.span) return next(c);

    // An internal accessor: the conventions ask for the socket and the raw query, which a context does not show.
    const x = exchangeOf(c);
    const start = performance.now();
    // From the root: whatever was active when the server or the connection was made is not this request's parent.
    const parent = propagation.extract(ROOT_CONTEXT, c.req.headers);
    // Read now: at the end, an HTTP/2 request no longer has its socket.
    const origin = clientOriginOf(c);
    const bounded = boundedAttributes(c, origin);
    const options = { kind: SpanKind.SERVER, attributes: spanAttributes(c, x, origin, bounded) };
    const span = (tracer ?? trace.getTracer(SCOPE)).startSpan(spanName(c.method), options, parent);
    adoptSpan(c, telemetry, span);
    telemetry.tag?.(c, span);
    x.onEnd(() => {
      const attributes = outcome(x);
      span.setAttributes(attributes);
      if (attributes["error.type"]) span.setStatus({ code: SpanStatusCode.ERROR });
      span.end();
      if (!histogram) return;
      if (telemetry.tag && c.route !== undefined) attributes["http.route"] = c.route;
      histogram.record((performance.now() - start) / 1000, Object.assign(attributes, bounded));
    });
    return context.with(trace.setSpan(parent, span), () => {
      keepContext(c.req);
      return next(c);
    });
  });
}
