import { setTimeout as sleep } from "node:timers/promises";
import { HttpError, ServeMux } from "enumux";
import { currentLogger, logging } from "enumux/middleware";
import { pino } from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { capture, gate, start, thrownBy } from "../support/http.ts";

const V7 = /^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;

async function site(handler, options = {}, level = "info") {
  const log = capture({ level, base: null, timestamp: false });
  const mux = new ServeMux().use(logging({ logger: log.logger, ...options })).all("/a/{x}", handler);
  return { ...log, call: await start(mux) };
}

test("writes one line with the stated fields, and no query or other header", async () => {
  const { call, lines } = await site(() => "é");
  const headers = { "user-agent": 'a"\\n{', host: "h.example", authorization: "secret" };
  const response = await call("/a/1?token=secret", { headers, body: "abc" });
  expect(lines).toEqual([
    {
      level: 30,
      msg: "request",
      log: { id: response.headers["x-logger-id"] },
      request: { method: "POST", route: "/a/{x}", path: "/a/1", size: 3 },
      user: { agent: 'a"\\n{', protocol: "HTTP/1.1", host: "h.example", ip: "127.0.0.1" },
      response: { status: 200, size: 2, time: expect.any(Number) },
    },
  ]);
});

test("gives the time in seconds, and the size of a chunked body that was read", async () => {
  const clock = vi.spyOn(performance, "now").mockReturnValue(1000);
  const { call, accessLines } = await site(async (c) => {
    clock.mockReturnValue(3500);
    return c.readText();
  });
  await call("/a/1", { body: "abcd", headers: { "transfer-encoding": "chunked" } });
  clock.mockRestore();
  expect(await accessLines()).toMatchObject([{ request: { size: 4 }, response: { time: 2.5 } }]);
});

test.each([
  [101, 40],
  [204, 30],
  [399, 30],
  [400, 40],
  [499, 40],
  [500, 50],
])("status %i is logged at level %i", async (status, level) => {
  const { call, accessLines } = await site((c) => c.res.writeHead(status).end());
  await call.raw("GET /a/1 HTTP/1.1", "Host: x");
  expect(await accessLines()).toMatchObject([{ level, response: { status } }]);
});

test("a valid X-Logger-ID is kept, echoed and bound to c.log", async () => {
  const id = "0190A8C2-7B1E-4A3D-9C55-0123456789AB";
  const { call, lines } = await site((c) => {
    c.log.info("inside");
    return c.logId;
  });
  expect(await call("/a/1", { headers: { "x-logger-id": id } })).toMatchObject({
    text: id,
    headers: { "x-logger-id": id },
  });
  expect(lines).toMatchObject([{ msg: "inside", log: { id } }, { log: { id } }]);
});

test("any other request gets a fresh UUID v7", async () => {
  const { call } = await site(() => new HttpError(400));
  const ids = new Set();
  for (const given of ["x".repeat(8192), "not-a-uuid", ...Array(300).fill("")]) {
    const id = (await call("/a/1", { headers: { "x-logger-id": given } })).headers["x-logger-id"];
    expect(id).toMatch(V7);
    ids.add(id.slice(14));
  }
  expect(ids.size).toBe(302);
});

test("log ids are in order within a millisecond, and when the clock goes back", async () => {
  const { call } = await site((c) => c.logId);
  const now = Date.now();
  const clock = vi.spyOn(Date, "now");
  onTestFinished(() => clock.mockRestore());
  const ids = [];
  for (let i = 0; i < 200; i++) {
    clock.mockReturnValue(i < 150 ? now : now - 1000);
    ids.push((await call("/a/1")).text);
  }
  expect(ids).toEqual([...new Set(ids)].sort());
});

test.each([
  ["DEBUG", {}, "debug", ["debug", "info"]],
  ["fatal", {}, "fatal", ["info"]],
  ["silent", {}, "silent", ["info"]],
  ["constructor", {}, undefined, ["info"]],
  ["debug", { allowLevelHeader: false }, undefined, ["info"]],
  ["debug", { allowLevelHeader: (c) => c.params.x === "1" }, "debug", ["debug", "info"]],
  ["debug", { allowLevelHeader: (c) => c.params.x === "2" }, undefined, ["info"]],
])("X-Logger-Level: %s under %j (%#)", async (level, options, echoed, messages) => {
  const { call, lines } = await site((c) => ["trace", "debug", "info"].map((name) => c.log[name](name)), options);
  expect((await call("/a/1", { headers: { "x-logger-level": level } })).headers["x-logger-level"]).toBe(echoed);
  await call("/a/1");
  expect(lines.map((line) => line.msg)).toEqual([...messages, "request", "info", "request"]);
});

