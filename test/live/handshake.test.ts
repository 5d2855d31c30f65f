import { createServer } from "node:http";
import { defineEnum, HttpError, ServeMux } from "enumux";
import { fromConnect, timeout, validate } from "enumux/middleware";
import { websocket } from "enumux/websocket";
import helmet from "helmet";
import { describe, expect, test, vi } from "vitest";
import { gate, listen, loggedMux, start, thrownBy, waitFor } from "../support/http.ts";
import { PROTOCOLS } from "../support/protocols.ts";
import { dial, echo, handshake } from "./support.ts";

const PROBLEM = { "content-type": "application/problem+json" };

describe("a route's middleware", () => {
  const Room = defineEnum("Room", { lobby: 1, support: 2 });
  const auth = (next) => async (c) =>
    c.header("x-user") ? next(c.extend({ user: c.header("x-user") })) : new HttpError(401);
  const greet = websocket((socket, c) => socket.send(`${c.user} in ${c.input.params.room}`));
  const ada = { headers: { "x-user": "ada" } };

  test("lets a socket through with what it added, or rejects it with a problem, and logs each once", async () => {
    const { mux, accessLines } = loggedMux();
    mux.with(auth, validate({ params: { room: Room } })).get("/rooms/{room}", greet);
    const { port } = await start(mux);
    expect(await dial(port, "/rooms/lobby")).toMatchObject({ status: 401, headers: PROBLEM });
    expect((await dial(port, "/rooms/lobyb", ada)).json.errors).toMatchObject([{ suggestion: "lobby" }]);
    const client = await dial(port, "/rooms/lobby", ada);
    expect(await client.received()).toEqual(["ada in lobby"]);
    client.socket.close(1000);
    const lines = await accessLines(3);
    expect(lines.map(({ response }) => response.status)).toEqual([401, 400, 101]);
    expect(lines[2]).toMatchObject({ log: { id: client.headers["x-logger-id"] }, request: { route: "/rooms/{room}" } });
    // The greeting and the two close frames, with their framing.
    expect(lines[2]).toMatchObject({ request: { size: 8 }, response: { size: 18 } });
    expect(lines[2].response.aborted).toBeUndefined();
  });

  test("runs in mounted muxes, also for a route that comes after the server", async () => {
    const [inner, outer] = [new ServeMux(), new ServeMux()];
    const { port } = await start(new ServeMux().use(auth).mount("/a", outer.mount("/b", inner)));
    inner.with(validate({ params: { room: Room } })).get("/{room}", greet);
    expect((await dial(port, "/a/b/lobby")).status).toBe(401);
    expect(await (await dial(port, "/a/b/support", ada)).received()).toEqual(["ada in support"]);
  });

  test("puts its headers on the 101", async () => {
    const twoCookies = (next) => (c) => c.appendHeader("set-cookie", ["a=1", "b=2"]) ?? next(c);
    const { port } = await start(new ServeMux().use(twoCookies, fromConnect(helmet())).get("/", websocket(echo)));
    expect((await dial(port)).headers).toMatchObject({ "set-cookie": ["a=1", "b=2"], "x-frame-options": "SAMEORIGIN" });
  });

  test("may choose the subprotocol, which is otherwise the first", async () => {
    const choose = (next) => (c) => c.setHeader("sec-websocket-protocol", "v2") ?? next(c);
    const mux = new ServeMux().get("/", websocket(echo));
    mux.with(choose).get("/chosen", websocket(echo));
    const { port } = await start(mux);
    expect((await dial(port, "/", { protocols: ["v1", "v2"] })).socket.protocol).toBe("v1");
    expect((await dial(port, "/chosen", { protocols: ["v1", "v2"] })).socket.protocol).toBe("v2");
  });

  test("opens no socket after timeout() has responded, which leaves an open one alone", async () => {
    const [wait, passed, handler] = [gate(), gate(), vi.fn(echo)];
    const slow = (next) => (c) => wait.then(() => next(c)).finally(passed.release);
    const { port } = await start(new ServeMux().use(timeout(20), slow).get("/", websocket(handler)));
    expect((await dial(port)).status).toBe(503);
    wait.release();
    await passed;
    expect(handler).not.toHaveBeenCalled();
    const client = await dial(port);
    setTimeout(() => client.socket.send("still here"), 40);
    expect(await client.received()).toEqual(["still here"]);
  });

  test.each(["end", "resetAndDestroy"])("hears of a client that leaves by %s while it is at work", async (leave) => {
    const { mux, accessLines } = loggedMux();
    const [reached, handler] = [gate(), vi.fn()];
    const slow = (next) => (c) => {
      reached.release();
      return waitFor(() => c.signal.aborted).then(() => next(c));
    };
    const client = (await start(mux.use(slow).get("/", websocket(handler)))).open();
    client.write(handshake());
    await reached;
    client.socket[leave]();
    expect(await accessLines()).toMatchObject([{ response: { status: 499 } }]);
    await new Promise((resolve) => setTimeout(resolve, 10));
    expect(handler).not.toHaveBeenCalled();
  });

  test("that fails after the socket has opened cuts it", async () => {
    const { mux, accessLines } = loggedMux();
    const failing = (next) => (c) => next(c).missing();
    const { port } = await start(mux.use(failing).get("/", websocket(echo)));
    expect(await (await dial(port)).closed).toBe(1006);
    expect(await accessLines()).toMatchObject([{ response: { status: 101 }, err: { type: "TypeError" } }]);
  });
});

