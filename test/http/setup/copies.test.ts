// The tests' own copy of enumux is the source. The build stands for a second, installed one.

import { createRequire } from "node:module";
import { ServeMux, serve } from "enumux";
import { recover, validate } from "enumux/middleware";
import { expect, test } from "vitest";
import { loggedMux, start, thrownBy } from "../../support/http.ts";

const require = createRequire(import.meta.url);
const other = { ...require("enumux"), ...require("enumux/middleware") };

test("an HttpError of another copy is a response, returned, thrown or subclassed", async () => {
  expect(other.ServeMux).not.toBe(ServeMux);
  class Gone extends other.HttpError {
    name = "Gone";
  }
  const { mux, lines } = loggedMux();
  mux.get("/returned", () => new other.HttpError(410)).get("/thrown", () => Promise.reject(new Gone(410)));
  mux.with(recover()).get("/recovered", () => Promise.reject(new Gone(410)));
  const call = await start(mux);
  for (const path of ["/returned", "/thrown", "/recovered"]) expect((await call(path)).json.status).toBe(410);
  expect(lines.filter((line) => line.err)).toEqual([]);
});

test("another package's error of that name is still a server error", async () => {
  const error = Object.assign(new Error("upstream"), { name: "HttpError", status: 401 });
  expect((await (await start(loggedMux().mux.get("/", () => error)))("/")).status).toBe(500);
});

test("its enums, cors() and fromConnect() work", async () => {
  const size = other.defineEnum("Size", ["small"]);
  const mux = new ServeMux()
    .use(
      other.cors({ origin: "https://a.example" }),
      other.fromConnect((_req, _res, next) => setImmediate(next)),
    )
    .use(validate({ query: { size } }))
    .get("/", (c) => c.input.query);
  const call = await start(mux);
  expect(await call("/?size=small", { headers: { origin: "https://a.example" } })).toMatchObject({
    json: { size: "small" },
    headers: { "access-control-allow-origin": "https://a.example", vary: "Origin" },
  });
  expect((await call("/?size=smal")).json.errors[0].suggestion).toBe("small");
});

test.each([["logging"], ["recover"], ["tracing"], ["telemetryTag"], ["timeout", 1]])(
  "its %s() is rejected at set-up, with the way out",
  (name, argument) => {
    expect(thrownBy(() => new ServeMux().use(other[name](argument)))).toMatchObject({
      code: "invalid_middleware",
      message: expect.stringMatching(`^${name}\\(\\) comes from another copy.*npm dedupe`),
    });
  },
);

test("its mux is rejected at set-up, and that mux's handler can be mounted", async () => {
  const theirs = new other.ServeMux().get("/b", () => "theirs");
  expect(() => new ServeMux().mount("/a", theirs)).toThrow("another copy");
  await expect(serve(theirs, { port: 0 })).rejects.toThrow("another copy");
  expect((await (await start(new ServeMux().mount("/a", theirs.handler)))("/a/b")).text).toBe("theirs");
});
