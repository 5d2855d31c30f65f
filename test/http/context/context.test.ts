import { PassThrough, Readable } from "node:stream";
import { HttpError, ServeMux } from "enumux";
import { cors, fromConnect, logging, recover, timeout } from "enumux/middleware";
import { describe, expect, test, vi } from "vitest";
import { capture, gate, start, waitFor } from "../../support/http.ts";
import { PROTOCOLS } from "../../support/protocols.ts";
import { expectTypes } from "../../support/typecheck.ts";

const quiet = (next) => (c) => next(Object.assign(c, { log: capture().logger }));

describe.each(PROTOCOLS)("an access log and a request counter of one's own, over %s", (_, serveOver) => {
  async function site(handler, ...stack) {
    const lines = [];
    const counter = { running: 0, byStatus: {} };
    const accessLog = (next) => (c) => {
      c.onEnd((outcome) => lines.push({ route: c.route, ...outcome }));
      return next(c);
    };
    const counting = (next) => (c) => {
      counter.running++;
      c.onEnd(({ status }) => {
        counter.running--;
        counter.byStatus[status] = (counter.byStatus[status] ?? 0) + 1;
      });
      return next(c);
    };
    const call = await serveOver(new ServeMux().use(quiet, accessLog, counting, ...stack).all("/{id}", handler));
    return { call, counter, lines, ended: () => waitFor(() => lines.length && lines) };
  }
  const whole = { route: "/{id}", status: 200, aborted: false, bytesIn: 0, error: undefined };

  test("count the bytes of a body and of its response", async () => {
    const { call, ended } = await site(async (c) => `${await c.readText()}é`);
    await call("/1", { method: "POST", body: "abc" });
    expect(await ended()).toEqual([{ ...whole, bytesIn: 3, bytesOut: 5 }]);
  });

  test("wait for the end of a stream", async () => {
    const source = new PassThrough();
    const { call, counter, lines, ended } = await site(() => source);
    source.write("ab");
    const { body } = await call.begin("/1").head;
    expect([counter.running, lines]).toEqual([1, []]);
    source.end("cde");
    await body.toArray();
    expect(await ended()).toEqual([{ ...whole, bytesOut: 5 }]);
    expect(counter).toEqual({ running: 0, byStatus: { 200: 1 } });
  });

  test.each([
    ["without recover()", []],
    ["with it", [recover()]],
  ])("hear of a throw, %s", async (_, stack) => {
    const error = new Error("boom");
    const { call, counter, ended } = await site(() => Promise.reject(error), ...stack);
    const { bytes } = await call("/1");
    expect(await ended()).toEqual([{ ...whole, status: 500, bytesOut: bytes.length, error }]);
    expect(counter).toEqual({ running: 0, byStatus: { 500: 1 } });
  });

  test("do not count a 4xx as an error", async () => {
    const { call, ended } = await site(() => Promise.reject(new HttpError(403)));
    await call("/1");
    expect(await ended()).toMatchObject([{ status: 403, error: undefined }]);
  });

  test("hear once of a client that leaves, though the handler responds later", async () => {
    const [entered, held] = [gate(), gate()];
    const { call, counter, ended } = await site(() => entered.release() ?? held);
    const { leave } = call.begin("/1");
    await entered;
    leave();
    await ended();
    const late = Readable.from(["late"]);
    held.release(late);
    await waitFor(() => late.destroyed);
    expect(await ended()).toEqual([{ ...whole, status: 499, aborted: true, bytesOut: 0 }]);
    expect(counter).toEqual({ running: 0, byStatus: { 499: 1 } });
  });
});

test("a listener that fails is a warning, and stops no other; one that comes late is still called", async () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const late = gate();
  const mux = new ServeMux().get("/", (c) => {
    expect(() => c.onEnd("no")).toThrow("takes a function");
    c.onEnd(() => JSON.parse("{"));
    c.onEnd(() => Promise.reject(new Error("later")));
    c.onEnd(() => setImmediate(() => c.onEnd(late.release)));
    return "ok";
  });
  expect((await (await start(mux))("/")).text).toBe("ok");
  expect(await late).toMatchObject({ status: 200, bytesOut: 2 });
  expect(warn.mock.calls.map(([error]) => error.name)).toEqual(["SyntaxError", "Error"]);
});

test("our middleware works on a context whose onEnd and appendHeader are a program's own", async () => {
  const { logger, accessLines } = capture();
  const mux = new ServeMux()
    .use((next) => (c) => next(c.extend({ onEnd: "mine", appendHeader: "mine too" })))
    .use(logging({ logger }), cors({ origin: "https://a.example" }), timeout(5000))
    .use(fromConnect((_req, _res, next) => setImmediate(next)))
    .get("/", (c) => [c.onEnd, c.appendHeader]);
  expect(await (await start(mux))("/")).toMatchObject({ json: ["mine", "mine too"], headers: { vary: "Origin" } });
  expect(await accessLines()).toHaveLength(1);
});

test("an outcome and a problem's errors are typed", () =>
  expectTypes(`
    import { type Outcome, ServeMux } from "enumux";
    new ServeMux({
      onProblem(problem, c) {
        assertType<Equal<NonNullable<typeof problem.errors>[number]["pointer"], string | undefined>>();
        problem.errors = { body: problem.errors?.map((error) => error.detail) };
        delete problem.errors;
        c.onEnd((outcome) => assertType<Equal<typeof outcome, Outcome>>());
      },
    });`));
