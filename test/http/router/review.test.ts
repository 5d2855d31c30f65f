import { ServeMux } from "enumux";
import { file, integer } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { sse } from "enumux/sse";
import { websocket } from "enumux/websocket";
import { expect, onTestFinished, test, vi } from "vitest";
import { start } from "../../support/http.ts";

const ok = () => "ok";
const events = sse(async function* () {});
const socket = websocket(() => {});
const upload = (more) => validate({ body: { photos: file({ maxBytes: 5e6 }).list() }, ...more });

async function warningsOf(mux) {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  await start(mux);
  return warn.mock.calls.map(([message]) => message);
}

test.each([
  [/^POST \/: .*5000000 bytes.*over 1048576.*bodyLimit/, () => new ServeMux().use(upload()).post("/", ok)],
  [/over 100 /, () => new ServeMux({ bodyLimit: 6e6 }).use(upload({ bodyLimit: 100 })).post("/", ok)],
  [/does not filter the events/, () => new ServeMux().use(responds({ 200: { id: integer() } })).get("/", events)],
  [/\{ events: /, () => new ServeMux().use(responds({ 200: { id: integer() } })).get("/", events)],
  [/the messages .*\{ sends: /, () => new ServeMux().use(responds({ 200: { id: integer() } })).get("/", socket)],
  [/^POST \/: .*with get\(\)/, () => new ServeMux().post("/", socket)],
])("start-up warns: %s", async (warning, build) => {
  expect(await warningsOf(build())).toEqual([expect.stringMatching(warning)]);
});

test("what works gets no warning", async () => {
  const mux = new ServeMux({ bodyLimit: 6e6 }).get("/socket", socket).all("/any", socket);
  mux.mount("/inherited", new ServeMux().use(upload()).post("/", ok));
  mux.mount("/own", new ServeMux({ bodyLimit: 1 }).use(upload({ bodyLimit: 6e6 })).post("/", ok));
  mux.with(responds({ 200: "Changes", 404: { id: integer() } })).get("/events", events);
  expect(await warningsOf(mux)).toEqual([]);
});

test("a mux in the place of a handler is sent to mount()", () => {
  expect(() => new ServeMux().get("/docs", new ServeMux())).toThrow("A ServeMux goes in mount().");
});
