import { once } from "node:events";
import { createServer } from "node:http";
import http2 from "node:http2";
import { PassThrough, Readable } from "node:stream";
import { HttpError } from "enumux";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { gate, listen, loggedMux, start, waitFor } from "../../support/http.ts";

describe("CONNECT", () => {
  function tunnels() {
    const log = loggedMux();
    log.mux.connect("echo.example/", (c) => {
      c.res.writeHead(200).flushHeaders();
      c.req.socket.pipe(c.res);
      return c.res;
    });
    log.mux.connect("shut.example/", () => new HttpError(403));
    log.mux.get("get.example/", () => "get");
    return log;
  }
  const CONNECT = (target) => `CONNECT ${target} HTTP/1.1\r\nHost: other.example\r\n\r\n`;

  test.each([
    ["serve", (mux) => start(mux)],
    ["attach", (mux) => listen(mux.attach(createServer(mux.handler)))],
    ["attach alone", (mux) => listen(mux.attach(createServer()))],
  ])("under %s, a handler can open a tunnel", async (_, run) => {
    const { mux, accessLines } = tunnels();
    const call = await run(mux);
    const client = call.open();
    client.write(`${CONNECT("ECHO.example:443")}early `);
    await client.until("early ");
    client.socket.end("late");
    expect(await client.closed).toMatch(/^HTTP\/1.1 200 .*\r\n\r\nearly late$/s);
    expect((await call("/", { headers: { host: "get.example" } })).text).toBe("get");
    expect(await accessLines(2)).toMatchObject([
      { request: { method: "CONNECT", path: "/" }, response: { size: 10 } },
      {},
    ]);
  });

  test.each([
    ["shut.example:443", 403],
    ["get.example:443", 405],
    ["none.example:443", 404],
  ])("to %s gets %i, and the connection closes", async (target, status) => {
    const client = (await start(tunnels().mux)).open();
    client.write(CONNECT(target));
    expect(await client.closed).toContain(`"status":${status}`);
  });
});

describe("HTTP/2", () => {
  async function site(build) {
    const log = loggedMux({ bodyLimit: 100 });
    build(log.mux);
    const { port } = await listen(log.mux.attach(http2.createServer(log.mux.handler)));
    const session = http2.connect(`http://127.0.0.1:${port}`);
    onTestFinished(() => session.destroy());
    async function call(headers, body) {
      const stream = session.request(headers, { endStream: body === undefined });
      if (body !== undefined) stream.end(body);
      const [head] = await once(stream, "response");
      return { status: head[":status"], head, text: Buffer.concat(await stream.toArray()).toString() };
    }
    return { ...log, session, call };
  }

  test("routes by :authority, decodes paths and takes any method", async () => {
    vi.spyOn(process, "emitWarning").mockImplementationOnce(() => {});
    const { call, accessLines } = await site((mux) => {
      mux.get("a.example/{x}", (c) => c.params).method("BREW", "/pot", () => "coffee");
      mux.connect("t.example/", () => new HttpError(403));
    });
    expect((await call({ ":path": "/a%20b", ":authority": "a.example:1" })).text).toBe('{"x":"a b"}');
    expect((await call({ ":path": "/caf\xc3\xa9", ":authority": "a.example" })).text).toBe('{"x":"café"}');
    expect((await call({ ":path": "/pot", ":method": "BREW" })).text).toBe("coffee");
    expect((await call({ ":method": "CONNECT", ":authority": "t.example:443" })).status).toBe(403);
    expect(await call({ ":path": "/x", ":method": "HEAD", ":authority": "a.example" })).toMatchObject({
      text: "",
      head: { "content-length": "9" },
    });
    expect((await accessLines(5))[0].user).toMatchObject({
      protocol: "HTTP/2.0",
      host: "a.example:1",
      ip: "127.0.0.1",
    });
  });

  test("reads bodies of no stated length, within the limit", async () => {
    const { call } = await site((mux) => mux.post("/", (c) => c.readJson()));
    const post = { ":path": "/", ":method": "POST", "content-type": "application/json" };
    expect((await call(post, "[1]")).text).toBe("[1]");
    expect((await call(post, Buffer.alloc(500_000))).status).toBe(413);
    expect((await call({ ":path": "/", ":method": "POST" }, "[1]")).status).toBe(415);
    expect((await call({ ":path": "/", ":method": "POST" })).status).toBe(400);
  });

  test("sends streams and responses on c.res, and logs their size", async () => {
    const { call, accessLines } = await site((mux) => {
      mux.get("/stream", () => Readable.from([Buffer.alloc(200_000, "a"), "b"])).get("/own", (c) => c.res.end("abc"));
    });
    expect((await call({ ":path": "/stream" })).text).toHaveLength(200_001);
    expect((await call({ ":path": "/own" })).text).toBe("abc");
    const time = expect.any(Number);
    expect((await accessLines(2)).map((line) => line.response)).toEqual([
      { status: 200, size: 200_001, time },
      { status: 200, size: 3, time },
    ]);
  });

  test("resets the stream of a failed response, and notices a client's reset", async () => {
    const source = new PassThrough();
    const entered = gate();
    let signal;
    const { session, accessLines } = await site((mux) => {
      mux.get("/failing", () => source);
      mux.get("/slow", (c) => {
        signal = c.signal;
        entered.release();
        return gate();
      });
    });
    const failing = session.request({ ":path": "/failing" });
    source.write("part");
    await once(failing, "data");
    source.destroy(new Error("x"));
    expect((await once(failing, "error"))[0].code).toBe("ERR_HTTP2_STREAM_ERROR");

    const slow = session.request({ ":path": "/slow" });
    await entered;
    slow.close(http2.constants.NGHTTP2_CANCEL);
    await waitFor(() => signal.aborted);
    expect(await accessLines(2)).toMatchObject([
      { response: { aborted: true } },
      { response: { aborted: true, status: 499 } },
    ]);
  });
});
