import { createServer } from "node:http";
import { Readable } from "node:stream";
import compression from "compression";
import { HttpError, ServeMux } from "enumux";
import { integer } from "enumux/fields";
import { etag, fromConnect, responds } from "enumux/middleware";
import express from "express";
import { describe, expect, test } from "vitest";
import { listen, loggedMux, start } from "../support/http.ts";
import { PROTOCOLS } from "../support/protocols.ts";

const site = (handler, ...outer) => start(new ServeMux().use(...outer, etag()).all("/", handler));
const knowing = (tags, method = "GET") => ({ method, headers: { "if-none-match": tags } });
const tagged = (tag, respond) => (c) => {
  c.setHeader("ETag", tag);
  return respond();
};

test.each([
  ["JSON", () => ({ name: "Grüße 日本" })],
  ["text", () => "text"],
  ["an empty text", () => ""],
  ["bytes", () => Uint8Array.of(0, 255)],
  ["a late response", async () => [1]],
  ["a response after c.res was used", (c) => c.res.setHeader("x-a", "1") && "text"],
])("%s gets one tag for GET and HEAD, and then a 304", async (_, handler) => {
  const call = await site(handler);
  const { status, headers } = await call("/");
  expect([status, headers.etag]).toEqual([200, expect.stringMatching(/^"[\w-]{24}"$/)]);
  expect((await call("/", { method: "HEAD" })).headers.etag).toBe(headers.etag);
  for (const method of ["GET", "HEAD"]) {
    const again = await call("/", knowing(headers.etag, method));
    expect(again).toMatchObject({ status: 304, text: "", headers: { etag: headers.etag } });
    expect(Object.keys(again.headers).filter((name) => name.startsWith("content-"))).toEqual([]);
  }
});

test("a changed response is sent whole, with another tag", async () => {
  let version = 0;
  const call = await site(() => ({ version: ++version }));
  const first = await call("/");
  const second = await call("/", knowing(first.headers.etag));
  expect(second).toMatchObject({ status: 200, json: { version: 2 } });
  expect(second.headers.etag).not.toBe(first.headers.etag);
});

test("the tag is that of what middleware further out has made of the response", async () => {
  let secret = 0;
  const onlyId = (next) => (c) => ({ id: next(c).id });
  const call = await site(() => ({ id: 1, secret: ++secret }), onlyId);
  const first = await call("/");
  expect(first.json).toEqual({ id: 1 });
  expect((await call("/", knowing(first.headers.etag))).status).toBe(304);
});

test.each([
  ['"v1"', '"v1"', 304],
  ['"v1"', 'W/"v1"', 304],
  ['W/"v1"', '"v1"', 304],
  ['"v1"', '"a", W/"b" ,\t"v1"', 304],
  ['"v1"', '"a","v1"', 304],
  ['"v1"', ['"a"', '"v1"'], 304],
  ['"v1"', "*", 304],
  ['"a,b"', '"x", "a,b"', 304],
  ["v1", "v0, v1", 304],
  ['"v1"', '"V1"', 200],
  ['"v1"', '"v10"', 200],
  ['"v1"', '"*"', 200],
  ['"v1"', '"a,*,b"', 200],
  ['"v1"', '"v1', 200],
  ['"v1"', "", 200],
  ['"a"', '"a,b"', 200],
  ['","', '"a","b"', 200],
])("a handler's own tag %s, asked with %j, is kept and gives %i", async (tag, known, status) => {
  const call = await site(tagged(tag, () => "body"));
  expect(await call("/", knowing(known))).toMatchObject({ status, headers: { etag: tag } });
});

test("a 304 keeps the headers that a cache needs, and cookies", async () => {
  const kept = { "cache-control": "max-age=60", vary: "Accept", "set-cookie": ["a=1"] };
  const call = await site((c) => {
    for (const [name, value] of Object.entries(kept)) c.setHeader(name, value);
    return "body";
  });
  expect(await call("/", knowing("*"))).toMatchObject({ status: 304, headers: kept });
});

test.each([
  ["POST", 200, () => "body"],
  ["GET", 204, () => undefined],
  ["GET", 201, (c) => c.extend({ status: 201 }) && "body"],
  ["GET", 302, (c) => c.redirect("/other")],
  ["GET", 404, () => new HttpError(404)],
  ["HEAD", 200, (c) => c.setHeader("content-length", 5) ?? ""],
])("%s with a %i that is not the content of a resource is left alone", async (method, status, handler) => {
  const response = await (await site(handler))("/", knowing("*", method));
  expect([response.status, response.headers.etag]).toEqual([status, undefined]);
});

test("a stream gets no tag, and is closed unread if the client has the one that was set", async () => {
  const sources = [];
  const stream = () => sources[sources.push(Readable.from(["body"])) - 1];
  const untagged = await (await site(stream))("/");
  expect([untagged.text, untagged.headers.etag]).toEqual(["body", undefined]);
  const call = await site(tagged('"v1"', stream));
  expect(await call("/", knowing('"v0"'))).toMatchObject({ status: 200, text: "body" });
  expect(await call("/", knowing('"v1"'))).toMatchObject({ status: 304, text: "" });
  expect(sources.at(-1)).toMatchObject({ destroyed: true, readableDidRead: false });
});

