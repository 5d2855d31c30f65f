import { HttpError } from "enumux";
import { describe, expect, test } from "vitest";
import { loggedMux, start } from "../../support/http.ts";
import { responseFrom } from "./support.ts";

describe("problems", () => {
  const error = new HttpError(409, "Taken", { type: "urn:taken", field: "name", status: 200, cause: "secret" });
  const throwing = (value) => () => {
    throw value;
  };

  test.each([() => error, throwing(error), () => Promise.reject(error)])(
    "an HttpError is a document (%#)",
    async (handler) => {
      const result = await responseFrom(handler);
      expect(result).toMatchObject({ status: 409, headers: { "content-type": "application/problem+json" } });
      expect(result.json).toEqual({
        type: "urn:taken",
        title: "Conflict",
        status: 409,
        detail: "Taken",
        field: "name",
      });
      expect(result.line.err).toBeUndefined();
    },
  );

  test("an HttpError needs an error status, and leaves other errors their stacks", () => {
    expect(() => new HttpError(200)).toThrow("400 to 599");
    expect(new HttpError(404).stack).toBe("HttpError: Not Found");
    expect(new Error("x").stack).toContain("problems.test");
  });

  const cyclic = { secret: [] };
  cyclic.secret.push(cyclic);
  test.each([
    ["a throw", throwing(new Error("secret"))],
    ["a rejection", () => Promise.reject(new Error("secret"))],
    ["a returned Error", () => new Error("secret")],
    ["a thrown string", throwing("secret")],
    ["a thrown undefined", throwing(undefined)],
    ["a thrown object with no prototype", throwing(Object.create(null))],
    ["a value with a cycle", () => cyclic],
    ["a bigint", () => 1n],
    ["a function", () => () => {}],
    ["extras with no JSON form", () => new HttpError(400, "secret", { id: 1n })],
    ["thrown extras with no JSON form", throwing(new HttpError(400, "secret", { id: 1n }))],
    ["a line break in a header", (c) => c.setHeader("x-a", "secret\r\nx-b: 1")],
    ["a status that is none", (c) => Object.assign(c, { status: 42 })],
  ])("%s is a 500 that reveals nothing, logged once", async (_, handler) => {
    const result = await responseFrom(handler);
    expect(result.json).toEqual({ type: "about:blank", title: "Internal Server Error", status: 500 });
    expect(result.lines).toMatchObject([{ level: 50, response: { status: 500 }, err: { stack: expect.any(String) } }]);
  });

  test("a problem drops the headers of the response that it replaces, and keeps the others", async () => {
    const { headers } = await responseFrom((c) => {
      const set = {
        "content-encoding": "gzip",
        "content-length": 1,
        etag: '"a"',
        "cache-control": "max-age=60",
        "x-a": "1",
      };
      for (const [name, value] of Object.entries(set)) c.setHeader(name, value);
      throw new Error("x");
    });
    expect([headers["content-encoding"], headers.etag, headers["cache-control"], headers["x-a"]]).toEqual([
      undefined,
      undefined,
      undefined,
      "1",
    ]);
  });

  test.each([
    ["a throw", throwing(new Error("late"))],
    ["an HttpError", () => new HttpError(400)],
    ["another response", () => ({ a: 1 })],
  ])("%s after the headers breaks the connection", async (_, then) => {
    const { mux, accessLines } = loggedMux();
    const call = await start(mux.get("/", (c) => c.res.write("part") && then()));
    await expect(call("/")).rejects.toThrow("aborted");
    expect(await accessLines()).toMatchObject([{ response: { aborted: true } }]);
  });

  test("a write after the end does not end the process", async () => {
    expect((await responseFrom((c) => c.res.end("a").end("b"))).text).toBe("a");
  });
});

describe("onProblem", () => {
  test.each([
    [
      "another response",
      (problem, c) => ({ error: problem.title, path: c.path }),
      404,
      { error: "Not Found", path: "/" },
    ],
    ["a promise", async (problem) => ({ code: problem.status }), 404, { code: 404 }],
    ["undefined", () => {}, 404, { title: "Not Found" }],
    ["the changed problem", (problem) => Object.assign(problem, { hint: "h" }), 404, { title: "Not Found", hint: "h" }],
    ["another error", () => new HttpError(410), 410, { title: "Gone" }],
    ["a Response", () => Response.json({ a: 1 }), 200, { a: 1 }],
    ["a rejection", () => Promise.reject(new Error("x")), 500, { status: 500 }],
  ])("may give %s", async (_, onProblem, status, json) => {
    const shared = new HttpError(404);
    expect(await responseFrom(() => shared, { onProblem })).toMatchObject({ status, json });
    expect(shared.problem).toEqual({ type: "about:blank", title: "Not Found", status: 404 });
  });

  test.each([
    ["data", () => ({ failed: true }), 422],
    ["text", () => "failed", 422],
    ["a promise", async () => ({ failed: true }), 422],
    ["bytes", () => Buffer.from("failed"), 422],
    ["a stream", () => new Blob(["failed"]).stream(), 422],
    ["data, having set c.status too", (c) => Object.assign(c, { status: 409 }) && {}, 409],
    ["a Response", () => new Response("failed", { status: 410 }), 410],
    ["another error", () => new HttpError(410), 410],
  ])("may set the problem's status and give %s", async (_, body, status) => {
    const onProblem = (problem, c) => {
      problem.status = 422;
      return body(c);
    };
    expect(await responseFrom(() => new HttpError(400), { onProblem })).toMatchObject({ status });
  });

  test("may put a code of its own in the status of another body", async () => {
    const onProblem = (problem) => ({ error: Object.assign(problem, { status: 4001 }) });
    expect(await responseFrom(() => new HttpError(400), { onProblem })).toMatchObject({
      status: 400,
      json: { error: { status: 4001 } },
    });
  });

  test("sees automatic responses and server errors", async () => {
    const { mux } = loggedMux({ onProblem: (problem) => `${problem.status}` });
    const call = await start(mux.get("/", () => Promise.reject(new Error("x"))));
    const responses = [call("/"), call("/none"), call("/%"), call("/", { method: "PUT" })];
    expect((await Promise.all(responses)).map((result) => result.text)).toEqual(["500", "404", "400", "405"]);
  });
});
