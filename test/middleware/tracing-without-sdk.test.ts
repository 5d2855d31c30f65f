import { trace } from "@opentelemetry/api";
import { telemetryTag, tracing } from "enumux/middleware";
import { expect, test } from "vitest";
import { loggedMux, start } from "../support/http.ts";

test("with no SDK there is no span, no promise and no trace id in the log", async () => {
  const { mux, lines } = loggedMux();
  mux.use((next) => (c) => [next(c)], tracing(), telemetryTag({ enums: true }));
  mux.get("/", () => trace.getActiveSpan() === undefined);
  const traceparent = `00-${"ab".repeat(16)}-${"cd".repeat(8)}-01`;
  expect((await (await start(mux))("/", { headers: { traceparent } })).json).toEqual([true]);
  expect(lines[0]).not.toHaveProperty("trace_id");
});
