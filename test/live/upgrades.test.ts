import { once } from "node:events";
import { createServer } from "node:http";
import { createSecureServer } from "node:http2";
import { HttpError, ServeMux } from "enumux";
import { websocket } from "enumux/websocket";
import { describe, expect, test, vi } from "vitest";
import { WebSocketServer } from "ws";
import { gate, listen, start } from "../support/http.ts";
import { dial, echo, frame, handshake } from "./support.ts";

const plainMux = () => new ServeMux().all("/text", async (c) => `[${await c.readText()}]`);
const reject = () => () => new HttpError(401);

function guardedMux() {
  const mux = plainMux().get("/open", websocket(echo));
  mux.with(reject).get("/guarded/{id}", websocket(echo)).get("admin.example/", websocket(echo));
  return mux;
}

/** A server of the user's own that takes whatever it is given. */
function takeAll(server) {
  const taken = vi.fn((socket) => socket.send("theirs"));
  new WebSocketServer({ server }).on("connection", taken);
  return taken;
}

describe.each([
  ["no WebSocket route", () => start(plainMux())],
  ["WebSocket routes", () => start(guardedMux())],
  [
    "WebSocket routes and a listener of the user's",
    () => {
      const server = createServer();
      takeAll(server);
      return listen(guardedMux().attach(server));
    },
  ],
])("with %s, an upgrade to h2c is a plain request", (_name, begin) => {
  const H2C = "Host: x\r\nConnection: Upgrade, HTTP2-Settings\r\nUpgrade: h2c\r\nHTTP2-Settings: AAMAAABk\r\n";

  test("with its body whole, and the connection goes on", async () => {
    const client = (await begin()).open();
    const long = "x".repeat(200_000);
    client.write(`POST /text HTTP/1.1\r\n${H2C}Content-Length: ${long.length}\r\n\r\n${long}`);
    await client.until(`[${long}]`);
    client.write(`POST /text HTTP/1.1\r\n${H2C}Transfer-Encoding: chunked\r\nExpect: 100-continue\r\n\r\n`);
    await client.until("100 Continue");
    client.write("2\r\nab\r\n1\r\nc\r\n0\r\n\r\n");
    await client.until("[abc]");
    client.write(`GET /text HTTP/1.1\r\n${H2C}\r\n`);
    await client.until("[]");
    expect(client.received.match(/HTTP\/1.1 200/g)).toHaveLength(3);
  });
});

describe("a user's own WebSocketServer", () => {
  test.each(["before", "after"])("made %s the mux is attached gets all but the mux's routes", async (order) => {
    const server = createServer();
    if (order === "after") guardedMux().attach(server);
    const taken = takeAll(server);
    if (order === "before") guardedMux().attach(server);
    const { port, open } = await listen(server);

    for (const [path, status, headers] of [
      ["/guarded/1", 401],
      ["/guarded/1?a=b", 401, { Upgrade: "WebSocket" }],
      ["/%67uarded/1", 401],
      ["http://x/guarded/1", 401],
      ["/a/../guarded//1", 307],
      ["/", 401, { Host: "ADMIN.example:80" }],
      ["/guarded/1", 401, { "Content-Length": 1 }],
    ]) {
      const client = open();
      client.write(handshake(path, headers));
      await client.until("\r\n\r\n");
      expect(client.received, path).toContain(`HTTP/1.1 ${status}`);
    }
    const ours = await dial(port, "/open");
    ours.socket.send("ours");
    expect(await ours.received()).toEqual(["ours"]);
    expect(taken).not.toHaveBeenCalled();
    for (const path of ["/", "/text"]) expect(await (await dial(port, path)).received()).toEqual(["theirs"]);
  });

  test("cannot take a route that came after the connection", async () => {
    const mux = plainMux();
    const call = await start(mux);
    const taken = takeAll(call.serving.server);
    const client = call.open();
    await once(call.serving.server, "connection");
    mux.with(reject).get("/late", websocket(echo));
    client.write(handshake("/late"));
    expect(await client.closed).toContain("HTTP/1.1 401");
    expect(taken).not.toHaveBeenCalled();
  });

  test("gets every upgrade if the mux has no WebSocket route", async () => {
    const call = await start(plainMux());
    call.serving.server.on("upgrade", (req, socket) => socket.end(`took ${req.headers.upgrade}`));
    const client = call.open();
    client.write(handshake("/text", { Upgrade: "tcp" }));
    expect(await client.closed).toBe("took tcp");
  });
});

test("with no listener, a handshake for another path is a plain request", async () => {
  const { port } = await start(guardedMux());
  expect((await dial(port, "/open")).status).toBe(101);
  expect(await dial(port, "/nowhere")).toMatchObject({ status: 404, json: { status: 404 } });
  expect((await dial(port, "/text")).status).toBe(200);
});

test("a handshake that is pipelined waits for the response before it", async () => {
  const [reached, wait] = [gate(), gate()];
  const mux = guardedMux().get("/slow", () => reached.release() ?? wait);
  const client = (await start(mux)).open();
  client.write(`GET /slow HTTP/1.1\r\nHost: x\r\n\r\n${handshake("/open")}${frame("early")}`);
  await reached;
  wait.release("slow response");
  await client.until("early");
  expect(client.received).toMatch(/slow responseHTTP\/1.1 101/);
});

test("CONNECT still reaches its route", async () => {
  const client = (await start(guardedMux().connect("db.example/", () => "tunnel"))).open();
  client.write("CONNECT db.example:1 HTTP/1.1\r\nHost: db.example:1\r\n\r\n");
  expect(await client.closed).toContain("tunnel");
});

describe("over TLS", () => {
  // A shared key stands in for a certificate.
  const psk = Buffer.alloc(32, 1);
  const shared = { ciphers: "PSK+HIGH", maxVersion: "TLSv1.2" };
  const tls = { ...shared, pskCallback: () => psk };
  const options = { ...shared, scheme: "wss", pskCallback: () => ({ psk, identity: "t" }), checkServerIdentity() {} };

  test.each([
    ["serve", async () => (await start(guardedMux(), { tls })).serving.server],
    [
      "an HTTP/2 server that allows HTTP/1",
      async () => {
        const server = guardedMux().attach(createSecureServer({ ...tls, allowHTTP1: true }));
        await listen(server);
        return server;
      },
    ],
  ])("a socket on %s is guarded, talks, and hears of closing", async (_name, begin) => {
    const server = await begin();
    const { port } = server.address();
    expect((await dial(port, "/guarded/1", options)).status).toBe(401);
    const client = await dial(port, "/open", options);
    client.socket.send("secure");
    expect(await client.received()).toEqual(["secure"]);
    server.close();
    expect(await client.closed).toBe(1001);
  });
});
