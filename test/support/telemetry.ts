import { metrics, SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import { AggregationTemporality, MeterProvider, MetricReader } from "@opentelemetry/sdk-metrics";
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-node";
import { HttpError, ServeMux } from "enumux";
import { logging, recover, telemetryTag, tracing } from "enumux/middleware";
import { beforeEach, expect, test } from "vitest";
import { capture, gate, start, waitFor } from "./http.ts";

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

/** Starts the real SDK for this test file. Each test sees only its own spans and measurements. */
export function startSdk() {
  const exporter = new InMemorySpanExporter();
  const reader = new Reader({ aggregationTemporalitySelector: () => AggregationTemporality.DELTA });
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
  metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
  beforeEach(async () => {
    exporter.reset();
    await reader.collect();
  });
  const serverSpans = () => exporter.getFinishedSpans().filter((span) => span.kind === SpanKind.SERVER);
  return {
    exporter,
    spans: (count = 1) => waitFor(() => serverSpans().length >= count && serverSpans()),
    /** The data points of every metric, by its name. */
    async points() {
      const found = {};
      for (const { descriptor, dataPoints } of (await reader.collect()).resourceMetrics.scopeMetrics.flatMap(
        (scope) => scope.metrics,
      )) {
        found[descriptor.name] = [
          ...(found[descriptor.name] ?? []),
          ...dataPoints.map((point) => ({ ...point, unit: descriptor.unit })),
        ];
      }
      return found;
    },
  };
}

/** What must hold alike whether `tracing()` or @opentelemetry/instrumentation-http makes the span. */
export function testServerSpans({ spans, points, exporter }) {
  async function site(handler, stack = [recover(), tracing(), telemetryTag()]) {
    const log = capture();
    const org = new ServeMux().mount("/repos", new ServeMux().all("/{repo}", handler));
    const mux = new ServeMux().use(logging({ logger: log.logger }), ...stack).mount("/orgs/{org}", org);
    return { ...log, call: await start(mux) };
  }
  const ROUTE = "/orgs/{org}/repos/{repo}";
  const PATH = "/orgs/o/repos/r";

  test.each([
    ["tracing() first", () => [tracing(), telemetryTag()]],
    ["telemetryTag() first", () => [telemetryTag(), tracing()]],
    ["both twice", () => [tracing(), telemetryTag(), tracing(), telemetryTag()]],
  ])("with %s, one span and one measurement carry the whole route", async (_, stack) => {
    const { call, accessLines } = await site(() => "ok", stack());
    const { headers } = await call(PATH);
    const [span, ...others] = await spans();
    const shared = {
      "http.request.method": "GET",
      "http.route": ROUTE,
      "http.response.status_code": 200,
      "url.scheme": "http",
    };
    expect(others).toEqual([]);
    expect(span.name).toBe(`GET ${ROUTE}`);
    expect(span.attributes).toMatchObject({ ...shared, "url.path": PATH, "log.id": headers["x-logger-id"] });
    const measured = (await points())["http.server.request.duration"];
    expect(measured).toMatchObject([{ unit: "s", attributes: shared, value: { count: 1 } }]);
    expect(Object.keys(measured[0].attributes)).not.toContain("log.id");
    expect((await accessLines())[0]).toMatchObject({
      trace_id: span.spanContext().traceId,
      span_id: span.spanContext().spanId,
    });
  });

  test("a 404 has no route and no error", async () => {
    await (await site(() => "ok")).call("/none");
    const [span] = await spans();
    const [point] = (await points())["http.server.request.duration"];
    expect([span.name, span.status.code]).toEqual(["GET", SpanStatusCode.UNSET]);
    expect([span.attributes["http.route"], point.attributes["http.route"]]).toEqual([undefined, undefined]);
  });

  test("the span continues the caller's trace, and is still active after a body that comes late", async () => {
    const entered = gate();
    const { call } = await site(async (c) => {
      entered.release();
      await c.readText();
      trace.getTracer("test").startSpan("query").end();
    });
    const [traceId, parentId] = ["ab".repeat(16), "cd".repeat(8)];
    const client = call.open();
    client.write(
      `POST ${PATH} HTTP/1.1\r\nHost: x\r\ntraceparent: 00-${traceId}-${parentId}-01\r\nContent-Length: 1\r\n\r\n`,
    );
    await entered;
    client.write("!");
    const [span] = await spans();
    expect([span.spanContext().traceId, span.parentSpanContext.spanId]).toEqual([traceId, parentId]);
    expect(exporter.getFinishedSpans()[0]).toMatchObject({ name: "query", parentSpanContext: span.spanContext() });
  });

  test.each([
    ["with recover()", () => [recover(), tracing()]],
    ["without it", () => [tracing()]],
  ])("a server error is recorded once, %s, and a client error is not", async (_, stack) => {
    const { call } = await site(
      (c) => Promise.reject(c.method === "GET" ? new TypeError("x") : new HttpError(400)),
      stack(),
    );
    await call(PATH);
    await call(PATH, { method: "PUT" });
    const [failed, rejected] = await spans(2);
    expect(failed).toMatchObject({
      status: { code: SpanStatusCode.ERROR },
      events: [{ attributes: { "exception.type": "TypeError" } }],
    });
    expect(rejected).toMatchObject({ status: { code: SpanStatusCode.UNSET }, events: [] });
  });

  test("a stream that fails after its head is an error", async () => {
    const { call } = await site(async function* () {
      yield "part";
      throw new RangeError("x");
    });
    await expect(call(PATH)).rejects.toThrow();
    expect(await spans()).toMatchObject([
      { status: { code: SpanStatusCode.ERROR }, attributes: { "error.type": "RangeError" } },
    ]);
  });

  test("the exception on a span has no credentials", async () => {
    await (await site(() => new Error("no way to redis://u:s3cr3t@cache.example"))).call(PATH);
    const [{ events }] = await spans();
    expect(events[0].attributes["exception.message"]).toBe("no way to redis://REDACTED@cache.example");
    expect(JSON.stringify(events)).not.toContain("s3cr3t");
  });

  test("the span ends when the client leaves", async () => {
    const entered = gate();
    const client = (await site(() => entered.release() ?? gate())).call.open();
    client.write(`GET ${PATH} HTTP/1.1\r\nHost: x\r\n\r\n`);
    await entered;
    client.socket.destroy();
    expect(await spans()).toMatchObject([{ name: `GET ${ROUTE}` }]);
  });
}
