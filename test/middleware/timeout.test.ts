import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { HttpError } from "enumux";
import { recover, timeout } from "enumux/middleware";
import { expect, test } from "vitest";
import { gate, loggedMux, start, thrownBy, waitFor } from "../support/http.ts";

async function site(ms, handler) {
  const { mux, lines } = loggedMux();
  return { lines, call: await start(mux.use(timeout(ms), recover()).get("/", handler)) };
}

test("responds with 503 and aborts the signal, which is not a server error", async () => {
  const stopped = gate();
  const { call, lines } = await site(10, (c) =>
    sleep(600_000, 0, { signal: c.signal }).finally(() => stopped.release(c.signal.reason)),
  );
  expect((await call("/")).json).toMatchObject({ status: 503, detail: "The request took longer than 10 ms." });
  expect((await stopped).name).toBe("TimeoutError");
  await sleep(1);
  expect(lines).toMatchObject([{ msg: "request", response: { status: 503 } }]);
});

test.each([
  [() => "quick", 200],
  [async () => "quick", 200],
  [() => Promise.reject(new HttpError(404)), 404],
  [(c) => setImmediate(() => c.res.end()) && c.res, 200],
])("leaves a timely response alone (%#)", async (handler, status) => {
  expect((await (await site(600_000, handler)).call("/")).status).toBe(status);
});

test("leaves a returned stream running", async () => {
  const source = new PassThrough();
  const { call } = await site(1, async () => {
    setTimeout(() => source.end("late"), 20);
    return source;
  });
  expect((await call("/")).text).toBe("late");
});

test("a late response on c.res is dropped", async () => {
  let context;
  const { call } = await site(5, (c) => {
    context = c;
    return c.res;
  });
  expect((await call("/")).status).toBe(503);
  context.setHeader("x-late", "1");
  context.res.writeHead(200).end("late");
  expect(context.status).toBe(503);
});

test("a late stream is closed, and a late server error is logged once", async () => {
  const [source, held] = [new PassThrough(), gate()];
  const { call, lines } = await site(5, (c) =>
    held.then(() => (c.query.has("fail") ? Promise.reject(new Error("late")) : source)),
  );
  await Promise.all([call("/"), call("/?fail")]);
  held.release();
  await waitFor(() => source.destroyed);
  expect(lines.filter((line) => line.err)).toMatchObject([{ err: { message: "late" } }]);
});

test.each([undefined, "5s", -1, 2 ** 31])("rejects %j", (ms) => {
  expect(thrownBy(() => timeout(ms)).code).toBe("invalid_option");
});