test("a Response's own tag is kept, and gives a 304", async () => {
  const call = await site(() => Response.json({ a: 1 }, { headers: { etag: '"v1"' } }));
  expect(await call("/")).toMatchObject({ json: { a: 1 }, headers: { etag: '"v1"' } });
  expect(await call("/", knowing('"v1"'))).toMatchObject({ status: 304, text: "", headers: { etag: '"v1"' } });
});

test("a problem in place of a tagged response has no tag, and is no 304", async () => {
  const response = await (await site(tagged('"v1"', () => new HttpError(403))))("/", knowing('"v1"'));
  expect([response.status, response.headers.etag]).toEqual([403, undefined]);
});

test("a 304 is logged as one, with no bytes", async () => {
  const { mux, accessLines } = loggedMux();
  await mux
    .use(etag())
    .get("/", () => "body")
    .fetch("/", knowing("*"));
  expect((await accessLines())[0].response).toMatchObject({ status: 304, size: 0 });
});

test.each(PROTOCOLS)("over %s, the tag is that of the response that responds has filtered", async (_, serving) => {
  let secret = 0;
  const mux = new ServeMux().use(responds({ 200: { id: integer() } }), etag());
  const call = await serving(mux.get("/", () => ({ id: 1, secret: ++secret })));
  const { text, headers } = await call("/");
  expect([text, (await call("/", knowing(headers.etag))).status]).toEqual(['{"id":1}', 304]);
});

test("a response to QUERY is tagged by its own content", async () => {
  const call = await site((c) => c.readText());
  const { etag: tag } = (await call("/", { method: "QUERY", body: "a" })).headers;
  expect((await call("/", { ...knowing(tag, "QUERY"), body: "a" })).status).toBe(304);
  expect(await call("/", { ...knowing(tag, "QUERY"), body: "b" })).toMatchObject({ status: 200, text: "b" });
});

test("a part gets no hash, and becomes a 304 if the client has the tag that was set", async () => {
  const part = (c) => {
    c.status = 206;
    c.setHeader("content-range", "bytes 0-1/4");
    if (c.query.has("tagged")) c.setHeader("etag", '"v1"');
    return "bo";
  };
  const call = await site(part);
  expect((await call("/")).headers.etag).toBeUndefined();
  expect(await call("/?tagged", knowing('"v0"'))).toMatchObject({ status: 206, text: "bo" });
  const { status, headers } = await call("/?tagged", knowing('"v1"'));
  expect([status, headers["content-range"]]).toEqual([304, undefined]);
});

test.each([
  ["Accept", "content-type", "text/plain", "text/csv"],
  ["Accept-Language", "content-language", "en", "de"],
])("the same bytes, negotiated by %s, get a tag for each %s", async (asked, stated, first, second) => {
  const call = await site((c) => {
    c.appendHeader("vary", asked);
    c.setHeader(stated, c.header(asked));
    return "42";
  });
  const { etag: tag } = (await call("/", { headers: { [asked]: first } })).headers;
  const statusFor = async (value) => (await call("/", { headers: { [asked]: value, "if-none-match": tag } })).status;
  expect([await statusFor(first), await statusFor(second)]).toEqual([304, 200]);
});

describe.each([
  ["before etag", (handler) => site(handler, fromConnect(compression()))],
  ["after etag", (handler) => start(new ServeMux().use(etag(), fromConnect(compression())).get("/", handler))],
  [
    "in an outer Express app",
    (handler) =>
      listen(createServer(express().use(compression(), new ServeMux().use(etag()).get("/", handler).handler))),
  ],
])("with compression %s", (_, serving) => {
  const LONG = "text ".repeat(1000);
  const having = (headers, body) => (c) => {
    for (const [name, value] of Object.entries(headers)) c.setHeader(name, value);
    return body;
  };

  test.each([
    ["a hash", () => LONG, /^W\/"[\w-]{24}"$/],
    ["a handler's own tag", tagged('"v1"', () => LONG), /^W\/"v1"$/],
    ["a weak tag", tagged('W/"v1"', () => LONG), /^W\/"v1"$/],
    ["a Response's tag", () => new Response(LONG, { headers: { etag: '"v1"', vary: "Cookie" } }), /^W\/"v1"$/],
  ])("%s is weak, and the 304 has the 200's tag and Vary", async (_, handler, tag) => {
    const call = await serving(handler);
    for (const coding of ["gzip", "identity"]) {
      const { headers } = await call("/", { headers: { "accept-encoding": coding } });
      expect(headers["content-encoding"] ?? "identity").toBe(coding);
      expect(headers).toMatchObject({
        etag: expect.stringMatching(tag),
        vary: expect.stringContaining("Accept-Encoding"),
      });
      const again = await call("/", { headers: { "accept-encoding": coding, "if-none-match": headers.etag } });
      expect(again).toMatchObject({ status: 304, headers: { etag: headers.etag, vary: headers.vary } });
    }
  });

  test("a handler's own 304 has them too", async () => {
    const call = await serving(() => new Response(null, { status: 304, headers: { etag: '"v1"' } }));
    expect((await call("/")).headers).toMatchObject({ etag: 'W/"v1"', vary: "Accept-Encoding" });
  });

  test.each([{ "cache-control": "private, no-transform" }, { "content-encoding": "br" }])(
    "a body that %j keeps as it is has a strong tag",
    async (headers) => {
      const response = await (await serving(having(headers, LONG)))("/", { headers: { "accept-encoding": "gzip" } });
      expect([response.text, response.headers.etag[0]]).toEqual([LONG, '"']);
    },
  );
});
