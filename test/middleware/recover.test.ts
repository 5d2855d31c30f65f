import { HttpError } from "enumux";
import { recover } from "enumux/middleware";
import { expect, test } from "vitest";
import { loggedMux, start } from "../support/http.ts";

const failure = new Error("outer secret", { cause: new Error("inner secret") });
const throwing = (error) => () => {
  throw error;
};

async function responseFrom(handler, options) {
  const { mux, lines } = loggedMux();
  const result = await (await start(mux.use(recover(options), recover(options)).get("/", handler)))("/");
  return { ...result, failures: lines.filter((line) => line.err) };
}

test.each([throwing(failure), () => Promise.reject(failure), () => failure, async () => failure])(
  "a server error is logged once, with its stack, cause and id, and gives a 500 (%#)",
  async (handler) => {
    const { json, failures, headers } = await responseFrom(handler);
    expect(json).toEqual({ type: "about:blank", title: "Internal Server Error", status: 500 });
    expect(failures).toMatchObject([{ level: 50, msg: "request failed", log: { id: headers["x-logger-id"] } }]);
    expect(failures[0].err.stack).toMatch(/outer secret.*recover\.test.*inner secret/s);
  },
);

test("an HttpError below 500 is a response, and one above is a server error that keeps its status", async () => {
  const onError = () => {};
  expect(await responseFrom(throwing(new HttpError(404, "Gone")), { onError: throwing(failure) })).toMatchObject({
    status: 404,
    failures: [],
  });
  expect(await responseFrom(throwing(new HttpError(503, "Later")), { onError })).toMatchObject({
    json: { status: 503, detail: "Later" },
    failures: [{}],
  });
});

test.each([
  ["a 4xx", (error) => new HttpError(409, error.message), 409, 0],
  ["a thrown 4xx", throwing(new HttpError(422)), 422, 0],
  ["a promise of a 4xx", async () => new Response("no", { status: 403 }), 403, 0],
  ["a page", () => "Sorry", 500, 1],
  ["nothing", () => {}, 500, 1],
  ["a server error of its own", () => Promise.reject(new Error("second")), 500, 2],
])("onError may give %s", async (_, onError, status, logged) => {
  const { mux, lines } = loggedMux();
  const result = await (await start(mux.use(recover({ onError })).get("/", throwing(failure))))("/");
  expect([result.status, lines.filter((line) => line.err).length]).toEqual([status, logged]);
});

test("a synchronous chain stays synchronous", async () => {
  const { mux } = loggedMux();
  mux.use((next) => (c) => typeof next(c), recover()).get("/", () => 1);
  expect((await (await start(mux))("/")).text).toBe("number");
});
