import { once } from "node:events";
import { createServer, request } from "node:http";
import { gzipSync } from "node:zlib";
import { ServeMux } from "enumux";
import { string } from "enumux/fields";
import { bearer, cookies, fromFetch, toRequest, validate } from "enumux/middleware";
import express from "express";
import { Hono } from "hono";
import { setCookie } from "hono/cookie";
import { streamText } from "hono/streaming";
import { describe, expect, test } from "vitest";
import { gate, listen, loggedMux, start, thrownBy, waitFor } from "../support/http.ts";
import { PROTOCOLS } from "../support/protocols.ts";
import { expectTypes } from "../support/typecheck.ts";

const showUrl = (req) => new Response(req.url);
const readBack = async (req) => Response.json({ body: await req.text(), ...Object.fromEntries(req.headers) });
const mounted = (handler, options) => new ServeMux(options).mount("/", fromFetch(handler));
const chunked = { "transfer-encoding": "chunked" };
const CHUNKED_POST = "POST / HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n";

describe.each(PROTOCOLS)("Hono over %s, behind logging and a guard", (_, serving) => {
  const headers = { authorization: "Bearer good" };

  async function site(routes) {
    const app = new Hono().basePath("/hono");
    routes(app);
    const { mux, ...log } = loggedMux({ bodyLimit: 100 });
    mux.with(bearer((token) => token === "good" && {})).mount("/hono", fromFetch(app.fetch));
    return { ...log, call: await serving(mux) };
  }

  test("it routes, reads a body and sets two cookies, but only for a client that passes the guard", async () => {
    const { call, accessLines } = await site((app) =>
      app.post("/notes/:id", async (c) => {
        setCookie(c, "a", "1", { expires: new Date(0) });
        setCookie(c, "b", "2");
        return c.text(`${c.req.param("id")} ${c.req.query("q")} ${await c.req.text()}`, 201);
      }),
    );
    const post = { method: "POST", body: "Grüße" };
    expect((await call("/hono/notes/7", post)).status).toBe(401);
    expect(await call("/hono/notes/7?q=a%26b", { ...post, headers })).toMatchObject({
      status: 201,
      text: "7 a&b Grüße",
      headers: { "set-cookie": ["a=1; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT", "b=2; Path=/"] },
    });
    expect((await accessLines(2))[1]).toMatchObject({
      request: { path: "/hono/notes/7", size: 7 },
      response: { status: 201, size: 13 },
    });
    expect(await call("/hono/none", { headers })).toMatchObject({ status: 404, text: "404 Not Found" });
  });

  test("a stream arrives as it is written, and both it and the signal stop when the client leaves", async () => {
    const [aborted, cancelled] = [gate(), gate()];
    const { call, accessLines } = await site((app) =>
      app.get("/feed", (c) =>
        streamText(c, async (stream) => {
          c.req.raw.signal.addEventListener("abort", aborted.release);
          stream.onAbort(cancelled.release);
          await stream.write("first");
          await cancelled;
        }),
      ),
    );
    const { head, leave } = call.begin("/hono/feed", { headers });
    const [chunk] = await once(
      (await head).body.on("error", () => {}),
      "data",
    );
    expect(`${chunk}`).toBe("first");
    leave();
    await Promise.all([aborted, cancelled]);
    expect((await accessLines())[0]).toMatchObject({ level: 30, response: { status: 200, aborted: true } });
  });

  test("a client that leaves before the response is no server error", async () => {
    const [arrived, stopped] = [gate(), gate()];
    const { call, accessLines, lines } = await site((app) =>
      app.get("/slow", async (c) => {
        arrived.release();
        await once(c.req.raw.signal, "abort");
        stopped.release();
        return c.text("late");
      }),
    );
    const { leave } = call.begin("/hono/slow", { headers });
    await arrived;
    leave();
    await stopped;
    expect((await accessLines())[0].response.status).toBe(499);
    expect(lines.filter((line) => line.err)).toEqual([]);
  });

  test("a body over the limit gets our 413, though Hono takes the failed read for a 500", async () => {
    const { call } = await site((app) =>
      app.post("/", async (c) => c.text(await c.req.text())).onError((_, c) => c.text("failed", 500)),
    );
    const post = (size) => call("/hono", { method: "POST", headers, body: "x".repeat(size) });
    expect((await post(100)).status).toBe(200);
    expect(await post(101)).toMatchObject({ status: 413, text: expect.stringContaining("limit of 100 bytes") });
  });
});

