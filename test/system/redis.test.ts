import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { rateLimit } from "enumux/middleware";
import { Redis } from "ioredis";
import { RateLimiterRedis } from "rate-limiter-flexible";
import { expect, onTestFinished, test } from "vitest";
import { loggedMux, start, waitFor } from "../support/http.ts";
import { runRecipe } from "../support/recipe.ts";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Runs a Redis that saves nothing, until the test ends. */
async function startRedis(port) {
  port ??= await freePort();
  const child = spawn("redis-server", ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""]);
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child, "spawn").catch((cause) => {
    throw new Error("These tests need redis-server on PATH.", { cause });
  });
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  await waitFor(() => output.includes("Ready to accept") || child.exitCode !== null);
  expect(child.exitCode, output).toBeNull();
  return { port, url: `redis://127.0.0.1:${port}`, child };
}

/** Each way for Redis to fail. It gives the way to bring it back. */
const FAILURES = Object.entries({
  async stopped({ child, port }) {
    child.kill("SIGTERM");
    await once(child, "exit");
    return () => startRedis(port);
  },
  async frozen({ child }) {
    child.kill("SIGSTOP");
    return () => child.kill("SIGCONT");
  },
});

/** The program of the docs, once it has reached Redis. It allows 30 searches a minute, and one reset, failing closed. */
async function startService({ url }) {
  const program = await runRecipe("docs/middleware.md", "Rate limits", { env: { REDIS_URL: url } });
  const search = async () => (await program.call("/search")).status;
  const reset = async () => (await program.call("/reset-password", { method: "POST" })).status;
  await waitFor(async () => (await reset()) !== 503);
  return Object.assign(program, { search, reset });
}

test("two processes share one limit", async () => {
  const redis = await startRedis();
  const services = await Promise.all([startService(redis), startService(redis)]);
  const answers = await Promise.all(services.flatMap(({ call }) => Array.from({ length: 25 }, () => call("/search"))));
  const refused = answers.filter(({ status }) => status !== 200);
  expect(refused.map(({ status }) => status)).toEqual(Array(20).fill(429));
  for (const { headers } of refused) expect(headers["retry-after"]).toMatch(/^(?:60|[1-5]?\d)$/);
});

test.each(FAILURES)("while Redis is %s, the docs' program answers, and then it limits again", async (_, fail) => {
  const redis = await startRedis();
  const service = await startService(redis);
  expect(await service.reset()).toBe(429);

  const restore = await fail(redis);
  const statuses = await Promise.all([service.reset(), ...Array.from({ length: 40 }, service.search)]);
  expect(statuses).toEqual([503, ...Array(40).fill(200)]);
  await waitFor(() => service.output.match(/rate limit not checked/g)?.length === 40);

  await restore();
  await waitFor(async () => (await service.reset()) === 429);
});

test.each(FAILURES)("while Redis is %s, a client that would wait for ever holds no request", async (_, fail) => {
  const redis = await startRedis();
  const storeClient = new Redis(redis.url, { maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(() => storeClient.disconnect());
  await once(storeClient, "ready");
  const limiter = new RateLimiterRedis({ storeClient, points: 1, duration: 60 });
  const { mux, lines, accessLines } = loggedMux();
  mux.with(rateLimit({ limiter })).get("/open", () => "ok");
  mux.with(rateLimit({ limiter, failClosed: true })).get("/closed", () => "ok");
  const call = await start(mux);
  const both = async () => (await Promise.all([call("/open"), call("/closed")])).map(({ status }) => status);
  expect((await both()).sort()).toEqual([200, 429]);

  await fail(redis);
  expect(await both()).toEqual([200, 503]);
  await accessLines(4);
  expect(JSON.stringify(lines.flatMap(({ err }) => err?.message ?? [])).match(/within 1000 ms/g)).toHaveLength(2);
});
