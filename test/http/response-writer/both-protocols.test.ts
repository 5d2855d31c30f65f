// One suite of responses, which must come out alike over HTTP/1.1 and HTTP/2.

import { PassThrough, Readable, Stream } from "node:stream";
import { setImmediate as turn } from "node:timers/promises";
import { runInNewContext } from "node:vm";
import { HttpError } from "enumux";
import { cors } from "enumux/middleware";
import { describe, expect, test } from "vitest";
import { gate, loggedMux, waitFor } from "../../support/http.ts";
import { PROTOCOLS } from "../../support/protocols.ts";

const TEXT = "text/plain; charset=utf-8";
const JSON_TYPE = "application/json; charset=utf-8";
const BYTES = "application/octet-stream";
const PROBLEM = "application/problem+json";
const SERVER_ERROR = '{"type":"about:blank","title":"Internal Server Error","status":500}';

/** A stream with `pipe` and no iterator, which begins when it is piped. */
function classic(emit) {
  const stream = new Stream();
  stream.pipe = (destination) => {
    setImmediate(() => emit(stream));
    return Stream.prototype.pipe.call(stream, destination);
  };
  return stream;
}

async function* chunks(...parts) {
  yield* parts;
}

class Row {
  id = 1;
}

const VALUES = [
  ["a string", () => "héllo", 200, TEXT, "héllo"],
  ["an object", () => ({ a: [1], b: {}, c: "{}" }), 200, JSON_TYPE, '{"a":[1],"b":{},"c":"{}"}'],
  ["null", () => null, 200, JSON_TYPE, "null"],
  ["a number", () => 0, 200, JSON_TYPE, "0"],
  ["an instance", () => [new Row(), new (class {})()], 200, JSON_TYPE, '[{"id":1},{}]'],
  ["a Map with toJSON", () => Object.assign(new Map([[1, 2]]), { toJSON: () => ({}) }), 200, JSON_TYPE, "{}"],
  ["undefined", () => undefined, 204, undefined, ""],
  ["a Buffer", () => Buffer.from("ab"), 200, BYTES, "ab"],
  ["an ArrayBuffer of another realm", () => runInNewContext("new Uint8Array([97]).buffer"), 200, BYTES, "a"],
  ["a large string", () => "x".repeat(200_000), 200, TEXT, "x".repeat(200_000)],
  ["a Blob", () => new Blob(["ab"], { type: "text/csv" }), 200, "text/csv", "ab"],
  ["a Response", () => Response.json([1], { status: 201 }), 201, "application/json", "[1]"],
  ["an empty Response", () => new Response(null, { status: 202 }), 202, undefined, ""],
  ["a Node stream", () => Readable.from(["a", "b"]), 200, BYTES, "ab"],
  ["a web stream", () => ReadableStream.from(["a", "b"]), 200, BYTES, "ab"],
  ["a generator", () => chunks("a", new Uint8Array([98])), 200, BYTES, "ab"],
  ["a classic stream", () => classic((s) => s.emit("data", "ab") && s.emit("end")), 200, BYTES, "ab"],
  ["c.res", (c) => c.res.writeHead(201, { "content-type": "a/b" }).end("own") && c.res, 201, "a/b", "own"],
  ["a redirect", (c) => c.redirect("/b"), 302, undefined, ""],
  ["an HttpError", () => new HttpError(409), 409, PROBLEM, '{"type":"about:blank","title":"Conflict","status":409}'],
  ["an Error", () => new Error("x"), 500, PROBLEM, SERVER_ERROR],
  ["an Error of another realm", () => runInNewContext('new Error("x")'), 500, PROBLEM, SERVER_ERROR],
];

