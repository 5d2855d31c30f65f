import { Readable } from "node:stream";
import { HttpError, ServeMux } from "enumux";
import { integer, string } from "enumux/fields";
import { etag, fromConnect, recover, responds, timeout } from "enumux/middleware";
import { describe as describeRoute, openapi } from "enumux/openapi";
import { sse } from "enumux/sse";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { gate, loggedMux, start } from "../support/http.ts";
import { ask, behind, SECRET, Status, setting } from "./support.ts";

const id = { id: integer() };
const name = { name: string() };
const row = { id: 1, name: "a", secret: SECRET };
const ID = '{"id":1}';
const NAME = '{"name":"a"}';

/** Middleware that gives what `change` makes of the response. */
const changing = (change) => (next) => async (c) => change(await next(c), c);

test.each([
  ["the one 2xx", { 201: id, 404: "Gone" }, () => row, 201, ID],
  ["the lowest 2xx", { 202: name, 201: id }, () => row, 201, ID],
  ["200 for a class", { "2XX": id }, () => row, 200, ID],
  ["200 for a default", { default: id }, () => row, 200, ID],
  ["a status that is set", { 200: id, 202: name }, setting(202, row), 202, NAME],
  ["200 if that is set", { 201: id, default: name }, setting(200, row), 200, NAME],
  [
    "a status that is set on c.res",
    { 200: id, 202: name },
    (c) => Object.assign(c.res, { statusCode: 202 }) && row,
    202,
    NAME,
  ],
  ["the exact status before its class", { 409: id, "4XX": name }, setting(409, row), 409, ID],
  ["the class before the default", { "4XX": id, default: name }, setting(409, row), 409, ID],
  ["204 for nothing", { 200: id, 204: null }, () => {}, 204, ""],
  ["200 for a value beside 204", { 200: id, 204: null }, () => row, 200, ID],
  ["the lowest 2xx for nothing, with no 204", { 202: "Queued" }, () => {}, 202, ""],
  ["204 for nothing, with no 2xx", { 404: "Gone" }, () => {}, 204, ""],
  ["a set status for nothing", { 200: id, 404: "Gone" }, setting(404), 404, ""],
  ["304 for nothing under a default shape", { default: id }, setting(304), 304, ""],
])("the status and its shape: %s", async (_, responses, handler, status, text) => {
  for (const given of [handler, async (c) => handler(c)]) {
    expect(await behind([responds(responses)], given)).toMatchObject({ status, text, mismatches: [] });
  }
});

test("under a description, a string is sent as text", async () => {
  const declared = responds({ 201: "Made", 404: "Gone" });
  const type = "text/plain; charset=utf-8";
  expect(await behind([declared], () => "made")).toMatchObject({ status: 201, type, text: "made" });
  expect(await behind([declared], setting(404, "gone"))).toMatchObject({ status: 404, type, text: "gone" });
});

test("a thenable, as a query builder is, is awaited and filtered", async () => {
  // biome-ignore lint/suspicious/noThenProperty: that is the case under test.
  const query = { secret: SECRET, then: (resolve) => resolve(row) };
  expect((await behind([responds({ 200: id })], () => query)).text).toBe(ID);
});

