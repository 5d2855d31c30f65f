// An event stream and a WebSocket, each behind middleware.

import assert from "node:assert/strict";
import { once } from "node:events";
import { defineEnum, HttpError, ServeMux, serve } from "enumux";
import { validate } from "enumux/middleware";
import { type ServerEvent, type SseOptions, sse } from "enumux/sse";
import { type WebSocketOptions, websocket } from "enumux/websocket";
import { WebSocket } from "ws";

const Room = defineEnum("Room", { lobby: { aliases: ["hall"] }, support: {} });
const quiet: SseOptions = { heartbeat: 0 };
const limits: WebSocketOptions = { origin: ["https://app.example"], maxPayload: 100, heartbeat: 0 };
const builds = new Map<string, ServerEvent[]>([["7", [{ data: "compiling" }, { data: "done" }]]]);

const mux = new ServeMux();
const rooms = mux.with(validate({ params: { room: Room } }));
rooms.get(
  "/feed/{room}",
  sse(async function* (c) {
    const room: "lobby" | "support" = c.input.params.room;
    yield { event: "joined", id: Number(c.header("last-event-id")) + 1, data: { room } };
  }, quiet),
);
mux.get(
  "/builds/{id}",
  sse((c) => builds.get(c.params.id) ?? new HttpError(404)),
);
rooms.get(
  "/rooms/{room}",
  websocket((socket, c) => {
    const room: "lobby" | "support" = c.input.params.room;
    socket.on("message", (data) => socket.send(`${room}: ${data}`));
  }, limits),
);

/** The lines of a stream that are neither blank nor comments. */
const fieldsOf = async (response: Response) => (await response.text()).split("\n").filter((line) => /^\w/.test(line));

const feed = await mux.fetch("/feed/hall", { headers: { "last-event-id": "4" } });
assert.match(feed.headers.get("content-type") ?? "", /^text\/event-stream/);
assert.deepEqual((await fieldsOf(feed)).sort(), ['data: {"room":"lobby"}', "event: joined", "id: 5"]);
assert.deepEqual(await fieldsOf(await mux.fetch("/builds/7")), ["data: compiling", "data: done"]);
assert.equal((await mux.fetch("/builds/8")).status, 404);
assert.equal((await mux.fetch("/rooms/lobby")).status, 426);

const serving = await serve(mux, { port: 0, host: "127.0.0.1", signals: false });
const url = `ws://127.0.0.1:${serving.port}/rooms/hall`;

const socket = new WebSocket(url, { origin: "https://app.example" });
await once(socket, "open");
socket.send("not JSON");
assert.equal(String((await once(socket, "message"))[0]), "lobby: not JSON");
socket.send("x".repeat(101));
assert.equal((await once(socket, "close"))[0], 1009);

await assert.rejects(once(new WebSocket(url, { origin: "https://other.example" }), "open"), /403/);
await serving.close();
