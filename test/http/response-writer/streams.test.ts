import { createReadStream } from "node:fs";
import { createServer } from "node:http";
import { PassThrough, Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { gate, listen, loggedMux, start, waitFor } from "../../support/http.ts";

const kinds = [
  ["an async iterable", (generator) => generator],
  ["a Node stream", (generator) => Readable.from(generator, { objectMode: false })],
  ["a web stream", (generator) => ReadableStream.from(generator)],
  ["a Response", (generator) => new Response(ReadableStream.from(generator))],
];

async function site(handler) {
  const log = loggedMux();
  return { ...log, call: await start(log.mux.get("/", handler)) };
}

test.each(kinds)("%s is sent whole", async (_, wrap) => {
  const { call, accessLines } = await site(() => wrap(Readable.from([Buffer.from("a"), Buffer.from("é")]).iterator()));
  expect(await call("/")).toMatchObject({ status: 200, text: "aé" });
  expect((await accessLines())[0].response).toEqual({ status: 200, size: 3, time: expect.any(Number) });
});

test.each(kinds)("%s waits for a slow client, and is closed when it leaves", async (_, wrap) => {
  let made = 0;
  const closed = gate();
  async function* endless() {
    try {
      for (; made < 10_000; made++) yield Buffer.alloc(65_536);
    } finally {
      closed.release();
    }
  }
  const { call, accessLines, lines } = await site(() => wrap(endless()));
  const client = call.open();
  client.socket.pause();
  client.write("GET / HTTP/1.1\r\nHost: x\r\n\r\n");
  await waitFor(() => made > 0);
  for (let before = 0; before !== made; await sleep(50)) before = made;
  expect(made).toBeLessThan(1000);
  client.socket.destroy();
  await closed;
  await accessLines();
  expect(lines).toMatchObject([{ level: 30, response: { status: 200, aborted: true } }]);
});

test.each(kinds)("%s that fails after a chunk breaks the connection, with one log line", async (_, wrap) => {
  async function* failing() {
    yield Buffer.from("part");
    await sleep(5);
    throw new Error("disk gone");
  }
  const { call, lines } = await site(() => wrap(failing()));
  await expect(call("/")).rejects.toThrow("aborted");
  expect(lines).toMatchObject([{ level: 50, response: { aborted: true, size: 4 }, err: { message: "disk gone" } }]);
});

test("over HTTP/1.0, which has no chunks, a failure resets the connection", async () => {
  const source = new PassThrough();
  const client = (await site(() => source)).call.open();
  client.write("GET / HTTP/1.0\r\n\r\n");
  source.write("part");
  await client.until("part");
  source.destroy(new Error("x"));
  await client.closed;
  expect(client.error.code).toBe("ECONNRESET");
});

test.each([
  ["a missing file", () => createReadStream("no-such-file")],
  ["a stream of objects", () => Readable.from([{}])],
])("%s is a 500, since nothing was sent yet", async (_, handler) => {
  expect(await (await site(handler)).call("/")).toMatchObject({ status: 500, json: { status: 500 } });
});

test.each([3, 5])("a stream of 4 bytes does not pass for one of %i", async (length) => {
  const { call } = await site((c) => {
    c.setHeader("content-length", length);
    return Readable.from(["ab", "cd"]);
  });
  await expect(call("/")).rejects.toThrow("aborted");
});

test("events start at once, and an idle source is closed when the client leaves", async () => {
  const source = new PassThrough();
  const { call } = await site((c) => {
    c.setHeader("content-type", "text/event-stream");
    return source;
  });
  const client = call.open();
  client.write("GET / HTTP/1.1\r\nHost: x\r\n\r\n");
  await client.until("\r\n\r\n");
  source.write("data: 1\n\n");
  await client.until("data: 1");
  client.socket.destroy();
  expect(await waitFor(() => source.destroyed)).toBe(true);
});

test("HEAD closes the source unread", async () => {
  const source = new PassThrough();
  const { call } = await site(() => source);
  expect(await call("/", { method: "HEAD" })).toMatchObject({ status: 200, text: "" });
  expect(source.destroyed).toBe(true);
});

test("a stream that is returned after the client has left is closed", async () => {
  const source = new PassThrough();
  const entered = gate();
  const { call } = await site(async (c) => {
    entered.release();
    await waitFor(() => c.signal.aborted);
    return source;
  });
  const client = call.open();
  client.write("GET / HTTP/1.1\r\nHost: x\r\n\r\n");
  await entered;
  client.socket.destroy();
  expect(await waitFor(() => source.destroyed)).toBe(true);
});

test("a fetched Response is passed on without the headers of its old coding", async () => {
  const body = gzipSync("upstream");
  const upstream = await listen(
    createServer((_, res) =>
      res.writeHead(200, { "content-encoding": "gzip", "content-length": body.length }).end(body),
    ),
  );
  const result = await (await site(() => fetch(`http://127.0.0.1:${upstream.port}`))).call("/");
  expect([result.text, result.headers["content-encoding"]]).toEqual(["upstream", undefined]);
});

test.each([
  ["returned", (stream) => stream()],
  ["resolved", async (stream) => stream()],
])("a %s stream that fails while middleware holds it is a 500", async (_, give) => {
  const { mux, accessLines } = loggedMux();
  const holding = (next) => async (c) => {
    const stream = await next(c);
    await waitFor(() => stream.closed);
    return stream;
  };
  const call = await start(mux.use(holding).get("/", () => give(() => createReadStream("/no/such/file"))));
  expect((await call("/")).status).toBe(500);
  expect((await accessLines())[0].err.code).toBe("ENOENT");
});

test("a stream that middleware does not pass on is closed", async () => {
  const source = new PassThrough();
  const { mux } = loggedMux();
  const call = await start(mux.use((next) => (c) => next(c) && "instead").get("/", () => source));
  expect((await call("/")).text).toBe("instead");
  expect(source.destroyed).toBe(true);
});
