// Bodies that do not come as a plain stream: a host has read them first, or their sender has left.

import { once } from "node:events";
import { createServer } from "node:http";
import { connect, constants, createServer as createHttp2Server } from "node:http2";
import { gzipSync } from "node:zlib";
import { defineEnum } from "enumux";
import { validate } from "enumux/middleware";
import { describe, expect, onTestFinished, test } from "vitest";
import { gate, listen, loggedMux, start, waitFor } from "../../support/http.ts";

const JSON_TYPE = { "content-type": "application/json" };
const CHUNKED = { "transfer-encoding": "chunked" };

/** A host that reads each body before the mux does. `keep` gives what it leaves on the request. */
function hosted(keep, options) {
  const { mux } = loggedMux(options);
  mux.post("/json", (c) => c.readJson());
  mux.post("/text", (c) => c.readText());
  mux.post("/form", async (c) => [...(await c.readForm())]);
  mux.post("/bytes", async (c) => [await c.readJson(), (await c.readBytes()).length]);
  mux.with(validate({ body: { s: defineEnum("S", ["a"]) } })).post("/checked", (c) => c.input.body);
  return listen(
    createServer(async (req, res) => mux.handler(Object.assign(req, keep(Buffer.concat(await req.toArray()))), res)),
  );
}

describe.each([
  ["a Buffer", (rawBody) => ({ rawBody })],
  ["a Uint8Array", (bytes) => ({ rawBody: new Uint8Array(bytes) })],
  ["text", (bytes) => ({ rawBody: `${bytes}` })],
  ["a Buffer beside a parser's own idea of it", (rawBody) => ({ rawBody, body: { other: {} } })],
])("req.rawBody as %s", (_, keep) => {
  test("serves every reader", async () => {
    const call = await hosted(keep);
    const form = { "content-type": "application/x-www-form-urlencoded" };
    expect((await call("/bytes", { body: '["é"] ', headers: JSON_TYPE })).json).toEqual([["é"], 7]);
    expect((await call("/text", { body: "é" })).text).toBe("é");
    expect((await call("/form", { body: "a[b]=%C3%A9", headers: form })).json).toEqual([["a[b]", "é"]]);
    expect((await call("/checked", { json: { s: "a" } })).json).toEqual({ s: "a" });
  });

  test("is under the same limits", async () => {
    const call = await hosted(keep, { bodyLimit: 300 });
    for (const headers of [{}, CHUNKED]) {
      expect((await call("/json", { json: "x".repeat(298), headers })).status).toBe(200);
      expect((await call("/json", { json: "x".repeat(299), headers })).status).toBe(413);
    }
    expect((await call("/json", { body: "[".repeat(129) + "]".repeat(129), headers: JSON_TYPE })).status).toBe(400);
    expect((await call("/json", { body: '{"__proto__":1}', headers: JSON_TYPE })).text).toBe("{}");
    expect((await call("/json", { body: "1", headers: { "content-type": "text/plain" } })).status).toBe(415);
  });
});

test.each([
  ["as it was sent", (rawBody) => ({ rawBody })],
  ["decompressed", () => ({ rawBody: Buffer.from("[1]") })],
])("a compressed body that a host kept %s is read", async (_, keep) => {
  const headers = { ...JSON_TYPE, "content-encoding": "gzip" };
  expect((await (await hosted(keep))("/json", { body: gzipSync("[1]"), headers })).json).toEqual([1]);
});

test("text that an earlier parser has decoded is not decoded again", async () => {
  const call = await hosted((bytes) => ({ body: bytes.toString("latin1") }));
  const headers = { "content-type": "text/plain; charset=iso-8859-1" };
  expect((await call("/text", { body: Buffer.from([0xe9]), headers })).text).toBe("é");
});

describe("a sender that has left before the read", () => {
  /** `read` is what the handler's late read gave, or the status of its rejection. */
  function lateReader(options) {
    const [began, read] = [gate(), gate()];
    const { mux } = loggedMux(options);
    mux.post("/", async (c) => {
      began.release(c.req);
      await once(c.signal, "abort");
      await waitFor(() => c.req.aborted);
      read.release(await c.readText().catch((error) => error.status ?? error));
    });
    return { mux, began, read };
  }

  test.each([
    ["a whole body", "Content-Length: 5\r\n\r\nhello", "hello"],
    ["whole chunks", "Transfer-Encoding: chunked\r\n\r\n2\r\nhe\r\n3\r\nllo\r\n0\r\n\r\n", "hello"],
    ["no body", "\r\n", ""],
    [
      "a compressed body",
      `Content-Encoding: gzip\r\nContent-Length: 25\r\n\r\n${gzipSync("hello").toString("latin1")}`,
      "hello",
    ],
    ["a part", "Content-Length: 5\r\n\r\nhel", 400],
    ["chunks without the last", "Transfer-Encoding: chunked\r\n\r\n2\r\nhe\r\n", 400],
    ["chunks past the limit", "Transfer-Encoding: chunked\r\n\r\n6\r\nhello!\r\n0\r\n\r\n", 413],
  ])("after %s", async (_, rest, expected) => {
    const { mux, read } = lateReader({ bodyLimit: 5 });
    (await start(mux)).open().socket.end(`POST / HTTP/1.1\r\nHost: x\r\n${rest}`, "latin1");
    expect(await read).toBe(expected);
  });

  test("over HTTP/2, a stream that was reset is a 400 and not a server error", async () => {
    const { mux, began, read } = lateReader();
    const session = connect(`http://127.0.0.1:${(await listen(createHttp2Server(mux.handler))).port}`);
    onTestFinished(() => session.destroy());
    const stream = session.request({ ":method": "POST" });
    stream.write("hel");
    await began;
    stream.close(constants.NGHTTP2_CANCEL);
    expect(await read).toBe(400);
  });
});
