import { once } from "node:events";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { HttpError } from "enumux";
import { describe, expect, test } from "vitest";
import { gate, loggedMux, start } from "../../support/http.ts";

const JSON_TYPE = "application/json";
const FORM = "application/x-www-form-urlencoded";
const MiB = 1024 * 1024;

async function site(options) {
  const { mux, ...log } = loggedMux(options);
  mux.post("/json", async (c) => ({ value: await c.readJson() }));
  mux.post("/form", async (c) => [...(await c.readForm())]);
  mux.post("/text", (c) => c.readText());
  mux.post(
    "/size",
    async (c) => (await c.readBytes(c.query.has("limit") ? { limit: Number(c.query.get("limit")) } : undefined)).length,
  );
  mux.post("/all", async (c) => [await c.readJson(), await c.readText(), (await c.readBytes()).length]);
  mux.post("/raw", async (c) => Buffer.concat(await c.req.toArray()).toString());
  mux.post("/guarded", () => new HttpError(401));
  const call = await start(mux);
  const post = (path, body, type, headers) =>
    call(path, { body, headers: { ...(type && { "content-type": type }), ...headers } });
  return { ...log, call, post };
}

const utf16be = (text) => Buffer.from(text, "utf16le").swap16();

describe("JSON", () => {
  const text = '{"a":"é€"}';
  const cp1252 = Buffer.from('{"a":"\xe9\x80"}', "latin1");
  test.each([
    ["UTF-8", text, JSON_TYPE],
    ["a +json type", text, "application/merge-patch+json"],
    ["a type in capitals, with parameters", text, 'Application/JSON ; v=1; Charset="UTF8"'],
    ["a byte-order mark", `\ufeff${text}`, JSON_TYPE],
    ["line ends", `\r\n${text}\r\n`, JSON_TYPE],
    ["UTF-16LE with a mark", Buffer.from(`\ufeff${text}`, "utf16le"), JSON_TYPE],
    ["UTF-16BE with a mark, declared as UTF-8", utf16be(`\ufeff${text}`), `${JSON_TYPE}; charset=utf-8`],
    ["UTF-16LE with no mark", Buffer.from(text, "utf16le"), JSON_TYPE],
    ["UTF-16BE declared as UTF-16", utf16be(text), `${JSON_TYPE}; charset=utf-16`],
    ["Windows-1252", cp1252, `${JSON_TYPE}; charset=windows-1252`],
    ["gzip", gzipSync(text), JSON_TYPE, "GZIP"],
    ["deflate", deflateSync(text), JSON_TYPE, "deflate"],
    ["deflate with no header", deflateRawSync(text), JSON_TYPE, "deflate"],
    ["brotli", brotliCompressSync(text), JSON_TYPE, "br"],
    ["two codings", brotliCompressSync(gzipSync(text)), JSON_TYPE, "gzip, br"],
    ["the identity coding", text, JSON_TYPE, "identity"],
  ])("reads %s", async (_, body, type, coding) => {
    const { post } = await site();
    expect((await post("/json", body, type, coding && { "content-encoding": coding })).json).toEqual({
      value: { a: "é€" },
    });
  });

  test.each([
    [400, "is empty", "", JSON_TYPE],
    [400, "is empty", "", undefined],
    [400, "not valid JSON", "{a:1}", JSON_TYPE],
    [400, "not valid UTF-8", cp1252, JSON_TYPE],
    [400, "not valid UTF-16LE", Buffer.from('\ufeff"\ud800"', "utf16le"), JSON_TYPE],
    [400, "not valid gzip", gzipSync(text).subarray(0, 20), JSON_TYPE, "gzip"],
    [400, "128 levels", `${"[".repeat(129)}${"]".repeat(129)}`, JSON_TYPE],
    [400, "128 levels", `${'{"a":'.repeat(100_000)}1${"}".repeat(100_000)}`, JSON_TYPE],
    [415, '"text/plain"', text, "text/plain"],
    [415, '"application/jsonx"', text, "application/jsonx"],
    [415, "is missing", text, undefined],
    [415, '"klingon"', text, `${JSON_TYPE}; charset=klingon`],
    [415, "UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), JSON_TYPE],
    [415, '"compress"', text, JSON_TYPE, "compress"],
  ])("responds %i, saying %s (%#)", async (status, cause, body, type, coding) => {
    const result = await (await site()).post("/json", body, type, coding && { "content-encoding": coding });
    expect(result).toMatchObject({ status, json: { detail: expect.stringContaining(cause) } });
  });

  test("takes 128 levels, brackets in strings, and a real U+FFFD", async () => {
    const { post } = await site();
    for (const body of [`${"[".repeat(128)}${"]".repeat(128)}`, `"${"[".repeat(500)}"`, '"\ufffd"']) {
      expect((await post("/json", body, JSON_TYPE)).json.value).toEqual(JSON.parse(body));
    }
  });

  test.each(["__proto__", "\\u005f_proto__"])("drops the key %s", async (key) => {
    const result = await (await site()).post("/json", `{"a":[{"${key}":{"admin":true},"b":1}]}`, JSON_TYPE);
    expect(result.text).toBe('{"value":{"a":[{"b":1}]}}');
  });

  test("shares one read among the readers", async () => {
    expect((await (await site()).post("/all", "[1] ", JSON_TYPE)).json).toEqual([[1], "[1] ", 4]);
  });
});

describe("forms and text", () => {
  test.each([
    ["escapes", "a=%C3%A9+b&c&d=100%", FORM],
    ["raw UTF-8, a mark and a line end", "\ufeffa=é+b&&c=&d=100%25\r\n", FORM],
    ["Latin-1 escapes", "a=%E9+b&c=&d=100%", `${FORM}; charset=iso-8859-1`],
    ["UTF-16", Buffer.from("\ufeffa=%C3%A9+b&c=&d=100%", "utf16le"), FORM],
  ])("a form with %s", async (_, body, type) => {
    expect((await (await site()).post("/form", body, type)).json).toEqual([
      ["a", "é b"],
      ["c", ""],
      ["d", "100%"],
    ]);
  });

  test("a form with bad bytes or of another type is rejected", async () => {
    const { post } = await site();
    expect((await post("/form", "a=%E9", FORM)).json).toMatchObject({
      status: 400,
      detail: expect.stringContaining("UTF-8"),
    });
    expect((await post("/form", "--x", "multipart/form-data; boundary=x")).status).toBe(415);
  });

  test("text is read in its charset, whatever its type", async () => {
    expect((await (await site()).post("/text", Buffer.from([0x93, 0xfa]), "text/csv; charset=shift_jis")).text).toBe(
      "日",
    );
  });
});

describe("the limit", () => {
  test.each([{}, { "transfer-encoding": "chunked" }])("is exact, with the headers %j", async (headers) => {
    const { post } = await site();
    expect((await post("/size", Buffer.alloc(MiB), undefined, headers)).json).toBe(MiB);
    expect((await post("/size", Buffer.alloc(MiB + 1), undefined, headers)).status).toBe(413);
  });

  test("can be set for the mux and for one read", async () => {
    const { post } = await site({ bodyLimit: 3 });
    expect((await post("/size", "abcd")).json.detail).toContain("3 bytes");
    expect((await post("/size?limit=4", "abcd")).json).toBe(4);
    expect((await post("/size?limit=1", "ab")).status).toBe(413);
  });

  test("counts after decompression", async () => {
    const { post } = await site();
    const gzip = { "content-encoding": "gzip" };
    expect((await post("/size", gzipSync(Buffer.alloc(MiB)), undefined, gzip)).json).toBe(MiB);
    expect((await post("/size", gzipSync(Buffer.alloc(MiB + 1)), undefined, gzip)).status).toBe(413);
    // The checksum at the end is broken, so inflating it all would give a 400.
    const bomb = gzipSync(Buffer.alloc(20 * MiB));
    expect((await post("/size", bomb.fill(0, bomb.length - 8), undefined, gzip)).status).toBe(413);
  });

  test.each(["close", "keep-alive"])(
    "a client that sends 30 MB before it reads gets its 413 (%s)",
    async (connection) => {
      const { call, accessLines } = await site();
      const client = call.open();
      client.socket.pause();
      client.write(
        `POST /size HTTP/1.1\r\nHost: x\r\nConnection: ${connection}\r\nContent-Length: ${30 * MiB}\r\n\r\n`,
      );
      expect(await new Promise((resolve) => client.socket.write(Buffer.alloc(30 * MiB), resolve))).toBeFalsy();
      client.socket.resume();
      await client.until('"status":413');
      expect((await accessLines())[0].response).not.toHaveProperty("aborted");
      if (connection === "close") return;
      client.write("POST /text HTTP/1.1\r\nHost: x\r\nContent-Length: 5\r\n\r\nagain");
      await client.until("again");
    },
  );

  test("a declared length is rejected before any of the body", async () => {
    const { call } = await site();
    expect(await call.raw("POST /size HTTP/1.1", "Host: x", "Content-Length: 99999999999")).toContain('"status":413');
  });
});

test("a client that leaves in mid-body is logged as aborted, with no server error", async () => {
  const { call, accessLines, lines } = await site();
  const client = call.open();
  client.socket.end("POST /text HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\nabc");
  await accessLines();
  expect(lines).toMatchObject([{ level: 40, response: { aborted: true } }]);
});

test("a handler that stops reading c.req can still respond", async () => {
  const { mux } = loggedMux();
  mux.post("/", async (c) => {
    for await (const _ of c.req) break;
    return "enough";
  });
  expect((await (await start(mux))("/", { body: "abc" })).text).toBe("enough");
});

describe("100 Continue", () => {
  const expecting = (client, path, length = 4) =>
    client.write(`POST ${path} HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Length: ${length}\r\n\r\n`);

  test.each(["/text", "/raw"])("is sent at the first read of %s", async (path) => {
    const client = (await site()).call.open();
    expecting(client, path);
    await client.until("HTTP/1.1 100 Continue");
    client.write("sent");
    await client.until("sent");
    expect(client.received.match(/HTTP\/1.1 \d+/g)).toEqual(["HTTP/1.1 100", "HTTP/1.1 200"]);
  });

  test.each([
    ["/guarded", 4, 401],
    ["/size", 2 * MiB, 413],
    ["/json", 4, 415],
  ])("is not sent before %s rejects", async (path, length, status) => {
    const client = (await site()).call.open();
    expecting(client, path, length);
    expect((await client.closed).match(/HTTP\/1.1 \d+/g)).toEqual([`HTTP/1.1 ${status}`]);
  });
});

test("a bad body that is awaited later is an ordinary 400", async () => {
  const { mux } = loggedMux();
  mux.post("/", async (c) => {
    const body = c.readJson();
    await once(c.req, "end");
    await sleep(1);
    return await body;
  });
  expect((await (await start(mux))("/", { body: "{bad", headers: { "content-type": JSON_TYPE } })).status).toBe(400);
});

test("an upload that the client gives up is not a server error", async () => {
  const [began, failed] = [gate(), gate()];
  const { mux, lines, accessLines } = loggedMux();
  mux.post("/", (c) => pipeline(c.req, new Writable({ write: began.release })).finally(failed.release));
  const client = (await start(mux)).open();
  client.write("POST / HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\npart");
  await began;
  client.socket.destroy();
  await Promise.all([failed, accessLines()]);
  await sleep(1);
  expect(lines).toMatchObject([{ level: 40, response: { status: 499, aborted: true } }]);
  expect(lines[0].err).toBeUndefined();
});

test.each([
  ["/ignores", 200],
  ["/ignores/", 307],
  ["/reads", 413],
])("a client that sends all before it reads, and then closes, gets its response from %s", async (path, status) => {
  const { mux } = loggedMux({ onProblem: (problem) => Response.json(problem, { status: problem.status }) });
  const client = (await start(mux.post("/ignores", () => "ok").post("/reads", (c) => c.readBytes()))).open();
  client.socket.pause();
  client.write(`POST ${path} HTTP/1.1\r\nHost: x\r\nConnection: close\r\nContent-Length: ${30 * MiB}\r\n\r\n`);
  client.socket.write(Buffer.alloc(30 * MiB), () => client.socket.resume());
  expect(await client.closed).toContain(`HTTP/1.1 ${status} `);
  expect(client.error).toBeUndefined();
});
