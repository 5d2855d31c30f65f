import { EventEmitter, on } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import compression from "compression";
import { defineEnum, HttpError, ServeMux } from "enumux";
import { fromConnect, timeout, validate } from "enumux/middleware";
import { sse } from "enumux/sse";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { gate, loggedMux, start, thrownBy, waitFor } from "../support/http.ts";
import { PROTOCOLS } from "../support/protocols.ts";

/** Reads a stream by the rules of the HTML standard. */
function parse(text) {
  const events = [];
  let fields = [];
  for (const line of text.split(/\r\n|\r|\n/).slice(0, -1)) {
    if (line === "") {
      if (fields.length) events.push(fields);
      fields = [];
    } else if (!line.startsWith(":")) {
      const [, name, value = ""] = /^([^:]*)(?:: ?(.*))?$/s.exec(line);
      fields.push([name, value]);
    }
  }
  return events;
}

const muxOf = (handler, options) => new ServeMux().get("/", sse(handler, options));
const textOf = async (...events) => (await muxOf(() => events).fetch("/")).text();
const GET = "GET / HTTP/1.1\r\nHost: x\r\n\r\n";

describe("the wire form", () => {
  test.each([
    [
      { event: "moved", id: 7, retry: 0, data: { to: "a\nb" } },
      'event: moved\nid: 7\nretry: 0\ndata: {"to":"a\\nb"}\n\n',
    ],
    [{ data: " a\r\nb\rc\n" }, "data:  a\ndata: b\ndata: c\ndata: \n\n"],
    [{ data: "Grüße 日本", id: 2n ** 60n }, "id: 1152921504606846976\ndata: Grüße 日本\n\n"],
    [{ data: null, id: null }, "data: null\n\n"],
    [{ data: "", id: "" }, "id: \ndata: \n\n"],
    [{ event: "refresh" }, "event: refresh\ndata: \n\n"],
    [{ retry: 500 }, "retry: 500\n\n"],
    [{ event: "ad\nmin", id: "1\0\r" }, "event: ad\uFFFDmin\nid: 1\uFFFD\uFFFD\ndata: \n\n"],
  ])("of %o", async (event, text) => {
    expect(await textOf(event)).toBe(text);
  });

  test("no text forges a field or an event", async () => {
    const unit = fc.constantFrom("\n", "\r", "\r\n", "\0", "\u2028", ":", " ", "x", "id: 1", "retry: 1", "event: x");
    const text = fc.string({ unit });
    const events = fc.sample(fc.record({ event: text, id: text, data: text }), { seed: 1, numRuns: 500 });
    const oneLine = (given) => given.replace(/[\r\n\0]/g, "\uFFFD");
    expect(parse(await textOf(...events))).toEqual(
      events.map(({ event, id, data }) => [
        ["event", oneLine(event)],
        ["id", oneLine(id)],
        ...data.split(/\r\n|\r|\n/).map((line) => ["data", line]),
      ]),
    );
  });

  test.each([
    [{ retry: "1\ndata: forged" }, /retry must be whole milliseconds/],
    [{ retry: 1.5 }, /retry .* 1\.5/],
    [{ retry: -1 }, /retry .* -1/],
    [{ id: ["1\ndata: forged"] }, /id must be a string or a number/],
    [{ event: ["x\ndata: forged"] }, /name must be a string/],
    ["data: forged\n\n", /yield \{ data: value \}/],
    [{ id: 1, title: "a row" }, /yield \{ data: value \}/],
    [{ data: new Map([[1, 2]]) }, /no JSON form/],
  ])("%o is a server error that cuts the stream and ends the generator", async (event, message) => {
    const { mux, accessLines } = loggedMux();
    const ended = gate();
    const events = function* () {
      try {
        yield event;
      } finally {
        ended.release();
      }
    };
    const client = (await start(mux.get("/", sse(events)))).open();
    client.write(GET);
    expect(await client.closed).toMatch(/^HTTP\/1.1 200 OK\r\n(.+\r\n)+\r\n$/);
    expect(await accessLines()).toMatchObject([{ err: { message: expect.stringMatching(message) } }]);
    await ended;
  });
});