describe("the URL", () => {
  test.each([
    ["/orgs/a/app", "/"],
    ["/orgs/a/app/", "/"],
    ["/orgs/a/app?x=1", "/?x=1"],
    ["/orgs/a%2Fb/%61pp/c%2Fd/%C3%A9?x=%20+&x", "/c%2Fd/%C3%A9?x=%20+&x"],
    ["/route/a/b?x", "/a/b?x"],
    ["/route/", "/"],
    ["/exact", "/"],
  ])("%s is passed whole, or as %s with stripPrefix", async (path, stripped) => {
    for (const stripPrefix of [undefined, true]) {
      const handler = fromFetch(showUrl, { stripPrefix });
      const mux = new ServeMux().mount("/orgs/{org}", new ServeMux().mount("/app", handler));
      const call = await start(mux.all("/route/{rest...}", handler).get("/exact", handler));
      expect((await call(path)).text).toBe(`http://127.0.0.1:${call.port}${stripPrefix ? stripped : path}`);
    }
  });

  test("it names the same path and query that the router saw", async () => {
    const call = await start(mounted(showUrl));
    const urlOf = async (path) => (await call(path, { headers: { host: "a" } })).text;
    expect(await urlOf("/admin\\users?q=a#b")).toBe("http://a/admin%5Cusers?q=a%23b");
    expect((await call("/a/%2e%2e/b")).status).toBe(307);
    expect((await call("/a\\..\\b")).status).toBe(400);
  });

  test.each([
    [true, "https://app.example/a app.example"],
    [false, "http://inner:3000/a inner:3000"],
  ])("with trustProxy: %s, it and Host are %s", async (trustProxy, seen) => {
    const call = await start(mounted((req) => new Response(`${req.url} ${req.headers.get("host")}`), { trustProxy }));
    const headers = { host: "inner:3000", "x-forwarded-host": "app.example", "x-forwarded-proto": "https" };
    expect((await call("/a", { headers })).text).toBe(seen);
  });

  test.each(["a/b", "a?b", "a@b", "a b", "1.2.3.4.5"])("the host %j gets a 400", async (host) => {
    const call = await start(mounted(showUrl));
    expect((await call("/", { headers: { host } })).json).toMatchObject({
      status: 400,
      detail: expect.stringContaining("host"),
    });
  });

  test("HTTP/1.0 needs no host", async () => {
    expect(await (await start(mounted(showUrl))).raw("GET /a HTTP/1.0")).toContain("http://localhost/a");
  });

  test("in an Express app, it has that app's prefix, and a body that the app has kept", async () => {
    const mux = mounted(async (req) => new Response(`${req.url} ${await req.text()}`));
    const call = await listen(createServer(express().use("/v1", express.raw({ type: () => true }), mux.handler)));
    expect((await call("/v1/a?b", { headers: { host: "h" }, body: "kept" })).text).toBe("http://h/v1/a?b kept");
  });
});

