import { createServer } from "node:http";
import { join } from "node:path";
import { fromConnect, rateLimit, rateLimitKey } from "enumux/middleware";
import express from "express";
import {
  BurstyRateLimiter,
  RateLimiterMemory,
  RateLimiterUnion,
  RLWrapperBlackAndWhite,
  RLWrapperTimeouts,
} from "rate-limiter-flexible";
import { describe, expect, onTestFinished, test } from "vitest";
import { tempFolder } from "../support/folder.ts";
import { gate, loggedMux, send, start, thrownBy, waitFor } from "../support/http.ts";

const allowing = (points, options) => new RateLimiterMemory({ points, duration: 60, ...options });

/** A service whose one route counts its calls. `ask` sends a request through a proxy, for a client at an address. */
function service(options, ...before) {
  const { mux, ...log } = loggedMux({ trustProxy: true });
  const site = { ...log, mux, handled: 0 };
  mux.use(...before, rateLimit(options)).get("/", () => ++site.handled);
  const ask = (address) => mux.fetch("/", { headers: address ? { "x-forwarded-for": address } : {} });
  const errors = () => log.lines.flatMap((line) => line.err?.message ?? []);
  return Object.assign(site, { ask, errors });
}

describe("the limit", () => {
  test("a request over it gets a 429 problem with Retry-After, and is not a server error", async () => {
    const site = service({ limiter: allowing(2) });
    const responses = await Promise.all([1, 2, 3, 4].map(() => site.ask()));
    expect(responses.map(({ status }) => status)).toEqual([200, 200, 429, 429]);
    expect(responses[0].headers.has("retry-after")).toBe(false);
    expect(responses[2].headers.get("retry-after")).toMatch(/^(60|5\d)$/);
    expect(await responses[2].json()).toMatchObject({ status: 429, title: "Too Many Requests" });
    await site.accessLines(4);
    expect([site.handled, site.errors()]).toEqual([2, []]);
  });

  test.each([
    [1001, "2"],
    [1000, "1"],
    [0, "1"],
    [-1, "1"],
  ])("a wait of %i ms is sent as %s s", async (msBeforeNext, seconds) => {
    const { status, headers } = await service({ limiter: { consume: () => Promise.reject({ msBeforeNext }) } }).ask();
    expect([status, headers.get("retry-after")]).toEqual([429, seconds]);
  });

  test("of a union of limiters, the longest wait counts", async () => {
    const limiter = new RateLimiterUnion(
      allowing(1, { keyPrefix: "a" }),
      allowing(1, { keyPrefix: "b", duration: 999 }),
    );
    const { ask } = service({ limiter });
    expect((await ask()).status).toBe(200);
    expect((await ask()).headers.get("retry-after")).toMatch(/^99\d$/);
  });

  test("a handler's error is not taken for the store's", async () => {
    const site = service({ limiter: allowing(1), failClosed: true });
    site.mux.get("/fails", () => Promise.reject({ msBeforeNext: 1 }));
    expect((await site.mux.fetch("/fails")).status).toBe(500);
  });
});

