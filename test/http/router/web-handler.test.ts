import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { HttpError, ServeMux } from "enumux";
import { fromConnect } from "enumux/middleware";
import { Hono } from "hono";
import { describe, expect, test, vi } from "vitest";
import { loggedMux, start, thrownBy } from "../../support/http.ts";

const hono = new Hono().get("/h/a", (c) => c.text("hono"));

describe.each([
  ["mounted", (mux, listener) => mux.mount("/h", listener)],
  ["given to fromConnect", (mux, listener) => mux.with(fromConnect(listener)).get("/h/a", () => "next")],
])("a function that is %s", (_, add) => {
  async function requestTo(listener) {
    const { mux, accessLines } = loggedMux();
    add(mux, listener);
    const response = await (await start(mux))("/h/a");
    const [{ err }] = await accessLines();
    return { ...response, err };
  }

  test.each([
    ["is Hono's fetch", hono.fetch],
    ["is another mux's fetch", new ServeMux().fetch],
    ["returns a Response", () => new Response("a")],
    ["resolves to a Response", (_request, _env, _context) => sleep(1, Response.json({}))],
    ["returns an HttpError", (_req, _res) => new HttpError(401)],
    ["returns text, and cannot see res", () => "a"],
    ["resolves to data, and cannot see res", async (_c) => ({ a: 1 })],
    ["reads a web Request's body", (request) => request.json()],
    ["reads a web Request's headers", async (request, _env) => request.headers.get("accept")],
    ["parses a web Request's URL", (request, _env) => new URL(request.url)],
  ])("and %s gets a 500, and the log names fromFetch", async (_, listener) => {
    const { json, err } = await requestTo(listener);
    expect(json).toEqual({ type: "about:blank", title: "Internal Server Error", status: 500 });
    expect(err.message).toContain("fromFetch()");
  });

  test("and returns a Response has its body cancelled", async () => {
    const cancel = vi.fn();
    await requestTo(() => new Response(new ReadableStream({ cancel })));
    expect(cancel).toHaveBeenCalledOnce();
  });

  test("and fails for another cause keeps its own error", async () => {
    expect((await requestTo((_req, res) => res.json({}))).err.message).toBe("res.json is not a function");
  });

  test.each([
    ["has ended res", (res) => res.end("own"), new Response("unused")],
    ["has begun to write", (res) => res.write("o") && setImmediate(() => res.end("wn")), new Response("unused")],
    ["is piping to res", (res) => Readable.from(["own"]).pipe(res), new Response("a")],
    ["writes later", (res) => setImmediate(() => res.end("own")), { queued: true }],
  ])("and %s may return a value too", async (_, respond, returned) => {
    const { status, text, err } = await requestTo((_req, res) => respond(res) && returned);
    expect([status, text, err]).toEqual([200, "own", undefined]);
  });
});

test("middleware that has called next() may resolve to a Response", async () => {
  const { mux, lines } = loggedMux();
  const audit = fromConnect((_req, _res, next) => sleep(1, new Response("audited")).finally(next));
  expect((await (await start(mux.use(audit).get("/", () => sleep(5, "done"))))("/")).text).toBe("done");
  expect(lines.filter((line) => line.err)).toEqual([]);
});

test("mounting an app that has a fetch method throws, and names fromFetch", () => {
  expect(thrownBy(() => new ServeMux().mount("/h", hono))).toMatchObject({
    code: "invalid_mount",
    message: expect.stringContaining("fromFetch()"),
  });
});