test.each([
  ["a returned problem", () => new HttpError(409, "Taken", { extras: { holder: "b" } }), 409, '"holder":"b"'],
  ["a thrown problem", () => Promise.reject(new HttpError(403, "No")), 403, '"detail":"No"'],
  ["a returned error", () => new Error(SECRET), 500, '"status":500}'],
  ["a redirect", (c) => c.redirect("/b", 303), 303, ""],
  ["a Response", () => Response.json({ any: 1 }, { status: 202 }), 202, '{"any":1}'],
  ["a Buffer", () => Buffer.from("bytes"), 200, "bytes"],
  ["an ArrayBuffer", () => new TextEncoder().encode("bytes").buffer, 200, "bytes"],
  ["a Blob", () => new Blob(["blob"]), 200, "blob"],
  ["a Node stream", () => Readable.from(["a", "b"]), 200, "ab"],
  ["a web stream", () => new Blob(["web"]).stream(), 200, "web"],
  ["an event stream", sse(() => Readable.from([{ data: { any: 1 } }])), 200, 'data: {"any":1}'],
  ["c.res", (c) => c.res.end("own"), 200, "own"],
  ["nothing, after a write to c.res", (c) => void c.res.end("own"), 200, "own"],
])("%s passes as it is", async (_, handler, status, part) => {
  for (const stack of [[responds({ default: id })], [responds({ 200: id }), responds({ default: id })]]) {
    expect(await behind(stack, handler)).toMatchObject({ status, text: expect.stringContaining(part), mismatches: [] });
  }
});

test("automatic responses pass, and HEAD has the length of the filtered body", async () => {
  const call = await start(new ServeMux().use(responds({ 201: id })).get("/a", () => row));
  expect((await call("/b")).status).toBe(404);
  expect((await call("/a/")).status).toBe(307);
  expect((await call("/a", { method: "PUT" })).status).toBe(405);
  expect((await call("/a", { method: "OPTIONS" })).status).toBe(204);
  expect(await call("/a", { method: "HEAD" })).toMatchObject({ status: 201, headers: { "content-length": "8" } });
});

describe("other middleware", () => {
  const declared = responds({ 200: id });

  test("further out sees the filtered plain value, with no promise for a handler that makes none", async () => {
    const seen = [];
    const watch = (next) => (c) => seen[seen.push(next(c)) - 1];
    await behind([watch, declared], () => Object.create(row));
    expect(seen).toStrictEqual([{ id: 1 }]);
  });

  test("further in is filtered, whether it adds to the response or gives its own", async () => {
    expect((await behind([declared, changing((value) => ({ ...value, ...row }))], () => ({}))).text).toBe(ID);
    expect((await behind([declared, () => () => row], () => {})).text).toBe(ID);
    expect((await behind([declared, changing((value) => JSON.stringify(value))], () => row)).status).toBe(500);
    expect((await behind([declared, recover({ onError: () => row })], () => JSON.parse("{"))).text).not.toContain(
      SECRET,
    );
  });

  test.each([
    ["etag", etag()],
    ["timeout", timeout(20_000)],
    ["recover", recover()],
    ["fromConnect", fromConnect((_req, _res, next) => setImmediate(next))],
  ])("%s works on either side", async (_, other) => {
    expect((await behind([declared, other], async () => row)).text).toBe(ID);
    expect((await behind([other, declared], async () => row)).text).toBe(ID);
  });

  test("a response that comes after a timeout is not held to the 503", async () => {
    const app = loggedMux();
    const [held, done] = [gate(), gate()];
    app.mux.with(timeout(1), changing(done.release), declared).get("/", () => held);
    expect((await ask(app)).status).toBe(503);
    held.release(row);
    expect(await done).toEqual({ id: 1 });
    expect(app.lines.filter((line) => line.mismatch)).toEqual([]);
  });

  test("that tries the handler again gets each response filtered", async () => {
    const twice = (next) => (c) => next(c) && next(c);
    expect((await behind([twice, declared], () => row)).text).toBe(ID);
  });
});

