import { once } from "node:events";
import { createServer } from "node:http";
import http2 from "node:http2";
import { ServeMux } from "enumux";
import { sse } from "enumux/sse";
import { websocket } from "enumux/websocket";
import express from "express";
import { describe, expect, onTestFinished, test } from "vitest";
import { gate, listen, loggedMux, start, waitFor } from "../support/http.ts";
import { dial, echo, handshake } from "./support.ts";

/** Longer than a test may take, so that a `close()` that waits fails it. */
const PATIENT = { shutdownTimeout: 600_000 };
const GET = "GET / HTTP/1.1\r\nHost: x\r\n\r\n";
const TYPE = { "Content-Type": "Text/Event-Stream; charset=utf-8" };
const EVENT = "data: first\n\n";
const forever = new Promise(() => {});

const events = sse(async function* () {
  yield { data: "first" };
  await forever;
});

describe("close() ends an event stream in good order", () => {
  const stream = () => new ReadableStream({ start: (controller) => controller.enqueue(EVENT) });
  const app = express().get("/", (_req, res) => void res.type("text/event-stream").write(EVENT));

  test.each([
    ["from sse", (mux) => mux.get("/", events)],
    ["in a Response", (mux) => mux.get("/", () => new Response(stream(), { headers: TYPE }))],
    ["on c.res", (mux) => mux.get("/", (c) => c.res.writeHead(200, TYPE).write(EVENT) && c.res)],
    [
      "from a handler that never returns",
      (mux) => mux.get("/", (c) => c.res.writeHead(200, TYPE).write(EVENT) && forever),
    ],
    ["from a mounted app", (mux) => mux.mount("/", app)],
  ])("%s", async (_name, register) => {
    const { mux, lines } = loggedMux();
    const call = await start(register(mux), PATIENT);
    const client = call.open();
    client.write(GET);
    await client.until(EVENT);
    await call.serving.close();
    expect(await client.closed).toMatch(/first\n\n\r\n0\r\n\r\n$/);
    expect(lines).toMatchObject([{ level: 30, response: { status: 200, size: EVENT.length } }]);
  });

  test("and aborts its signal", async () => {
    const ended = gate();
    const waiting = async function* (c) {
      try {
        yield { data: await once(new EventTarget(), "never", { signal: c.signal }) };
      } finally {
        ended.release(c.signal.reason.message);
      }
    };
    const { serving } = await start(new ServeMux().get("/", sse(waiting)), PATIENT);
    const response = await fetch(serving.url);
    await serving.close();
    expect([await response.text(), await ended]).toEqual([": keep-alive\n\n", "The server is closing."]);
  });

  test("over HTTP/2", async () => {
    const server = new ServeMux().get("/", events).attach(http2.createServer());
    const session = http2.connect(`http://127.0.0.1:${(await listen(server)).port}`);
    onTestFinished(() => session.destroy());
    const stream = session.request({ ":path": "/" });
    await once(stream, "readable");
    server.close();
    expect(`${await stream.toArray()}`).toBe(EVENT);
  });
});

test("close() says 1001 to each socket, and has logged each when it returns", async () => {
  const { mux, lines } = loggedMux();
  const { port, serving } = await start(mux.get("/", websocket(echo)), PATIENT);
  const clients = await Promise.all(Array.from({ length: 20 }, () => dial(port)));
  await serving.close();
  expect(lines.map(({ response }) => response.status)).toEqual(Array(20).fill(101));
  expect(await Promise.all(clients.map(({ closed }) => closed))).toEqual(Array(20).fill(1001));
});

test("close() does not wait for clients that neither read nor reply", async () => {
  const { mux, lines } = loggedMux();
  let res;
  const endless = function* (c) {
    res = c.res;
    while (true) yield { data: "x".repeat(1_000_000) };
  };
  const call = await start(mux.get("/", sse(endless)).get("/ws", websocket(echo)), PATIENT);
  const [reader, peer] = [call.open(), call.open()];
  reader.socket.pause().write(GET);
  peer.write(handshake("/ws"));
  await peer.until("101");
  await waitFor(() => res?.writableNeedDrain);
  await call.serving.close();
  expect(await peer.closed).toContain("\x03\xe9The server is closing.");
  expect(lines).toHaveLength(2);
});

test("what opens while the server is closing is ended too, and other streams may finish", async () => {
  const [wait, later] = [gate(), gate()];
  let waiting = 0;
  const slow = (next) => (c) => ++waiting && wait.then(() => next(c));
  const download = async function* () {
    yield "begun, ";
    yield await later;
  };
  const mux = new ServeMux().use(slow).get("/", events).get("/ws", websocket(echo)).get("/file", download);
  const call = await start(mux, PATIENT);
  const [stream, socket, file] = [call("/"), dial(call.port, "/ws"), call("/file")];
  await waitFor(() => waiting === 3);
  const closing = call.serving.close();
  wait.release();
  expect([(await stream).status, await (await socket).closed]).toEqual([200, 1001]);
  later.release("finished");
  expect((await file).text).toBe("begun, finished");
  await closing;
});

test("an attached server's own close() ends both, and it can listen again", async () => {
  const server = new ServeMux().get("/", events).get("/ws", websocket(echo)).attach(createServer());
  for (let round = 0; round < 2; round++) {
    const { port, open } = await listen(server);
    const [reader, client] = [open(), await dial(port, "/ws")];
    reader.write(GET);
    await reader.until(EVENT);
    client.socket.send("open");
    await client.received();
    await once(server.close(), "close");
    expect(await client.closed).toBe(1001);
    expect(await reader.closed).toMatch(/0\r\n\r\n$/);
  }
});
