import { runInNewContext } from "node:vm";
import { ServeMux } from "enumux";
import { logging, recover } from "enumux/middleware";
import { pino } from "pino";
import { describe, expect, test } from "vitest";
import { capture, start } from "../../support/http.ts";

const SECRET = "s3cr3t";
const errorWith = (properties, message = "failed") => Object.assign(new Error(message), properties);
const axiosLike = () =>
  errorWith({
    code: "ERR_BAD_RESPONSE",
    config: { headers: { Authorization: `Bearer ${SECRET}` }, auth: { password: SECRET }, data: SECRET },
    request: { _header: `GET / HTTP/1.1\r\nX-Key: ${SECRET}` },
    response: { status: 502, data: SECRET },
  });

describe.each([
  ["on the access line", []],
  ["by recover()", [recover()]],
])("an error that is logged %s", (_, stack) => {
  async function logOf(thrown, options) {
    const { logger, lines } = capture(options);
    const mux = new ServeMux().use(logging({ logger }), ...stack).get("/", () => Promise.reject(thrown));
    expect((await (await start(mux))("/")).status).toBe(500);
    const failures = lines.filter((line) => line.err);
    expect(failures).toHaveLength(1);
    return { lines, err: failures[0].err };
  }

  test.each([
    ["an HTTP client's config", axiosLike],
    ["a cause", () => new Error("outer", { cause: axiosLike() })],
    ["a cause that is no error", () => errorWith({ cause: { password: SECRET } })],
    ["an AggregateError", () => new AggregateError([axiosLike()])],
    ["an error in a property", () => errorWith({ originalError: axiosLike() })],
    ["got's options", () => errorWith({ options: { username: "u", context: SECRET } })],
    ["a Redis command", () => errorWith({ command: { name: "auth", args: [SECRET] } })],
    ["a query's parameters", () => errorWith({ parameters: [SECRET] })],
    [
      "a client",
      () =>
        errorWith({
          client: new (class Client {
            dial = SECRET;
          })(),
        }),
    ],
    ["a nested key", () => errorWith({ meta: { user: { apiKey: SECRET, refresh_token: SECRET } } })],
    ["a thrown object", () => ({ ...axiosLike() })],
    ["a thrown string", () => `no route to https://u:${SECRET}@db.example`],
    ["a connection string", () => new Error(`cannot reach postgres://app:${SECRET}@db.example/app`)],
    [
      "a query",
      () => errorWith({ url: `/a?sig=${SECRET}` }, `GET https://a.example/?a=1&access_token=${SECRET} failed`),
    ],
    ["a query inside another value", () => new Error(`failed: url=https://a.example/?token=${SECRET}`)],
    ["a value that holds another name", () => new Error(`password=a?pin=1?${SECRET}`)],
    ["JSON in a message", () => new Error(`rejected {"user":"u","password":"${SECRET}"}`)],
    ["a header in a message", () => new Error(`sent Authorization: Token ${SECRET}\nand Bearer ${SECRET}`)],
    ["an error of another realm", () => Object.assign(runInNewContext("new Error()"), axiosLike())],
  ])("has no credential from %s", async (_, make) => {
    expect(JSON.stringify((await logOf(make())).lines)).not.toContain(SECRET);
  });

  test("keeps its type, message, stack, code, causes and small properties", async () => {
    class Declined extends Error {}
    const own = { code: "E1", orderId: 7, author: "a", meta: { target: ["email"] }, long: "x".repeat(50_000) };
    const error = new Declined("Bearer token is missing", { cause: new Error("root") });
    const { err } = await logOf(Object.assign(error, own, { response: axiosLike().response }));
    expect(err).toEqual({
      ...own,
      type: "Declined",
      message: "Bearer token is missing: root",
      stack: expect.stringMatching(/errors\.test\.ts.*caused by: Error: root/s),
      long: "x".repeat(1000),
      response: { status: 502 },
    });
  });

  const chain = (length) =>
    Array.from({ length }).reduce((cause) => errorWith({ cause, stack: "" }), new Error("root"));
  const unreadable = { enumerable: true, get: () => JSON.parse("{") };

  test.each([
    ["frozen", () => Object.freeze(new Error("root"))],
    ["the end of 20,000 causes", () => chain(20_000)],
    [
      "its own cause",
      (error = new Error("root")) => Object.assign(error, { cause: error, self: error, errors: [error] }),
    ],
    [
      "one with a getter that throws",
      () => Object.defineProperties(new Error("root"), { x: unreadable, cause: unreadable }),
    ],
    ["a DOMException", () => new DOMException("root", "DataError")],
    ["an object with no prototype", () => Object.assign(Object.create(null), { why: "root" })],
  ])("gets its line though it is %s", async (_, make) => {
    const { err } = await logOf(make());
    expect(err.message).toContain("root");
    expect(JSON.stringify(err).length).toBeLessThan(10_000);
  });

  test("reaches a serializer of the user's as it is, unless that cannot take it", async () => {
    const serializers = { err: (error) => ({ ...pino.stdSerializers.err(error), body: error.body }) };
    expect((await logOf(errorWith({ body: "b" }), { serializers })).err.body).toBe("b");
    expect((await logOf(Object.freeze(new Error("cold")), { serializers })).err.message).toBe("cold");
  });

  test("gets the nearest level of a logger that has only its own", async () => {
    const options = { customLevels: { note: 25, alarm: 55 }, useOnlyCustomLevels: true, level: "note" };
    expect((await logOf(new Error("x"), options)).lines.at(-1)).toMatchObject({ level: 55, msg: "request" });
  });
});
