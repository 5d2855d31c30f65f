// Importing this starts the OpenTelemetry SDK, sampling every request. The API keeps it on a global, which is how
// enumux finds it although it has a copy of the API of its own, in the parent folder.

import { BatchSpanProcessor, NodeTracerProvider } from "@opentelemetry/sdk-trace-node";

/** Set by the harness when it checks a server. Otherwise spans are discarded. */
const printing = process.argv.includes("--print-spans");

const print = (span) =>
  console.log(JSON.stringify({ kind: span.kind, traceId: span.spanContext().traceId, attributes: span.attributes }));

const exporter = {
  export(spans, done) {
    if (printing) spans.forEach(print);
    done({ code: 0 });
  },
  shutdown: async () => {},
};

const processor = new BatchSpanProcessor(exporter, printing ? { scheduledDelayMillis: 1 } : {});
new NodeTracerProvider({ spanProcessors: [processor] }).register();
