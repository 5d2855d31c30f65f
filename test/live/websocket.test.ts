import { on, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { HttpError, ServeMux } from "enumux";
import { currentLogger, logging } from "enumux/middleware";
import { websocket } from "enumux/websocket";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { capture, gate, loggedMux, start, waitFor } from "../support/http.ts";
import { dial, echo, fragments, frame, handshake } from "./support.ts";

/** Serves a handler at `/`, and an echo beside it. */
async function site(handler, options) {
  const log = loggedMux();
  const call = await start(log.mux.get("/", websocket(handler, options)).get("/echo", websocket(echo)));
  return { ...log, port: call.port, open: call.open };
}

describe("a throw closes that socket alone", () => {
  const fail = () => {
    throw new Error("a secret");
  };
  const reject = async () => fail();

  test.each([
    ["the handler", fail],
    ["an async handler", reject],
    ["a listener", (socket) => socket.on("message", fail)],
    ["an async listener", (socket) => socket.once("message", reject)],
    ["onmessage", (socket) => Object.assign(socket, { onmessage: reject })],
    ["addEventListener", (socket) => socket.addEventListener("message", { handleEvent: reject })],
  ])("in %s", async (_name, handler) => {
    const { port, lines, accessLines } = await site(handler);
    const [other, client] = [await dial(port, "/echo"), await dial(port)];
    const closing = once(client.socket, "close");
    client.socket.send("go");
    expect(await closing).toEqual([1011, Buffer.alloc(0)]);
    await accessLines();
    expect(lines).toMatchObject([{ level: 50, response: { status: 101 }, err: { message: "a secret" } }]);
    other.socket.send("fine");
    expect(await other.received()).toEqual(["fine"]);
  });

  test("in a close listener, and the others still run", async () => {
    const later = vi.fn();
    const { port, accessLines } = await site((socket) => socket.on("close", fail).on("close", later));
    (await dial(port)).socket.close(4000);
    expect(await accessLines()).toMatchObject([{ err: { message: "a secret" } }]);
    expect(later).toHaveBeenCalledExactlyOnceWith(4000, Buffer.alloc(0));
  });

  test("a client error says 1008, is not a server error, and no later message is acted on", async () => {
    const listener = vi.fn(() => {
      throw new HttpError(401);
    });
    const { open, accessLines } = await site((socket) => socket.on("message", listener));
    const client = open();
    client.write(handshake() + frame("wrong password") + frame("delete all") + frame("", 8));
    expect(await client.closed).toContain("\x88\x02\x03\xf0");
    expect(listener).toHaveBeenCalledOnce();
    expect((await accessLines())[0].err).toBeUndefined();
  });
});

describe("bad input closes that socket alone, and is not a server error", () => {
  test.each([
    ["a frame with no mask", "\x81\x01a", "\x03\xea"],
    ["an unknown opcode", frame("a", 3), "\x03\xea"],
    ["a message of too many fragments", fragments(20_000), "\x03\xf0"],
    ["text that is not UTF-8", frame("\xff"), "\x03\xef"],
  ])("%s", async (_name, sent, code) => {
    const { open, accessLines } = await site((socket) => once(socket, "message"));
    const client = open();
    client.write(handshake() + sent);
    expect(await client.closed).toContain(`\x88\x02${code}`);
    const [line] = await accessLines();
    expect(line.response).toMatchObject({ status: 101, aborted: true });
    expect(line.err).toBeUndefined();
  });

  test("also if nothing listens for errors", async () => {
    const client = (await site(echo)).open();
    client.write(handshake() + frame("a", 3));
    expect(await client.closed).toContain("\x88\x02\x03\xea");
  });

  test.each([
    [undefined, 1024 * 1024],
    [10, 10],
  ])("with maxPayload %s, a message over %i bytes", async (maxPayload, limit) => {
    const client = await dial((await site(echo, { maxPayload })).port);
    client.socket.send("x".repeat(limit));
    expect((await client.received())[0]).toHaveLength(limit);
    client.socket.send("x".repeat(limit + 1));
    expect(await client.closed).toBe(1009);
  });
});

describe("no message is lost", () => {
  test("that comes in one packet with the handshake", async () => {
    const client = (await site(echo)).open();
    client.write(handshake() + frame("one") + frame("two"));
    await client.until("two");
    expect(client.received).toMatch(/\r\n\r\n..one..two$/s);
  });

  test("while the handler awaits, and the excess waits with the client", async () => {
    const [wait, opened] = [gate(), gate()];
    const { port } = await site(async (socket) => {
      opened.release(socket);
      await wait;
      echo(socket);
    });
    const client = await dial(port);
    const sent = Array.from({ length: 300 }, (_, i) => `${i}`.padEnd(1000));
    for (const text of sent) client.socket.send(text);
    const socket = await opened;
    await waitFor(() => socket.isPaused);
    wait.release();
    expect(await client.received(sent.length)).toEqual(sent);
  });

  test("between a first message that signs in and a loop over the rest", async () => {
    const ended = gate();
    const { open, lines, accessLines } = await site(async (socket, c) => {
      const [name] = await once(socket, "message");
      await sleep(5);
      try {
        for await (const [text] of on(socket, "message", { signal: c.signal })) socket.send(`${name}: ${text}`);
      } finally {
        ended.release();
      }
    });
    const client = open();
    client.write(handshake() + frame("ada") + frame("one") + frame("two"));
    await client.until("two");
    expect(client.received).toMatch(/ada: one..ada: two$/s);
    client.write(frame("", 8));
    await Promise.all([ended, accessLines()]);
    await sleep(5);
    expect(lines.map(({ err }) => err)).toEqual([undefined]);
  });

  test("nor the close, of a client that has left before the handler listens", async () => {
    const [wait, heard] = [gate(), []];
    const { port, accessLines } = await site(async (socket) => {
      await wait;
      socket.on("close", (code) => heard.push(code)).on("message", (text) => heard.push(`${text}`));
    });
    const { socket } = await dial(port);
    socket.send("bye");
    socket.close(1000);
    await accessLines();
    wait.release();
    await waitFor(() => heard.length === 2);
    expect(heard).toEqual(["bye", 1000]);
  });

  test("but a handler that never listens keeps none past 10 s, and reads on", async () => {
    const opened = gate();
    const client = await dial((await site(opened.release)).port);
    const socket = await opened;
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    client.socket.send("x".repeat(100_000));
    await waitFor(() => socket.isPaused);
    vi.advanceTimersByTime(10_000);
    client.socket.send("x".repeat(100_000));
    client.socket.close(1000);
    expect(await client.closed).toBe(1000);
  });
});

describe("pings", () => {
  test("cut a peer that does not reply, and spare one that does", async () => {
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
    onTestFinished(() => void vi.useRealTimers());
    const pong = gate();
    const { port, accessLines } = await site((socket) => echo(socket).on("pong", pong.release));
    const [alive, dead] = [await dial(port), await dial(port, "/", { autoPong: false })];
    vi.advanceTimersByTime(30_000);
    await pong;
    vi.advanceTimersByTime(30_000);
    expect(await dead.closed).toBe(1006);
    expect(await accessLines()).toMatchObject([{ response: { status: 101, aborted: true } }]);
    alive.socket.send("here");
    expect(await alive.received()).toEqual(["here"]);
  });

  test("spare a socket that the handler has paused", async () => {
    const client = await dial((await site((socket) => socket.pause(), { heartbeat: 2 })).port);
    for (let i = 0; i < 4; i++) await once(client.socket, "ping");
    expect(client.socket.readyState).toBe(WebSocket.OPEN);
  });

  test("from a peer get a pong, but pongs do not pile up for one that does not read", async () => {
    const [opened, read] = [gate(), gate()];
    const { port } = await site((socket) => opened.release(socket.on("message", read.release)));
    const [client, socket] = [await dial(port), await opened];
    client.socket.ping("hello");
    expect(`${await once(client.socket, "pong")}`).toBe("hello");
    client.socket.pause();
    socket.send(Buffer.alloc(16 * 1024 * 1024));
    const before = socket.bufferedAmount;
    for (let i = 0; i < 2000; i++) client.socket.ping("x".repeat(100));
    client.socket.send("done");
    await read;
    expect(socket.bufferedAmount - before).toBeLessThan(20_000);
  });
});

test("the socket is that of ws, and its listeners can be removed", async () => {
  const removed = vi.fn();
  const { port } = await site((socket) => {
    socket.addEventListener("message", removed);
    socket.removeEventListener("message", removed);
    socket.onmessage = ({ data }) => socket.send(`${data} ${socket instanceof WebSocket}`);
  });
  const client = await dial(port);
  client.socket.send("ws:");
  expect(await client.received()).toEqual(["ws: true"]);
  expect(removed).not.toHaveBeenCalled();
});

test("listeners have the request's logger, and its end is told once", async () => {
  const [{ logger, lines, accessLines }, onEnd] = [capture(), vi.fn()];
  const handler = (socket, c) => c.onEnd(onEnd) ?? socket.on("message", () => currentLogger().info("heard"));
  const { port } = await start(new ServeMux().use(logging({ logger, ambient: true })).get("/", websocket(handler)));
  const { socket, headers } = await dial(port);
  socket.send("hello");
  socket.close();
  await accessLines();
  expect(lines[0]).toMatchObject({ msg: "heard", log: { id: headers["x-logger-id"] } });
  expect(onEnd).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ status: 101, aborted: false }));
});