describe("the request body", () => {
  test("it streams both ways at once", async () => {
    const client = (await start(mounted((req) => new Response(req.body)))).open();
    client.write(`${CHUNKED_POST}4\r\nping\r\n`);
    await client.until("ping");
    client.write("4\r\npong\r\n0\r\n\r\n");
    await client.until("pong\r\n0\r\n\r\n");
    expect(client.received).toContain("200 OK");
  });

  test("a large one arrives whole, and no faster than it is read", async () => {
    const [size, reading] = [8 * 2 ** 20, gate()];
    let incoming;
    const mux = new ServeMux({ bodyLimit: size }).post("/", async (c) => {
      const reader = toRequest(c).body.getReader();
      let total = (await reader.read()).value.length;
      incoming = c.req;
      await reading;
      for (let next = await reader.read(); !next.done; next = await reader.read()) total += next.value.length;
      return { total };
    });
    const response = (await start(mux))("/", { body: Buffer.alloc(size) });
    await waitFor(() => incoming?.socket.isPaused());
    expect(incoming.socket.bytesRead).toBeLessThan(size / 4);
    reading.release();
    expect((await response).json).toEqual({ total: size });
  });

  test("the limit holds for a stated length, for chunks and after decompression", async () => {
    let calls = 0;
    const call = await start(mounted((req) => ++calls && readBack(req), { bodyLimit: 100 }));
    const body = "x".repeat(101);
    expect([(await call("/", { body })).status, calls]).toEqual([413, 0]);
    expect((await call("/", { body, headers: chunked })).status).toBe(413);
    expect((await call("/", { body: gzipSync(body), headers: { "content-encoding": "gzip" } })).status).toBe(413);
    expect((await call("/", { body: body.slice(1), headers: chunked })).json.body).toHaveLength(100);
  });

  test("a compressed one is decompressed, and loses the headers that are no longer true", async () => {
    const call = await start(mounted(readBack));
    const { json } = await call("/", { body: gzipSync("plain"), headers: { "content-encoding": "gzip" } });
    expect([json.body, json["content-encoding"], json["content-length"]]).toEqual(["plain", undefined, undefined]);
    expect((await call("/", { body: "plain", headers: { "content-encoding": "gzip" } })).status).toBe(400);
  });

  test("one that validate has read is still there", async () => {
    const mux = new ServeMux().use(validate({ body: { a: string() } })).post("/", fromFetch(readBack));
    expect((await (await start(mux))("/", { json: { a: "1" } })).json.body).toBe('{"a":"1"}');
  });

  test("a GET's is left out, and an empty one is null", async () => {
    const call = await start(mounted((req) => Response.json([req.body, req.headers.get("content-length")])));
    expect((await call("/", { method: "POST" })).json).toEqual([null, "0"]);
    const client = call.open();
    client.write("GET / HTTP/1.1\r\nHost: a\r\nContent-Length: 1\r\n\r\nx");
    await client.until("[null,null]");
  });

  test("one that is cut short fails the read, and is no server error", async () => {
    const [arrived, outcome] = [gate(), gate()];
    const { mux, accessLines, lines } = loggedMux();
    const handler = (req) => {
      const read = req.text();
      read.then(outcome.release, outcome.release);
      arrived.release();
      return read;
    };
    const client = (await start(mux.mount("/", fromFetch(handler)))).open();
    client.write(`${CHUNKED_POST}4\r\nhalf\r\n`);
    await arrived;
    client.socket.destroy();
    expect(await outcome).toMatchObject({ status: 400 });
    await accessLines();
    expect(lines.filter((line) => line.err)).toEqual([]);
  });

  test.each([
    ["unread", async () => {}],
    ["half read", (req) => req.body.getReader().read()],
    ["cancelled", (req, reader = req.body.getReader()) => reader.read().then(() => reader.cancel())],
  ])("one that is left %s does not block the connection", async (_, read) => {
    for (const status of [200, 400]) {
      const handler = async (req) => {
        if (req.body) await read(req);
        return new Response(`handled ${req.method}`, { status });
      };
      const client = (await start(mounted(handler))).open();
      client.write(`POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 500000\r\n\r\n${"x".repeat(500_000)}`);
      client.write("GET / HTTP/1.1\r\nHost: a\r\n\r\n");
      await client.until("handled GET");
      expect(client.received).toContain("handled POST");
    }
  });

  test("a read that outlasts the response gets all of it, and one that starts after the response fails", async () => {
    const [reads, late] = [[], gate()];
    const call = await start(
      mounted((req) => {
        reads.push((req.url.endsWith("late") ? late.then(() => req.text()) : req.text()).catch((error) => error));
        return new Response("accepted", { status: 202 });
      }),
    );
    const client = call.open();
    client.write(`${CHUNKED_POST}1\r\na\r\n`);
    await client.until("accepted");
    client.write("1\r\nb\r\n0\r\n\r\n");
    expect(await reads[0]).toBe("ab");
    await call("/late", { body: "lost" });
    late.release();
    expect(await reads[1]).toBeInstanceOf(Error);
  });

  test("a client that expects 100 Continue gets it only if the body is read", async () => {
    const call = await start(mounted((req) => (req.url.endsWith("read") ? readBack(req) : new Response("no"))));
    for (const path of ["/read", "/ignore"]) {
      const headers = { expect: "100-continue", "content-length": 2 };
      const req = request({ host: "127.0.0.1", port: call.port, path, method: "POST", headers, agent: false });
      req.on("continue", () => req.end("ok"));
      await once(req, "response");
      expect(req.writableEnded).toBe(path === "/read");
      req.destroy();
    }
  });
});