describe.each(PROTOCOLS)("over %s", (_, serveOver) => {
  async function site(handler, ...stack) {
    const log = loggedMux();
    log.mux.use(...stack).all("/", handler);
    return { ...log, call: await serveOver(log.mux) };
  }
  const responseOf = async (handler, options, ...stack) => (await site(handler, ...stack)).call("/", options);
  const setting = (headers, then) => (c) => {
    for (const [name, value] of Object.entries(headers)) c.setHeader(name, value);
    return then(c);
  };

  test.each(VALUES)("%s is sent, at once or later, and its head alone to HEAD", async (_, make, status, type, text) => {
    const { call, accessLines } = await site((c) => (c.query.has("later") ? turn().then(() => make(c)) : make(c)));
    for (const path of ["/", "/?later"]) {
      for (const [method, body] of Object.entries({ GET: text, HEAD: "" })) {
        const response = await call(path, { method });
        expect([response.status, response.headers["content-type"], response.text, response.cut]).toEqual([
          status,
          type,
          body,
          false,
        ]);
      }
    }
    const sizes = [Buffer.byteLength(text), 0, Buffer.byteLength(text), 0];
    expect((await accessLines(4)).map((line) => line.response)).toEqual(
      sizes.map((size) => ({ status, size, time: expect.any(Number) })),
    );
  });

  test.each([
    [() => new Map([["a", 1]]), "is a value of type Map"],
    [() => new Set([1]), "is a value of type Set"],
    [() => runInNewContext("new Map()"), "type Map"],
    [() => [1].values(), "type Array Iterator"],
    [() => /a/, "type RegExp"],
    [() => new URLSearchParams("a=1"), "type URLSearchParams"],
    [() => ({ rows: [{ tags: new Set(["a"]) }] }), "at /rows/0/tags, a value of type Set"],
    [() => ({ user: Promise.resolve(1) }), "Await it"],
    [() => Number.NaN, "NaN"],
    [() => new Date("never"), "Invalid Date"],
    [() => new HttpError(409, "x", { taken: new Set(["a"]) }), "at /taken"],
    [() => classic((stream) => stream.emit("error", new Error("no such file"))), "no such file"],
  ])("what has no faithful form is a server error that says so: %s", async (handler, cause) => {
    const { call, accessLines } = await site(handler);
    expect(await call("/")).toMatchObject({ status: 500, text: SERVER_ERROR });
    expect((await accessLines())[0].err.message).toContain(cause);
  });

  test("a 4xx keeps its status when its extras hold a pattern or an error, as other libraries' issues do", async () => {
    const { call } = await site(
      () => new HttpError(400, "Bad", { issues: [{ requirement: /@/ }], error: new Error("x") }),
    );
    expect(JSON.parse((await call("/")).text)).toMatchObject({ status: 400, issues: [{ requirement: {} }], error: {} });
  });

  test.each([
    [204, undefined],
    [205, "0"],
    [304, undefined],
  ])("%i has no headers of a body", async (status, length) => {
    const headers = { "content-type": "a/b", "content-length": "3", "content-encoding": "br", etag: '"a"' };
    const withStatus = (body) => (c) => Object.assign(c, { status }) && body(c);
    for (const handler of [
      setting(
        headers,
        withStatus(() => "abc"),
      ),
      setting(
        headers,
        withStatus(() => chunks("abc")),
      ),
      setting(
        headers,
        withStatus((c) => void c.res),
      ),
      () => new Response(null, { status, headers }),
    ]) {
      const got = (await responseOf(handler)).headers;
      expect(Object.keys(headers).map((name) => got[name])).toEqual([undefined, length, undefined, '"a"']);
    }
  });

  describe("a problem", () => {
    const lifetimes = {
      "cache-control": "public, max-age=600, stale-if-error=60, immutable",
      expires: "Thu, 01 Jan 2099 00:00:00 GMT",
      "cdn-cache-control": "max-age=600",
      "cloudflare-cdn-cache-control": "max-age=600",
      "surrogate-control": "max-age=600",
      "x-accel-expires": "600",
    };

    test.each([400, 401, 403, 429, 500, 503])("of status %i keeps no lifetime of the success", async (status) => {
      for (const share of [false, true]) {
        const { headers } = await responseOf(setting(lifetimes, (c) => (!share || c.res) && new HttpError(status)));
        expect(Object.keys(lifetimes).filter((name) => name in headers)).toEqual([]);
      }
    });

    test.each([404, 410])("of status %i may", async (status) => {
      expect((await responseOf(setting(lifetimes, () => new HttpError(status)))).headers).toMatchObject(lifetimes);
    });

    test("keeps what forbids caching", async () => {
      const set = { "cache-control": "private, max-age=600, must-revalidate", "cdn-cache-control": "no-store" };
      expect((await responseOf(setting(set, () => new HttpError(401)))).headers).toMatchObject({
        "cache-control": "private, must-revalidate",
        "cdn-cache-control": "no-store",
      });
    });

    test.each([
      [500, undefined],
      [416, "bytes */9"],
    ])("of status %i has the Content-Range %s", async (status, range) => {
      const { headers } = await responseOf(setting({ "content-range": "bytes */9" }, () => new HttpError(status)));
      expect(headers["content-range"]).toBe(range);
    });
  });

  test.each([
    ["c.setHeader", setting({ Vary: "Accept-Language" }, () => "ok")],
    ["a problem", setting({ Vary: "Accept-Language" }, () => new HttpError(400))],
    ["a stream", setting({ Vary: "Accept-Language" }, () => chunks("ok"))],
    ["a Response", () => new Response("ok", { headers: { vary: "Accept-Language, origin" } })],
    ["res.setHeader", (c) => void c.res.setHeader("Vary", "Accept-Language")],
    ["res.end", (c) => void (c.res.setHeader("Vary", "Accept-Language") ?? c.res).end("ok")],
    ["res.writeHead", (c) => void c.res.writeHead(200, { Vary: "Accept-Language" }).end("ok")],
    ["res.writeHead with a list", (c) => void c.res.writeHead(200, ["Vary", "Accept-Language"]).end("ok")],
  ])("what cors() adds to Vary outlasts %s", async (_, handler) => {
    const { headers } = await responseOf(handler, {}, cors({ origin: ["https://a.example"] }));
    expect(headers.vary.split(", ").sort()).toEqual(["Accept-Language", "Origin"]);
  });

  test("setHeader replaces, and appendHeader adds", async () => {
    const { headers } = await responseOf((c) => {
      c.setHeader("vary", "Cookie");
      c.setHeader("vary", "Accept");
      c.appendHeader("Set-Cookie", "a=1");
      c.appendHeader("set-cookie", ["b=2", "c=3"]);
      expect(() => c.appendHeader("link", "a\r\nb: c")).toThrow("Invalid character");
      return new Response("ok", { headers: { "set-cookie": "d=4" } });
    });
    expect(headers).toMatchObject({ vary: "Accept", "set-cookie": ["a=1", "b=2", "c=3", "d=4"] });
  });

  test.each([
    ["a string", () => "ok"],
    ["a stream", () => chunks("ok")],
    ["c.res", (c) => void c.res.end("ok")],
    ["writeHead", (c) => void c.res.writeHead(200, { "Keep-Alive": "timeout=1" }).end("ok")],
  ])("the headers of a connection do no harm to %s", async (_, then) => {
    const set = {
      "Keep-Alive": "timeout=5",
      "Transfer-Encoding": "chunked",
      "Proxy-Connection": "close",
      Upgrade: "h2c",
    };
    expect(await responseOf(setting(set, then))).toMatchObject({ status: 200, text: "ok", cut: false });
  });

  test.each([
    ["a string", () => "é!"],
    ["bytes", () => Buffer.from("é!")],
    ["a stream", () => chunks("é!")],
    ["a Blob", () => new Blob(["é!"])],
    ["a string after c.res was read", (c) => c.res && "é!"],
  ])("a Latin-1 file name after Content-Length goes out with %s", async (_, then) => {
    const disposition = 'attachment; filename="résumé.txt"';
    expect(await responseOf(setting({ "Content-Length": 3, "Content-Disposition": disposition }, then))).toMatchObject({
      status: 200,
      text: "é!",
      headers: { "content-disposition": disposition, "content-length": "3" },
    });
  });

  test("a stream that fails after its head is cut off, and logged", async () => {
    const source = new PassThrough();
    const { call, accessLines } = await site(() => source);
    source.write("part");
    const { body } = await call.begin("/").head;
    source.destroy(new Error("disk"));
    await expect(body.toArray()).rejects.toThrow();
    expect(await accessLines()).toMatchObject([{ response: { status: 200, aborted: true }, err: { message: "disk" } }]);
  });

  test("a client that leaves in a stream closes it", async () => {
    const source = new PassThrough();
    const { call, accessLines } = await site(() => source);
    source.write("part");
    const { head, leave } = call.begin("/");
    (await head).body.on("error", () => {});
    leave();
    await waitFor(() => source.destroyed);
    expect(await accessLines()).toMatchObject([{ level: 30, response: { status: 200, size: 4, aborted: true } }]);
  });

  test.each(["GET", "HEAD"])("a client that leaves before the response to %s aborts the signal", async (method) => {
    const entered = gate();
    const { call, accessLines } = await site((c) => entered.release(c.signal) ?? gate());
    const { leave } = call.begin("/", { method });
    const signal = await entered;
    await turn();
    expect(signal.aborted).toBe(false);
    leave();
    await waitFor(() => signal.aborted);
    expect(await accessLines()).toMatchObject([{ response: { status: 499, aborted: true } }]);
  });

  test.each([
    ["a web stream", (cancel) => new ReadableStream({ cancel })],
    ["a Response", (cancel) => new Response(new ReadableStream({ cancel }))],
    ["a classic stream", (destroy) => Object.assign(new Stream(), { destroy })],
    ["a Node stream", (destroy) => new Readable({ destroy })],
  ])("%s that middleware drops is closed", async (_, make) => {
    const closed = gate();
    const dropping = (next) => async (c) => (await next(c)) && "other";
    expect((await responseOf(async () => make(() => closed.release("closed")), {}, dropping)).text).toBe("other");
    expect(await closed).toBe("closed");
  });

  test("a Response that middleware keeps, sending clones of it, stays readable", async () => {
    let kept;
    const caching = (next) => (c) => {
      kept ??= next(c);
      return kept.clone();
    };
    const { call } = await site(() => new Response("kept"), caching);
    expect([(await call("/")).text, (await call("/")).text]).toEqual(["kept", "kept"]);
  });
});
