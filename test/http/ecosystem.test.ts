import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { gunzipSync } from "node:zlib";
import compression from "compression";
import cookieParser from "cookie-parser";
import { defineEnum, ServeMux } from "enumux";
import { cors, fromConnect, recover, validate } from "enumux/middleware";
import express from "express";
import helmet from "helmet";
import serveStatic from "serve-static";
import supertest from "supertest";
import { afterAll, expect, test } from "vitest";
import { listen, loggedMux, start, thrownBy } from "../support/http.ts";

const folder = mkdtempSync(join(tmpdir(), "enumux-static-"));
mkdirSync(join(folder, "dir"));
writeFileSync(join(folder, "dir", "index.html"), "<p>index</p>");
afterAll(() => rmSync(folder, { recursive: true }));

/** Sends a request, and checks that its access line tells what the client got. */
function checked(call, { accessLines }) {
  let count = 0;
  return async (path, options) => {
    const response = await call(path, options);
    const lines = await accessLines(++count);
    expect(lines).toHaveLength(count);
    expect(lines.at(-1).response).toEqual({
      status: response.status,
      size: response.bytes.length,
      time: expect.any(Number),
    });
    return response;
  };
}

async function site(build) {
  const log = loggedMux();
  build(log.mux);
  return checked(await start(log.mux), log);
}

test("helmet sets its headers on responses and problems", async () => {
  const call = await site((mux) => mux.use(fromConnect(helmet())).get("/", () => "ok"));
  for (const path of ["/", "/none"]) expect((await call(path)).headers["x-content-type-options"]).toBe("nosniff");
});

test("cookie-parser fills req.cookies", async () => {
  const call = await site((mux) => mux.use(fromConnect(cookieParser())).get("/", (c) => c.req.cookies));
  expect((await call("/", { headers: { cookie: "a=1" } })).json).toEqual({ a: "1" });
});

test("compression compresses whole responses and streams, and the size on the wire is logged", async () => {
  const text = "abc".repeat(100_000);
  const call = await site((mux) => {
    mux
      .use(fromConnect(compression()))
      .get("/whole", () => text)
      .get("/small", () => "abc");
    mux.get("/stream", (c) => {
      c.setHeader("content-type", "text/plain");
      return Readable.from(Array(20).fill(text));
    });
  });
  const gzip = { headers: { "accept-encoding": "gzip" } };
  expect(gunzipSync((await call("/whole", gzip)).bytes).toString()).toBe(text);
  expect(gunzipSync((await call("/stream", gzip)).bytes).length).toBe(text.length * 20);
  expect((await call("/small", gzip)).text).toBe("abc");
  expect((await call("/whole")).text).toBe(text);
});

test("compression does not hold server-sent events back", async () => {
  const source = new PassThrough();
  const mux = new ServeMux().use(fromConnect(compression())).get("/", (c) => {
    c.setHeader("content-type", "text/event-stream");
    return source;
  });
  const response = await fetch((await start(mux)).serving.url);
  source.write("data: 1\n\n");
  expect(response.headers.get("content-encoding")).toBe("gzip");
  expect(Buffer.from((await response.body.getReader().read()).value).toString()).toBe("data: 1\n\n");
});

test("serve-static works mounted", async () => {
  const call = await site((mux) => mux.mount("/static", serveStatic(folder)));
  expect(await call("/static/dir")).toMatchObject({ status: 301, headers: { location: "/static/dir/" } });
  expect(await call("/static")).toMatchObject({ status: 301, headers: { location: "/static/" } });
  const { text, headers } = await call("/static/dir/");
  expect(text).toBe("<p>index</p>");
  expect((await call("/static/dir/", { headers: { "if-none-match": headers.etag } })).status).toBe(304);
  expect((await call("/static/dir/", { headers: { range: "bytes=0-2" } })).text).toBe("<p>");
  expect((await call("/static/dir/", { method: "HEAD" })).status).toBe(200);
  expect((await call("/static/none")).json.status).toBe(404);
});

test("serve-static works as middleware, before the routes and the 404", async () => {
  const call = await site((mux) => mux.use(fromConnect(serveStatic(folder))).get("/route", () => "route"));
  expect([(await call("/dir/")).text, (await call("/route")).text, (await call("/x")).status]).toEqual([
    "<p>index</p>",
    "route",
    404,
  ]);
});

