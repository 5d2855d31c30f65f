import { ServeMux } from "enumux";
import { integer, string } from "enumux/fields";
import { sse } from "enumux/sse";
import { websocket } from "enumux/websocket";
import { expect, test } from "vitest";
import { loggedMux, start } from "../support/http.ts";
import { useBrowser } from "./support.ts";

const open = useBrowser();
const blank = () => new Response("<!doctype html><title>Live</title>", { headers: { "content-type": "text/html" } });

/** Runs in the page: the first message, or the close code if none comes. */
const firstMessage = (url) =>
  new Promise((resolve) => {
    Object.assign(new WebSocket(url), { onmessage: ({ data }) => resolve(data), onclose: ({ code }) => resolve(code) });
  });

test("another origin's WebSocket is rejected, unless it is allowed", async () => {
  const other = (await start(new ServeMux().get("/", blank))).serving.url;
  const { mux, accessLines } = loggedMux();
  const greet = (socket) => socket.send("hello");
  mux.get("/ws", websocket(greet)).get("/shared", websocket(greet, { origin: other }));
  const { url } = (await start(mux.get("/", blank))).serving;
  const base = url.replace("http", "ws");

  const otherPage = (await open(other)).page;
  expect(await otherPage.evaluate(firstMessage, `${base}/ws`)).toBe(1006);
  expect(await accessLines()).toMatchObject([{ request: { path: "/ws" }, response: { status: 403 } }]);
  expect(await otherPage.evaluate(firstMessage, `${base}/shared`)).toBe("hello");
  expect(await (await open(url)).page.evaluate(firstMessage, `${base}/ws`)).toBe("hello");
});

test("across a restart, EventSource resumes with its last id and a WebSocket hears 1001", async () => {
  const events = sse(async function* (c) {
    const id = Number(c.header("last-event-id") ?? 0) + 1;
    yield { id, retry: 20, data: `Grüße ${id}\r\n\r\nid: 99\ndata: forged` };
    await new Promise((resolve) => c.onEnd(resolve));
  });
  const idle = websocket(() => {});
  const mux = new ServeMux().get("/", blank).get("/events", events).get("/ws", idle);
  const { serving, port } = await start(mux, { shutdownTimeout: 600_000 });
  const { page } = await open(serving.url);
  await page.evaluate(() => {
    window.seen = [];
    new EventSource("/events").onmessage = ({ lastEventId, data }) => seen.push([lastEventId, data]);
    window.socket = new WebSocket(`ws://${location.host}/ws`);
    window.ending = new Promise((resolve) => socket.addEventListener("close", ({ code }) => resolve(code)));
  });
  await page.waitForFunction("seen.length === 1 && socket.readyState === WebSocket.OPEN");

  await serving.close();
  await start(mux, { port });
  await page.waitForFunction("seen.length === 2");
  expect(await page.evaluate("seen")).toEqual([1, 2].map((id) => [`${id}`, `Grüße ${id}\n\nid: 99\ndata: forged`]));
  expect(await page.evaluate("ending")).toBe(1001);
});

test("a page reads typed events and messages as JSON, and is told why its message was rejected", async () => {
  const row = { id: 1, title: "Grüße\n😀", hash: "secret" };
  const ticket = { id: integer(), title: string() };
  const events = sse(() => [{ event: "changed", data: row }], { events: { changed: ticket } });
  const lookUp = websocket((_socket, _c, messages) => messages.on(({ id }) => messages.send({ ...row, id })), {
    receives: { id: integer() },
    sends: ticket,
  });
  const { serving } = await start(new ServeMux().get("/", blank).get("/events", events).get("/ws", lookUp));
  const { page } = await open(serving.url);
  const seen = await page.evaluate(async () => {
    const next = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve));
    const event = await next(new EventSource("/events"), "changed");
    const socket = new WebSocket(`ws://${location.host}/ws`);
    await next(socket, "open");
    socket.send('{"id":2}');
    const message = await next(socket, "message");
    socket.send("{}");
    const { code, reason } = await next(socket, "close");
    return [JSON.parse(event.data), JSON.parse(message.data), code, reason];
  });
  const { title } = row;
  expect(seen).toEqual([{ id: 1, title }, { id: 2, title }, 1008, expect.stringMatching(/^\/id: Expected/)]);
});