describe("the key", () => {
  test.each([
    ["192.0.2.1", "192.0.2.1", 429],
    ["192.0.2.1", "192.0.2.2", 200],
    ["2001:db8:0:1::1", "2001:DB8:0000:1:ffff:1:2:3", 429],
    ["2001:db8::1", "2001:db8:0:0:1::", 429],
    ["2001:db8::1", "2001:db8::192.0.2.1", 429],
    ["2001:db8::1:0:0:0:1", "2001:db8::1", 200],
    ["fe80::1%eth0", "fe80::2", 429],
    ["::ffff:c000:201", "192.0.2.1", 429],
    ["::FFFF:192.0.2.1", "::FFFF:192.0.2.2", 200],
    ["64:ff9b::192.0.2.1", "64:ff9b::192.0.2.2", 200],
  ])("after a request for %s, one for %s gets %i", async (first, second, status) => {
    const { ask } = service({ limiter: allowing(1) });
    expect([(await ask(first)).status, (await ask(second)).status]).toEqual([200, status]);
  });

  test("X-Forwarded-For gives no fresh limit unless the proxy is trusted", async () => {
    const { mux } = loggedMux();
    const call = await start(mux.use(rateLimit({ limiter: allowing(1) })).get("/", () => "ok"));
    const ask = async (address) => (await call("/", { headers: { "x-forwarded-for": address } })).status;
    expect([await ask("192.0.2.1"), await ask("192.0.2.2")]).toEqual([200, 429]);
  });

  test("the key option may use what earlier middleware added, and may be late", async () => {
    const ids = [0, 1, 0];
    const limiter = allowing(1);
    const auth = (next) => (c) => next(c.extend({ user: { id: ids.shift() } }));
    const { ask } = service({ limiter, key: async (c) => c.user.id }, auth);
    expect([(await ask()).status, (await ask()).status, (await ask()).status]).toEqual([200, 200, 429]);
    expect((await limiter.get(0)).consumedPoints).toBe(2);
  });

  test.each(["x".repeat(300), "nul\0", "日本"])(
    "key %# reaches the store short, plain and apart from others",
    async (text) => {
      const keys = [`${text}a`, `${text}b`, `${text}a`];
      const limiter = allowing(1);
      const { ask } = service({ limiter, key: () => keys.shift() });
      expect([(await ask()).status, (await ask()).status, (await ask()).status]).toEqual([200, 200, 429]);
      expect(limiter.dump().storage.map(({ key }) => /^[\w-]{24}$/.test(key))).toEqual([true, true]);
    },
  );

  test.each([
    [undefined, "undefined"],
    [null, "null"],
    ["", "an empty string"],
    [Number.NaN, "NaN"],
    [{ id: 1 }, "object"],
  ])("%j is a server error that names the option", async (key, given) => {
    const site = service({ limiter: allowing(5), key: () => key });
    expect((await site.ask()).status).toBe(500);
    await site.accessLines();
    expect([site.handled, site.errors()]).toEqual([0, [expect.stringContaining(`the key option gave ${given}.`)]]);
  });

  test("so is a request with no address, on a Unix socket, unless its proxy gives one", async () => {
    const site = service({ limiter: allowing(5) });
    const socketPath = join(tempFolder(), "socket");
    const server = createServer(site.mux.handler);
    await new Promise((resolve) => server.listen(socketPath, resolve));
    onTestFinished(() => void server.close());
    expect((await send(0, "/", { socketPath })).status).toBe(500);
    expect((await send(0, "/", { socketPath, headers: { "x-forwarded-for": "192.0.2.1" } })).status).toBe(200);
    expect(site.errors()).toEqual([expect.stringContaining("Pass the key option")]);
  });

  test("a client that has left, and so has no address, is not a server error and does not run uncounted", async () => {
    const [arrived, responded] = [gate(), gate()];
    const untilLeft = (next) => async (c) => {
      await new Promise((resolve) => arrived.release(c.onEnd(resolve)));
      return next(c).finally(responded.release);
    };
    const site = service({ limiter: allowing(5), key: () => undefined }, untilLeft);
    const client = (await start(site.mux)).open();
    client.write("GET / HTTP/1.1\r\nHost: a\r\n\r\n");
    await arrived;
    client.socket.destroy();
    await responded;
    await waitFor(() => site.lines.length > 0);
    expect([site.handled, site.errors()]).toEqual([0, []]);
  });
});

describe.each([
  ["rejects", () => Promise.reject(new Error("store down")), "store down"],
  ["throws", () => JSON.parse("store down"), "store down"],
  ["rejects with nothing", () => Promise.reject(), "gave no reason"],
  ["never responds", () => new Promise(() => {}), "did not respond within 5 ms"],
  ["fails too late", () => new Promise((_, reject) => setTimeout(reject, 10, new Error("late"))), "within 5 ms"],
])("when the store %s", (_, consume, message) => {
  test.each([
    [undefined, 200, 1],
    [true, 503, 0],
  ])("failClosed: %s gives %i, and the cause is logged once", async (failClosed, status, handled) => {
    const site = service({ limiter: { consume }, failClosed, timeout: 5 });
    const response = await site.ask();
    expect([response.status, site.handled]).toEqual([status, handled]);
    expect(await response.text()).not.toContain(message);
    await site.accessLines();
    expect(site.errors()).toEqual([expect.stringContaining(message)]);
  });
});

test.each([
  [undefined, "limiter must be a limiter of rate-limiter-flexible"],
  [{ limiter: { points: 5 } }, "limiter must be"],
  [{ limit: 5, windowMs: 1000 }, '"limit" is not one of limiter, key'],
  [{ limiter: allowing(1), key: "ip" }, "key must be a function"],
  [{ limiter: allowing(1), timeout: -1 }, "timeout must be milliseconds"],
])("mistake %# is rejected at set-up", (options, message) => {
  expect(thrownBy(() => rateLimit(options))).toMatchObject({
    code: "invalid_option",
    message: expect.stringContaining(message),
  });
});