test("an Express app works in a mux", async () => {
  const app = express().use(express.json());
  app.post("/echo/:id", (req, res) => res.status(201).json([req.baseUrl, req.params.id, req.query.q, req.body]));
  app.get("/fail", () => Promise.reject(new Error("secret")));
  const call = await site((mux) => mux.use(recover()).mount("/legacy", app));
  expect((await call("/legacy/echo/1?q=2", { json: [3] })).json).toEqual(["/legacy", "1", "2", [3]]);
  expect(
    (await call("/legacy/echo/1", { body: "{", headers: { "content-type": "application/json" } })).json.status,
  ).toBe(400);
  expect((await call("/legacy/none")).json.status).toBe(404);
  expect((await call("/legacy/fail")).json).toEqual({
    type: "about:blank",
    title: "Internal Server Error",
    status: 500,
  });
});

test("a mux works in an Express app, after its body parsers", async () => {
  const log = loggedMux();
  const Color = defineEnum("Color", ["red"]);
  log.mux.with(validate({ body: { colors: Color.list() } })).post("/paint/", (c) => c.input.body);
  const app = express().use(express.json(), express.urlencoded()).use("/v2", log.mux.handler);
  const call = checked(await listen(createServer(app)), log);
  const form = { body: "colors=red", headers: { "content-type": "application/x-www-form-urlencoded" } };
  expect(await call("/v2/paint/", { json: { colors: ["red"] } })).toMatchObject({
    json: { colors: ["red"] },
    headers: { "x-powered-by": "Express" },
  });
  expect((await call("/v2/paint/", form)).json).toEqual({ colors: ["red"] });
  expect((await call("/v2/paint/", { json: { colors: ["tan"] } })).status).toBe(400);
  expect((await call("/v2/paint", form)).headers.location).toBe("/v2/paint/");
});

test("supertest takes mux.handler", async () => {
  const { mux, accessLines } = loggedMux();
  mux.post("/", (c) => c.readJson());
  expect((await supertest(mux.handler).post("/").send({ a: 1 }).expect(200)).body).toEqual({ a: 1 });
  expect((await accessLines())[0].response).toMatchObject({ status: 200, size: 7 });
});

test.each([
  ["responds later", (_req, res) => setTimeout(() => res.writeHead(202).end("own"), 2), 202],
  ["goes on later", (_req, _res, next) => setTimeout(next, 2), 200],
  ["goes on twice", (_req, _res, next) => [next(), next()], 200],
  ["passes an error later", (_req, _res, next) => setTimeout(next, 2, new Error("x")), 500],
  ["passes an error with a status", (_req, _res, next) => next(Object.assign(new Error("x"), { status: 403 })), 403],
  ["rejects", () => Promise.reject(new Error("x")), 500],
])("fromConnect takes a function that %s", async (_, listener, status) => {
  let handled = 0;
  const call = await site((mux) => mux.use(fromConnect(listener)).get("/", () => ++handled));
  expect([(await call("/")).status, handled]).toEqual([status, status === 200 ? 1 : 0]);
});

test("fromConnect rejects an error handler", () => {
  expect(thrownBy(() => fromConnect((_error, _req, _res, _next) => {})).code).toBe("invalid_middleware");
});

test("a mux in an Express app adds to that app's Vary and cookies", async () => {
  const mux = new ServeMux().use(cors({ origin: "https://app.example" }));
  mux.get("/", () => new Response("ok", { headers: { "set-cookie": "b=2" } }));
  const app = express().use((_req, res, next) => res.vary("Accept-Language").cookie("a", "1") && next(), mux.handler);
  expect((await (await listen(createServer(app)))("/")).headers).toMatchObject({
    vary: "Accept-Language, Origin",
    "set-cookie": ["a=1; Path=/", "b=2"],
  });
});

test("a nested form that Express has parsed is read with its bracketed names", async () => {
  const mux = new ServeMux().use(fromConnect(express.urlencoded({ extended: true })));
  const call = await start(mux.post("/", async (c) => [...(await c.readForm())]));
  const body = "a[b]=1&rows[0][x]=2&rows[1][x]=3&tag=p&tag=q";
  const { json } = await call("/", { body, headers: { "content-type": "application/x-www-form-urlencoded" } });
  expect(json).toEqual([...new URLSearchParams(body)]);
});