describe.each(PROTOCOLS)("over %s", (_name, serveOver) => {
  test("the head goes at once, and a waiting generator ends when the client leaves", async () => {
    const { mux, accessLines, lines } = loggedMux();
    const ended = gate();
    const events = async function* (c) {
      try {
        yield { data: await sleep(60_000, "late", { signal: c.signal }) };
      } finally {
        ended.release();
      }
    };
    const { head, leave } = (await serveOver(mux.get("/", sse(events)))).begin("/");
    expect((await head).headers).toMatchObject({
      "content-type": "text/event-stream",
      "cache-control": "no-cache",
      "x-accel-buffering": "no",
    });
    leave();
    await ended;
    await accessLines();
    await sleep(5);
    expect(lines).toMatchObject([{ level: 30, response: { status: 200, aborted: true } }]);
  });

  test("HEAD starts no generator", async () => {
    const started = vi.fn();
    const call = await serveOver(
      muxOf(function* () {
        yield { data: started() };
      }),
    );
    expect(await call("/", { method: "HEAD" })).toMatchObject({ headers: { "content-type": "text/event-stream" } });
    expect(started).not.toHaveBeenCalled();
  });
});

describe("when the client leaves", () => {
  async function leaveOnce(handler) {
    const log = loggedMux();
    const client = (await start(log.mux.get("/", sse(handler)))).open();
    client.write(GET);
    await client.until("\r\n\r\n");
    client.socket.destroy();
    await log.accessLines();
    return log;
  }

  test("an iterator that waits is closed at once", async () => {
    const bus = new EventEmitter();
    await leaveOnce(() => on(bus, "change"));
    expect(bus.listenerCount("change")).toBe(0);
  });

  test("a generator that ignores the signal ends at its next yield", async () => {
    const [wait, ended, went] = [gate(), gate(), vi.fn()];
    await leaveOnce(async function* () {
      try {
        yield { data: await wait };
        went();
      } finally {
        ended.release();
      }
    });
    wait.release();
    await ended;
    expect(went).not.toHaveBeenCalled();
  });

  test("a later failure is still logged", async () => {
    const wait = gate();
    const { lines } = await leaveOnce(async function* () {
      yield { data: JSON.parse(await wait) };
    });
    wait.release("{");
    await waitFor(() => lines.length === 2);
    expect(lines[1]).toMatchObject({ msg: "request failed", err: { type: "SyntaxError" } });
  });
});

test.each([undefined, 0])("with heartbeat: %s, a quiet stream opens with a comment", async (heartbeat) => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const { body } = await muxOf((c) => on(new EventEmitter(), "change", { signal: c.signal }), { heartbeat }).fetch("/");
  const reader = body.getReader();
  expect(`${Buffer.from((await reader.read()).value)}`).toBe(": keep-alive\n\n");
  await reader.cancel();
});

describe("heartbeats", () => {
  test.each([
    [undefined, ": keep-alive\n\n".repeat(1 + 2)],
    [{ heartbeat: 10_000 }, ": keep-alive\n\n".repeat(1 + 4)],
    [{ heartbeat: 0 }, ": keep-alive\n\n"],
  ])("with %o fill a silence of 44 s after the opening comment, and lose no event", async (options, comments) => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const wait = gate();
    const response = await muxOf(async function* () {
      yield { data: await wait };
    }, options).fetch("/");
    await vi.advanceTimersByTimeAsync(44_000);
    wait.release("at last");
    expect(await response.text()).toBe(`${comments}data: at last\n\n`);
  });

  test("a stalled reader gets neither those nor events queued for it", async () => {
    let [made, res] = [0, undefined];
    const data = "x".repeat(256 * 1024);
    const events = function* (c) {
      res = c.res;
      while (made < 400) yield { id: ++made, data };
    };
    const client = (await start(muxOf(events, { heartbeat: 1 }))).open();
    client.socket.pause();
    client.write(GET);
    const state = () => `${made} ${res?.socket.bytesWritten}`;
    // Thirty heartbeats long, nothing is made and nothing is written.
    await waitFor(async () => state() === (await sleep(30).then(state)) && made > 0);
    expect(res.writableLength).toBeLessThan(2 * data.length);
    const stalledAt = made;
    expect(stalledAt).toBeLessThan(400);
    client.socket.resume();
    await waitFor(() => made > stalledAt);
  });
});