test("a limiter that needs Express's own request and response works inside an app", async () => {
  const seen = new Set();
  // It uses what express-rate-limit does.
  const once = (req, res, next) => {
    if (seen.has(req.ip)) return res.status(429).send(`${req.ip} ${req.app.get("trust proxy")}`);
    seen.add(req.ip);
    return next();
  };
  const call = await start(
    loggedMux()
      .mux.use(fromConnect(express().use(once)))
      .get("/", () => "ok"),
  );
  expect([await call("/"), await call("/")]).toMatchObject([{ text: "ok" }, { status: 429, text: "127.0.0.1 false" }]);
});

test("a limiter in the place of the options is shown where it goes", () => {
  expect(() => rateLimit({ consume: async () => {} })).toThrow("rateLimit({ limiter })");
});

describe("rateLimitKey", () => {
  test.each(["192.0.2.1", "2001:db8:0:1::7", "::ffff:192.0.2.1", "日本", "x".repeat(200), 7])(
    "a block and each list apply to client %#, and to no other",
    async (client) => {
      const key = rateLimitKey(client);
      const blocking = allowing(5);
      await blocking.block(key, 600);
      const statusesOf = async (limiter) => {
        const clients = [client, "192.0.2.99"];
        const { ask } = service({ limiter, key: () => clients.shift() });
        return [(await ask()).status, (await ask()).status];
      };
      expect(await statusesOf(blocking)).toEqual([429, 200]);
      expect(await statusesOf(new RLWrapperBlackAndWhite({ limiter: allowing(5), blackList: [key] }))).toEqual([
        429, 200,
      ]);
      expect(await statusesOf(new RLWrapperBlackAndWhite({ limiter: allowing(0), whiteList: [key] }))).toEqual([
        200, 429,
      ]);
      expect(rateLimitKey(key)).toBe(key);
    },
  );

  test("a handler can block its client's whole network", async () => {
    const limiter = allowing(5);
    const site = service({ limiter });
    site.mux.get("/block", (c) => limiter.block(rateLimitKey(c.ip), 600).then(() => "blocked"));
    await site.mux.fetch("/block", { headers: { "x-forwarded-for": "2001:db8::1" } });
    const { status, headers } = await site.ask("2001:db8::2");
    expect([status, headers.get("retry-after")]).toEqual([429, expect.stringMatching(/^(600|59\d)$/)]);
  });

  test.each([undefined, "", Number.NaN])("%j is no key", (client) => {
    expect(() => rateLimitKey(client)).toThrow("rateLimitKey takes an address");
  });
});

test("a client on a blackList is not told to try again", async () => {
  const limiter = new RLWrapperBlackAndWhite({ limiter: allowing(5), isBlackListed: () => true });
  const response = await service({ limiter }).ask();
  expect([response.status, response.headers.get("retry-after")]).toEqual([429, null]);
  expect((await response.json()).detail).toBe("This client is blocked.");
});

test("when one store of a union fails, its own error is logged", async () => {
  const down = Object.assign(allowing(5, { keyPrefix: "down" }), { consume: () => Promise.reject(new Error("down")) });
  const site = service({ limiter: new RateLimiterUnion(allowing(5), down) });
  expect([(await site.ask()).status, site.errors()]).toEqual([200, ["down"]]);
});

describe("execEvenly", () => {
  const evenly = (options) => allowing(5, { duration: 1, execEvenly: true, ...options });

  test.concurrent.each([
    ["a limiter", () => evenly()],
    ["a long minimum delay", () => evenly({ execEvenlyMinDelayMs: 300 })],
    ["no minimum delay", () => evenly({ execEvenlyMinDelayMs: 0 })],
    ["a list wrapper", () => new RLWrapperBlackAndWhite({ limiter: evenly() })],
    ["a timeout wrapper", () => new RLWrapperTimeouts({ limiter: evenly(), timeoutMs: 5000 })],
    ["a union", () => new RateLimiterUnion(allowing(5, { keyPrefix: "other" }), evenly())],
    ["a bursty limiter", () => new BurstyRateLimiter(evenly(), allowing(5))],
    ["the burst of one", () => new BurstyRateLimiter(allowing(0), evenly())],
  ])("the delay of %s is not a failure of the store", async (_, limiterOf) => {
    const site = service({ limiter: limiterOf(), failClosed: true, timeout: 5 });
    expect([(await site.ask()).status, (await site.ask()).status, site.errors()]).toEqual([200, 200, []]);
  });

  test("a store that hangs still fails, after the longest delay", async () => {
    const limiter = Object.assign(evenly({ duration: 0.01 }), { consume: () => new Promise(() => {}) });
    const site = service({ limiter, failClosed: true, timeout: 5 });
    expect((await site.ask()).status).toBe(503);
    await site.accessLines();
    expect(site.errors()).toEqual([expect.stringContaining("within 15 ms")]);
  });
});