test.each([
  [undefined, undefined, 101],
  [undefined, "http://127.0.0.1:PORT", 101],
  [undefined, "https://127.0.0.1:PORT", 101],
  [undefined, "http://127.0.0.1", 403],
  [undefined, "https://app.example", 403],
  [undefined, "ws://127.0.0.1:PORT", 101],
  [undefined, "WSS://127.0.0.1:PORT", 101],
  [undefined, "wss://127.0.0.1", 403],
  [undefined, "wss://app.example", 403],
  [undefined, "null", 403],
  ["https://APP.example:443", "https://app.example", 101],
  [["https://app.example"], "http://127.0.0.1:PORT", 101],
  [["https://app.example"], "https://app.example.net", 403],
  ["*", "https://app.example", 101],
  [(origin) => origin.endsWith(".example"), "https://app.example", 101],
  [async () => false, "https://app.example", 403],
])("with origin: %o, a client from %s gets %i", async (origin, from, status) => {
  const { port } = await start(new ServeMux().get("/", websocket(echo, { origin })));
  expect((await dial(port, "/", { origin: from?.replace("PORT", port) })).status).toBe(status);
});

describe("behind a proxy that rewrites Host", () => {
  const mux = (trustProxy) => new ServeMux({ trustProxy }).get("/", websocket(echo));
  const headers = { host: "backend:3000", "x-forwarded-host": "app.example", "x-forwarded-proto": "https" };

  test.each([
    ["https://app.example", 101],
    ["wss://app.example", 101],
    ["https://app.example:8443", 403],
    ["https://other.example", 403],
  ])("a trusted X-Forwarded-Host gives a client from %s a %i", async (origin, status) => {
    expect((await dial((await start(mux("127.0.0.1"))).port, "/", { origin, headers })).status).toBe(status);
  });

  test.each([
    [undefined, "https://app.example", "http://backend:3000"],
    ["127.0.0.1", "https://other.example", "https://app.example"],
  ])("with trustProxy: %s, the 403 names %s and %s", async (trustProxy, origin, ours) => {
    const { status, json } = await dial((await start(mux(trustProxy))).port, "/", { origin, headers });
    expect(status).toBe(403);
    expect(json.detail).toContain(`Its Origin is ${origin}, and this server's is ${ours}.`);
  });

  test("the 403 repeats only the start of a long Origin", async () => {
    const { json } = await dial((await start(mux())).port, "/", { origin: `https://${"a".repeat(5000)}` });
    expect(json.detail).toMatch(/Its Origin is https:\/\/a{92}, and/);
  });
});

describe("what is no handshake", () => {
  const mux = new ServeMux().get("/", websocket(echo));

  test.each(PROTOCOLS)("gets 426 over %s", async (_name, serveOver) => {
    const call = await serveOver(mux);
    expect(await call("/")).toMatchObject({ status: 426, headers: PROBLEM });
    expect((await call("/", { method: "HEAD" })).status).toBe(426);
  });

  test("is told what to upgrade to, and its Connection: close holds", async () => {
    expect(await (await start(mux)).raw("GET / HTTP/1.1", "Host: x")).toMatch(/^HTTP\/1.1 426.*upgrade: websocket/s);
    expect((await mux.fetch("/")).status).toBe(426);
  });

  test("includes one on a server that has only mux.handler, and the problem says so", async () => {
    const { port } = await listen(createServer(mux.handler));
    expect(await dial(port)).toMatchObject({ status: 426, json: { detail: expect.stringContaining("mux.attach()") } });
  });

  test.each([{ "Sec-WebSocket-Key": "short" }, { "Sec-WebSocket-Version": "99" }, { "Sec-WebSocket-Protocol": "a b" }])(
    "gets a 400 problem for %o",
    async (headers) => {
      const client = (await start(mux)).open();
      client.write(handshake("/", headers));
      expect(await client.closed).toMatch(new RegExp(`^HTTP/1.1 400.*problem\\+json.*${Object.keys(headers)}`, "s"));
    },
  );
});

test.each([{ maxPayload: 0 }, { maxPayload: 2 ** 31 }, { heartbeat: -1 }, { origin: "app.example" }, { origins: [] }])(
  "%o throws at set-up",
  (options) => {
    expect(thrownBy(() => websocket(echo, options)).code).toBe("invalid_option");
  },
);

test("a handler is needed, and routes() tells it from others", () => {
  expect(thrownBy(() => websocket({})).code).toBe("invalid_handler");
  expect(new ServeMux().get("/", websocket(echo)).routes()[0].declared).toEqual([{ live: "websocket" }]);
});
