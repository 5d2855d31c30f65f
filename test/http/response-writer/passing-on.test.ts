import { createServer } from "node:http";
import { setImmediate as turn } from "node:timers/promises";
import zlib from "node:zlib";
import { ServeMux } from "enumux";
import { expect, test } from "vitest";
import { listen, start } from "../../support/http.ts";

const TEXT = "plain text";
// A frame with one raw block, since Node 20 cannot make one.
const zstd = (text) =>
  Buffer.concat([
    Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x20, text.length, (text.length << 3) | 1, 0, 0]),
    Buffer.from(text),
  ]);
const ENCODED = {
  gzip: zlib.gzipSync(TEXT),
  deflate: zlib.deflateSync(TEXT),
  br: zlib.brotliCompressSync(TEXT),
  zstd: zstd(TEXT),
  "deflate, gzip": zlib.gzipSync(zlib.deflateSync(TEXT)),
};

/** Fetches a response from a server of its own, and sends on what `pass` makes of it. */
async function relay(headers, body, pass, options) {
  const upstream = await listen(
    createServer((_, res) => res.writeHead(200, { "content-length": body.length, ...headers }).end(body)),
  );
  const mux = new ServeMux().get("/", async () => pass(await fetch(`http://127.0.0.1:${upstream.port}`)));
  return (await start(mux))("/", options);
}

const asItIs = (response) => response;
const rebuilt = (response) => new Response(response.body, response);

test.each([
  ...Object.keys(ENCODED).map((coding) => [coding, "as it is", asItIs]),
  ...["gzip", "deflate", "zstd", "deflate, gzip"].map((coding) => [coding, "in a new Response", rebuilt]),
  ["gzip", "as text", async (response) => new Response(await response.text(), response)],
])("a fetched response in %s, passed on %s, is readable", async (coding, _, pass) => {
  const sent = { "content-encoding": coding, etag: '"a"', "content-digest": "sha-256=:x:" };
  const { headers, bytes } = await relay(sent, ENCODED[coding], pass);
  const undone = coding !== "zstd" || "createZstdDecompress" in zlib;
  expect(bytes).toEqual(undone ? Buffer.from(TEXT) : ENCODED.zstd);
  expect([headers["content-encoding"], headers["content-digest"], headers.etag]).toEqual(
    undone ? [undefined, undefined, 'W/"a"'] : [coding, sent["content-digest"], '"a"'],
  );
});

test("HEAD is told what GET would get", async () => {
  const { headers } = await relay({ "content-encoding": "gzip" }, ENCODED.gzip, rebuilt, { method: "HEAD" });
  expect([headers["content-encoding"], headers["content-length"]]).toEqual([undefined, undefined]);
});

test("a gzip file that was fetched in gzip is sent as the file", async () => {
  const { headers, bytes } = await relay({ "content-encoding": "gzip" }, zlib.gzipSync(ENCODED.gzip), asItIs);
  expect([headers["content-encoding"], bytes]).toEqual([undefined, ENCODED.gzip]);
});

test.each(Object.keys(ENCODED))("a body that really is %s keeps its headers, byte by byte too", async (coding) => {
  const headers = { "content-encoding": coding, "content-length": `${ENCODED[coding].length}` };
  async function* slowly() {
    for (const byte of ENCODED[coding]) yield turn(new Uint8Array([byte]));
  }
  const mux = new ServeMux().get("/", () => new Response(ReadableStream.from(slowly()), { headers }));
  expect(await (await start(mux))("/")).toMatchObject({ headers, bytes: ENCODED[coding] });
});

test.each(["short", "a good deal longer than it was"])(
  "a body that was changed to %j has its own length",
  async (text) => {
    const response = await relay({}, TEXT, (response) => new Response(text, response));
    expect(response).toMatchObject({ status: 200, text, headers: { "content-length": `${text.length}` } });
  },
);

test("nothing of the other connection goes along", async () => {
  const sent = { connection: "X-Hop", "x-hop": "1", "keep-alive": "timeout=1", "alt-svc": 'h3=":443"', "x-kept": "1" };
  const { headers } = await relay(sent, TEXT, asItIs);
  expect(Object.keys(sent).filter((name) => headers[name] === sent[name])).toEqual(["x-kept"]);
});

test.each([
  ["a reason for another status", (res) => Object.assign(res, { statusMessage: "Created" }) && new Error("x")],
  ["a head that Node rejected", (res) => res.writeHead(200, { "x-bad": "\n" })],
])("a problem has a true status line after %s", async (_, spoil) => {
  const call = await start(
    new ServeMux()
      .use((next) => (c) => Object.assign(c.log, { level: "silent" }) && next(c))
      .get("/", (c) => spoil(c.res)),
  );
  expect(await call.raw("GET / HTTP/1.1", "Host: a")).toMatch(/^HTTP\/1.1 500 Internal Server Error\r/);
});

test("a clone of what mux.fetch gave is passed on like the response itself", async () => {
  const inner = new ServeMux().get("/", (c) => {
    c.setHeader("content-encoding", "br");
    return zlib.brotliCompressSync("plain ".repeat(100));
  });
  const outer = new ServeMux().get("/", async () => (await inner.fetch("/")).clone());
  expect(await (await outer.fetch("/")).text()).toBe("plain ".repeat(100));
});