test("a lowered level also lets that request's access line through", async () => {
  const { call, lines } = await site(() => "ok", {}, "warn");
  await call("/a/1");
  await call("/a/2", { headers: { "x-logger-level": "info" } });
  expect(lines).toMatchObject([{ request: { path: "/a/2" } }]);
});

test("a mounted mux with the same logger adds no second line", async () => {
  const { logger, lines } = capture();
  const child = new ServeMux().use(logging({ logger })).get("/", () => "ok");
  await (await start(new ServeMux().use(logging({ logger })).mount("/c", child)))("/c");
  expect(lines).toHaveLength(1);
});

test("a logger that throws costs no response", async () => {
  const warning = vi.spyOn(process, "emitWarning").mockImplementationOnce(() => {});
  const write = () => {
    throw new Error("disk full");
  };
  const { call } = await site(() => "ok", { logger: pino({}, { write }) });
  expect((await call("/a/1")).text).toBe("ok");
  expect(warning).toHaveBeenCalledWith(expect.objectContaining({ message: "disk full" }));
});

test.each([
  [
    "readText",
    (c) =>
      c
        .readText()
        .then(() => sleep(1))
        .then(() => currentLogger().info("deep")),
  ],
  ["events", (c) => new Promise((resolve) => c.req.resume().on("end", () => resolve(currentLogger().info("deep"))))],
])("ambient gives each request's logger, after a body that comes late is read by %s", async (_, read) => {
  const entered = { 1: gate(), 2: gate() };
  const handler = (c) => {
    entered[c.params.x].release(c.logId);
    return read(c);
  };
  const { call, lines } = await site(handler, { ambient: true });
  const clients = { 1: call.open(), 2: call.open() };
  for (const x of [1, 2]) clients[x].write(`POST /a/${x} HTTP/1.1\r\nHost: x\r\nContent-Length: 1\r\n\r\n`);
  const ids = await Promise.all([entered[2], entered[1]]);
  for (const x of [2, 1]) {
    clients[x].write("!");
    await clients[x].until("204");
  }
  expect(lines.filter((line) => line.msg === "deep").map((line) => line.log.id)).toEqual(ids);
  expect(currentLogger().bindings()).toEqual({});
});

test("rejects what is not a pino logger", () => {
  expect(thrownBy(() => logging({ logger: console })).code).toBe("invalid_option");
});

test.each([
  ["req-1/a b", /^req-1\/a b$/],
  ["a".repeat(128), /^a{128}$/],
  ["a".repeat(129), V7],
  ["a\tb", V7],
  ["é", V7],
  ["", V7],
  [undefined, V7],
])("with idHeader, a request that sends %j has the id %s", async (sent, id) => {
  const handler = (c) => c.log.info("inside") ?? c.logId;
  const { call, lines } = await site(handler, { idHeader: "X-Request-ID" });
  const { headers, text } = await call("/a/1", { headers: sent === undefined ? {} : { "x-request-id": sent } });
  expect(text).toMatch(id);
  expect([headers["x-request-id"], ...lines.map((line) => line.log.id)]).toEqual([text, text, text]);
  expect(headers).not.toHaveProperty("x-logger-id");
});

test("a mounted mux's idHeader sends back the id that its parent chose", async () => {
  const { logger, lines } = capture();
  const child = new ServeMux().use(logging({ logger, idHeader: "x-request-id" })).get("/", () => "ok");
  const { headers } = await (await start(new ServeMux().use(logging({ logger })).mount("/", child)))("/");
  expect(lines.map((line) => line.log.id)).toEqual([headers["x-request-id"]]);
});

test.each(["", "x request id", "x-id:", 1])("rejects idHeader: %j", (idHeader) => {
  expect(thrownBy(() => logging({ idHeader })).message).toContain("idHeader must be a header name");
});