test("a generator that never waits leaves other work its turn", async () => {
  let made = 0;
  const events = function* () {
    let turned = false;
    setImmediate(() => {
      turned = true;
    });
    while (!turned) yield { id: ++made, data: "x".repeat(4096) };
  };
  expect((await (await start(muxOf(events)))("/")).status).toBe(200);
  // What fits Node's own buffer, and not all that the system would take.
  expect(made).toBeLessThan(40);
});

describe("on a route", () => {
  test("middleware runs first, and rejects a request with a problem", async () => {
    const Level = defineEnum("Level", { low: 1, high: 2 });
    const feed = new ServeMux().use(validate({ params: { level: Level } })).get(
      "/{level}",
      sse((c) => [{ data: c.input.params.level }]),
    );
    const call = await start(new ServeMux().mount("/feed", feed));
    expect((await call("/feed/high")).text).toBe("data: high\n\n");
    expect((await call("/feed/hihg")).json.errors[0].suggestion).toBe("high");
  });

  test("a function may reject the request before it gives its events", async () => {
    const call = await start(muxOf(async (c) => (c.query.has("ok") ? [{ data: 1 }] : new HttpError(404))));
    expect(await call("/")).toMatchObject({ status: 404, headers: { "content-type": "application/problem+json" } });
    expect((await call("/?ok")).text).toBe("data: 1\n\n");
  });

  test("a function that gives no events is a 500 that says so in the log", async () => {
    const { mux, accessLines } = loggedMux();
    mux.get(
      "/",
      sse(() => "text"),
    );
    expect((await mux.fetch("/")).status).toBe(500);
    expect((await accessLines())[0].err.message).toMatch(/iterable of events, not string/);
  });

  test("events pass compression one by one, outlast timeout, and keep a Cache-Control", async () => {
    const wait = gate();
    const unstored = (next) => (c) => c.setHeader("cache-control", "no-store") ?? next(c);
    const mux = new ServeMux().use(unstored, fromConnect(compression({ threshold: 0 })), timeout(1));
    const events = async function* () {
      yield { data: await sleep(10, "first") };
      await wait;
    };
    const response = await fetch((await start(mux.get("/", sse(events)))).serving.url);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "content-encoding": "gzip",
      "cache-control": "no-store",
    });
    let text = "";
    for await (const chunk of response.body) {
      text += Buffer.from(chunk);
      if (text.includes("first")) break;
    }
    expect(text).toMatch(/^(: keep-alive\n\n)?data: first\n\n$/);
  });

  test("routes() tells it from others, through a mount too", () => {
    const mux = new ServeMux().mount(
      "/feed",
      muxOf(() => []),
    );
    expect(mux.routes()[0].declared).toEqual([{ live: "sse" }]);
  });

  test("mistakes throw at set-up", () => {
    expect(thrownBy(() => sse([])).code).toBe("invalid_handler");
    expect(thrownBy(() => new ServeMux().use(sse(() => [])))).toMatchObject({
      code: "invalid_middleware",
      message: "sse() is a handler, not middleware. Write get(path, sse(...)).",
    });
    expect(thrownBy(() => sse(() => [], { heartbeat: "15s" })).code).toBe("invalid_option");
    expect(thrownBy(() => sse(() => [], { heartBeat: 1 })).code).toBe("invalid_option");
  });
});
