import { setTimeout as sleep } from "node:timers/promises";
import { ServeMux } from "enumux";
import { dateTime, file, integer, object, string } from "enumux/fields";
import { sse } from "enumux/sse";
import { expect, test } from "vitest";
import { z } from "zod";
import { SECRET, Status } from "../response-filter/support.ts";
import { gate, loggedMux, start, thrownBy, waitFor } from "../support/http.ts";

const events = {
  changed: object({ id: integer(), status: Status, at: dateTime().optional() }),
  message: string(),
  refresh: string().optional(),
  slow: z.object({ ms: z.number() }).refine(({ ms }) => sleep(ms, ms < 20)),
};

test.each([
  [
    { event: "changed", id: 7, data: { id: 1, status: "done", at: new Date(0), hash: SECRET } },
    'event: changed\nid: 7\ndata: {"id":1,"status":"closed","at":"1970-01-01T00:00:00.000Z"}\n\n',
  ],
  [{ data: "a\n\nid: 1" }, 'data: "a\\n\\nid: 1"\n\n'],
  [{ event: "message", data: "" }, 'event: message\ndata: ""\n\n'],
  [{ event: "", data: "a" }, 'event: \ndata: "a"\n\n'],
  [{ data: "half \ud83d" }, 'data: "half \\ud83d"\n\n'],
  [{ event: "refresh" }, "event: refresh\ndata: \n\n"],
  [{ id: 3, retry: 500 }, "id: 3\nretry: 500\n\n"],
])("%o is sent as filtered JSON", async (event, text) => {
  const feed = sse(() => [event], { events });
  expect((await (await start(new ServeMux().get("/", feed)))("/")).text).toBe(text);
});

test("events keep their order under an asynchronous schema", async () => {
  const yielded = [
    { event: "slow", data: { ms: 15, hash: SECRET } },
    { data: "b" },
    { event: "slow", data: { ms: 0 } },
  ];
  const feed = sse(() => yielded, { events });
  const { text } = await (await start(new ServeMux().get("/", feed)))("/");
  expect(text.match(/^data: .*/gm)).toEqual(['data: {"ms":15}', 'data: "b"', 'data: {"ms":0}']);
});

test.each([
  [{ event: "changed", data: { id: SECRET, status: "open" } }, "changed", "/id", /at \/id: expected an integer/],
  [{ event: "changed" }, "changed", "", /expected an object, got nothing/],
  [{ event: "changed", data: JSON.stringify({ hash: SECRET }) }, "changed", "", /expected an object, got a string/],
  [{ data: { hash: SECRET } }, "message", "", /expected a string/],
  [{ id: 1, data: undefined }, "message", "", /got nothing/],
  [{ event: "slow", data: { ms: 21, hash: SECRET } }, "slow", "", /zod/],
  [{ event: "removed", data: SECRET }, "removed", "", /no shape is declared/],
  [{ event: "constructor", data: SECRET }, "constructor", "", /no shape is declared/],
  [{ event: `a${"😀".repeat(200)}` }, `a${"😀".repeat(49)}`, "", /no shape is declared/],
])("%o is logged, is not sent, and cuts the stream", async (bad, event, pointer, reason) => {
  const { mux, lines, accessLines } = loggedMux();
  const ended = gate();
  const feed = function* () {
    try {
      yield* [{ data: "before" }, bad, { data: "after" }];
    } finally {
      ended.release();
    }
  };
  const client = (await start(mux.get("/feed", sse(feed, { events })))).open();
  client.write("GET /feed HTTP/1.1\r\nHost: x\r\n\r\n");
  // The last chunk of a whole response is missing.
  expect(await client.closed).toMatch(/\r\n\r\n\w+\r\ndata: "before"\n\n\r\n$/);
  await Promise.all([ended, accessLines()]);
  expect(lines).toMatchObject([
    { level: 50, mismatch: { route: "GET /feed", event, pointer }, msg: expect.stringMatching(reason) },
    { level: 50, msg: "request", err: { message: expect.stringContaining("does not fit sse({ events })") } },
  ]);
  expect(JSON.stringify(lines)).not.toContain(SECRET);
});

test("heartbeats go on while a schema is at work, and a mismatch after the client has left is still logged", async () => {
  const { mux, lines, accessLines } = loggedMux();
  const verdict = gate();
  const feed = sse(() => [{ data: 1 }], { events: { message: z.number().refine(async () => verdict) }, heartbeat: 1 });
  const client = (await start(mux.get("/", feed))).open();
  client.write("GET / HTTP/1.1\r\nHost: x\r\n\r\n");
  await waitFor(() => client.received.split(": keep-alive").length > 3);
  client.socket.destroy();
  await accessLines();
  verdict.release(false);
  expect(await waitFor(() => lines.find((line) => line.mismatch))).toMatchObject({ mismatch: { event: "message" } });
});

test("routes() gives the shapes as they were declared", () => {
  const feed = sse(() => [], { events });
  const [declared] = new ServeMux().get("/", feed).routes()[0].declared;
  expect(declared.live).toBe("sse");
  expect(declared.events).toBe(events);
});

test.each([
  [events.changed, "invalid_option", /by event name/],
  [[events.changed], "invalid_option", /by event name/],
  [{ "a\nb": string() }, "invalid_option", /line break/],
  [{ "": string() }, "invalid_option", /empty/],
  [{ changed: { id: integer } }, "invalid_field", /events\.changed\.id is the function/],
  [{ changed: { photo: file() } }, "invalid_field", /events\.changed\.photo is a file/],
])("mistake %# throws at set-up", (given, code, message) => {
  expect(thrownBy(() => sse(() => [], { events: given }))).toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});
