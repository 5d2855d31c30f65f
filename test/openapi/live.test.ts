import { defineEnum, ServeMux } from "enumux";
import { object, string } from "enumux/fields";
import { openapi } from "enumux/openapi";
import { sse } from "enumux/sse";
import { websocket } from "enumux/websocket";
import { expect, test } from "vitest";
import { documentOf, INFO, ref, Status, setupError } from "./support.ts";

const Ticket = object({ status: Status.default("open") }, { name: "Ticket" });
const feed = (events) => sse(async function* () {}, { events });
const room = (shapes) => websocket(() => {}, shapes);
const operationOf = async (handler) => (await documentOf(new ServeMux().get("/", handler))).paths["/"].get;

test("events are described as responses are", async () => {
  const operation = await operationOf(feed({ changed: Ticket, message: [string()] }));
  expect(operation["x-events"]).toEqual({
    changed: ref("Ticket"),
    message: { type: "array", items: { type: "string" } },
  });
  expect(operation.responses[200].content).toEqual({ "text/event-stream": { schema: { type: "string" } } });
});

test("a message is described as a request if the server receives it, and as a response if it sends it", async () => {
  const both = await operationOf(room({ receives: Ticket, sends: Ticket }));
  expect(both["x-messages"]).toEqual({ receives: ref("TicketInput"), sends: ref("Ticket") });
  expect((await operationOf(room({ sends: Status })))["x-messages"]).toEqual({ sends: ref("Status") });
});

test("a route with no shapes has no extension", async () => {
  for (const handler of [feed(undefined), room({})])
    expect(Object.keys(await operationOf(handler))).toEqual(["responses"]);
});

test("the names in events and messages are checked with the others", () => {
  const mux = new ServeMux().get("/a", feed({ a: Status })).get("/b", room({ receives: defineEnum("Status", ["x"]) }));
  expect(() => openapi(mux, INFO)).toThrow(setupError("duplicate_name", /one in GET \/a, one in GET \/b/));
});