test("our cookies and the handler's add up", async () => {
  const own = (next) => (c) => c.cookies.set("a", "1") ?? next(c);
  const headers = [
    ["set-cookie", "b=2"],
    ["set-cookie", "c=3"],
  ];
  const handler = fromFetch(() => new Response(null, { status: 303, headers }));
  const response = await (await start(new ServeMux().use(cookies(), own).mount("/", handler)))("/");
  expect([response.status, response.headers["set-cookie"]]).toEqual([
    303,
    [expect.stringMatching(/^a=1/), "b=2", "c=3"],
  ]);
});

test("a mounted handler gets every method that a Request can have, and its own preflights", async () => {
  const call = await start(mounted((req) => new Response(null, { headers: { "x-method": req.method } })));
  const headers = { origin: "https://app.example", "access-control-request-method": "PUT" };
  for (const method of ["HEAD", "OPTIONS", "PURGE", "DELETE"]) {
    expect((await call("/a", { method, headers })).headers["x-method"]).toBe(method);
  }
  expect(await call("/a", { method: "TRACE" })).toMatchObject({
    status: 405,
    headers: { allow: expect.stringContaining("GET") },
  });
});

test.each([
  [() => undefined, "must return a Response"],
  [async () => ({ a: 1 }), "must return a Response"],
  [() => JSON.parse("broken"), "broken"],
])("handler mistake %# is a logged 500", async (handler, message) => {
  const { mux, accessLines } = loggedMux();
  expect((await mux.mount("/", fromFetch(handler)).fetch("/")).status).toBe(500);
  expect((await accessLines())[0].err.message).toContain(message);
});

test.each([
  [() => fromFetch(new Hono()), "invalid_handler", "such as app.fetch"],
  [() => fromFetch(showUrl, { stripPrefix: "/a" }), "invalid_option", "stripPrefix must be"],
  [() => new ServeMux().mount("/", new Hono()), "invalid_mount", "fromFetch"],
  [() => new ServeMux().use(fromFetch(showUrl)).get("/", () => ""), "invalid_middleware", "mount(prefix"],
])("set-up mistake %# throws", (setUp, code, message) => {
  expect(thrownBy(setUp)).toMatchObject({ code, message: expect.stringContaining(message) });
});

test("toRequest gives one Request, to a guard and to the handler, and reads no body until it is asked to", async () => {
  const seen = [];
  const guard = (next) => (c) => seen.push(toRequest(c)) && next(c);
  const mux = new ServeMux({ bodyLimit: 10 }).use(guard);
  mux.post("/ours", (c) => c.readText());
  mux.post("/web", (c) => toRequest(c).text());
  mux.post("/same", (c) => [toRequest(c) === seen.at(-1)]);
  mux.mount("/stripped", fromFetch(readBack, { stripPrefix: true }));
  const call = await start(mux);
  for (const path of ["/ours", "/web"]) {
    expect((await call(path, { body: "text" })).text).toBe("text");
    expect((await call(path, { body: "x".repeat(11) })).status).toBe(413);
  }
  expect((await call("/same", { body: "text" })).json).toEqual([true]);
  expect((await call("/stripped", { body: "text", headers: { "x-a": "1" } })).json).toMatchObject({
    body: "text",
    "x-a": "1",
  });
});

test("fromFetch fits mount and any route, and mount still types an inline listener", () =>
  expectTypes(`
    import { ServeMux } from "enumux";
    import { fromFetch, responds, toRequest } from "enumux/middleware";
    import { string } from "enumux/fields";
    import { Hono } from "hono";

    const handler = fromFetch(new Hono().fetch, { stripPrefix: true });
    const mux = new ServeMux().mount("/a", handler).all("/b/{rest...}", handler);
    mux.with(responds({ 200: { a: string() } })).get("/c", fromFetch(async (request) => new Response(request.url)));
    mux.mount("/d", (req, res) => res.end(req.url));
    mux.get("/e/{id}", (c) => toRequest(c).json());
    // @ts-expect-error
    fromFetch(() => "text");
    // @ts-expect-error
    mux.use(handler);
  `));
