import { ServeMux } from "enumux";
import { sse } from "enumux/sse";
import { websocket } from "enumux/websocket";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { start } from "../support/http.ts";

const euros = z.codec(z.number(), z.int(), { decode: (n) => Math.round(n * 100), encode: (cents) => cents / 100 });
const nothing = () => [];

async function warningsOf(handler) {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  await start(new ServeMux().get("/", handler));
  return warn.mock.calls.map(([text]) => text);
}

test.each([
  ["sse(): events.paid", sse(nothing, { events: { seen: z.int(), paid: { price: euros } } })],
  ["websocket(): sends", websocket(nothing, { sends: z.object({ prices: z.array(euros) }) })],
])("a codec in %s warns at start-up, since it would decode", async (where, handler) => {
  expect(await warningsOf(handler)).toEqual([expect.stringContaining(`GET /: ${where} holds a zod codec`)]);
});

test("a codec for what a socket receives is no mistake", async () => {
  expect(await warningsOf(websocket(nothing, { receives: euros, sends: euros.in }))).toEqual([]);
});

test("the warning's advice sends the value on the wire", async () => {
  const handler = sse(() => [{ data: euros.encode(1250) }], { events: { message: euros.in } });
  expect(await warningsOf(handler)).toEqual([]);
  expect(await (await new ServeMux().get("/", handler).fetch("/")).text()).toContain("data: 12.5\n");
});