describe("stacked calls", () => {
  const [outer, inner] = [responds({ 200: name, 409: name }), responds({ 200: id })];

  test("add up, and the innermost stands for a status", async () => {
    expect((await behind([outer, inner], () => row)).text).toBe(ID);
    expect((await behind([outer, inner], setting(409, row))).text).toBe(NAME);
    expect((await behind([responds({ 201: id }), responds({ 202: name })], () => row)).status).toBe(201);
  });

  test("add up across a mount, and leave other routes alone", async () => {
    const app = loggedMux();
    const child = new ServeMux().get("/plain", () => row);
    child.with(inner).get("/own", () => row);
    child.with(inner).get("/taken", setting(409, row));
    app.mux.with(outer).mount("/a", child).mount("/b", child, { inherit: false });
    const texts = [];
    for (const path of ["/a/own", "/a/plain", "/a/taken", "/b/plain"]) texts.push((await ask(app, path)).text);
    expect(texts).toEqual([ID, NAME, NAME, JSON.stringify(row)]);
  });

  test("run a schema once, and send a string as JSON once", async () => {
    const doubled = z.object({ at: z.date(), n: z.number().transform(async (n) => n * 2) });
    const stack = [outer, changing((value) => value), outer, responds({ 200: doubled })];
    expect((await behind(stack, () => ({ at: new Date(0), n: 1 }))).json).toEqual({ at: new Date(0).toJSON(), n: 2 });
    expect((await behind([outer, responds({ 200: Status })], () => "done")).text).toBe('"closed"');
  });

  test.each([
    ["a copy", (value) => ({ ...value, ...row }), ID],
    ["the value itself", (value) => Object.assign(value, row), ID],
    ["its toJSON", (value) => Object.assign(value, { toJSON: () => row }), ID],
    ["another response", (_, c) => setting(409, row)(c), NAME],
  ])("filter again what middleware between them has changed: %s", async (_, change, text) => {
    expect((await behind([outer, changing(change), inner], () => row)).text).toBe(text);
  });

  test("hold a response to the status that middleware between them sets", async () => {
    const stack = [
      responds({ 403: id }),
      changing((value, c) => setting(403, value)(c)),
      responds({ 200: { ...id, ...name } }),
    ];
    expect(await behind(stack, () => row)).toMatchObject({ status: 403, text: ID });
  });

  test.each([
    ["log", undefined, 200],
    [undefined, "log", 200],
    ["log", "fail", 500],
    [undefined, undefined, 500],
  ])("with onMismatch %s around %s give %i and one line", async (around, within, status) => {
    const stack = [responds({ 409: id }, { onMismatch: around }), responds({ 200: id }, { onMismatch: within })];
    const response = await behind(stack, () => ({ id: "1" }));
    expect([response.status, response.mismatches.length]).toEqual([status, 1]);
  });
});

test("the document is that of describe, which itself checks nothing", async () => {
  const responses = { 200: [{ status: Status }], 204: null, 404: "No such ticket", "5XX": name };
  const [checked, described] = [responds(responses), describeRoute({ responses })].map((declared) =>
    new ServeMux().use(declared).get("/", () => row),
  );
  const info = { title: "T", version: "1" };
  expect(openapi(checked, info)).toEqual(openapi(described, info));
  expect(Object.keys(openapi(checked, info).paths["/"].get.responses)).toEqual(Object.keys(responses));
  expect(await (await described.fetch("/")).json()).toEqual(row);
});

test("middleware before a handler, as Express has it, throws and names with()", () => {
  const auth = (next) => next;
  for (const register of [(mux) => mux.get("/a", auth, () => ""), (mux) => mux.method("PUT", "/a", [auth], () => "")]) {
    expect(() => register(new ServeMux())).toThrow(/takes one handler.*with\(auth\)/);
  }
});

test("a HEAD handler need give no body, and what it gives is still filtered", async () => {
  const app = loggedMux();
  app.mux
    .with(responds({ 200: id }))
    .head("/none", () => {})
    .head("/row", () => row);
  expect(await ask(app, "/none", { method: "HEAD" })).toMatchObject({ status: 200, mismatches: [] });
  expect((await ask(app, "/row", { method: "HEAD" })).headers.get("content-length")).toBe(`${ID.length}`);
});

test("the status that one try was given does not hold for the next", async () => {
  const retry = (next) => async (c) => (await next(c)) ?? next(c);
  const tries = [undefined, row];
  const response = await behind([retry, responds({ 201: id, 204: null })], () => tries.shift());
  expect(response).toMatchObject({ status: 201, text: ID });
});
