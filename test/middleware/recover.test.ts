import { HttpError } from "enumux";
import { recover } from "enumux/middleware";
import { expect, test } from "vitest";
import { loggedMux, start } from "../support/http.ts";

const fault = new Error("outer secret", { cause: new Error("inner secret") });
const throwing = (error) => () => {
  throw error;
};

async function answer(handler, options) {
  const { mux, lines } = loggedMux();
  const result = await (await start(mux.use(recover(options), recover(options)).get("/", handler)))("/");
  return { ...result, faults: lines.filter((line) => line.err) };
}

test.each([throwing(fault), () => Promise.reject(fault), () => fault, async () => fault])(
  "a fault is logged once, with its stack, cause and id, and answered 500 (%#)",
  async (handler) => {
    const { json, faults, headers } = await answer(handler);
    expect(json).toEqual({ type: "about:blank", title: "Internal Server Error", status: 500 });
    expect(faults).toMatchObject([{ level: 50, msg: "request failed", log: { id: headers["x-logger-id"] } }]);
    expect(faults[0].err.stack).toMatch(/outer secret.*recover\.test.*inner secret/s);
  },
);

test("an HttpError below 500 is an answer, and one above is a fault that keeps its status", async () => {
  const onError = () => {};
  expect(await answer(throwing(new HttpError(404, "Gone")), { onError: throwing(fault) })).toMatchObject({
    status: 404,
    faults: [],
  });
  expect(await answer(throwing(new HttpError(503, "Later")), { onError })).toMatchObject({
    json: { status: 503, detail: "Later" },
    faults: [{}],
  });
});

test.each([
  ["a 4xx", (error) => new HttpError(409, error.message), 409, 0],
  ["a thrown 4xx", throwing(new HttpError(422)), 422, 0],
  ["a promise of a 4xx", async () => new Response("no", { status: 403 }), 403, 0],
  ["a page", () => "Sorry", 500, 1],
  ["nothing", () => {}, 500, 1],
  ["a fault of its own", () => Promise.reject(new Error("second")), 500, 2],
])("onError may give %s", async (_, onError, status, logged) => {
  const { mux, lines } = loggedMux();
  const result = await (await start(mux.use(recover({ onError })).get("/", throwing(fault))))("/");
  expect([result.status, lines.filter((line) => line.err).length]).toEqual([status, logged]);
});

test("a synchronous chain stays synchronous", async () => {
  const { mux } = loggedMux();
  mux.use((next) => (c) => typeof next(c), recover()).get("/", () => 1);
  expect((await (await start(mux))("/")).text).toBe("number");
});
