import { HttpError, ServeMux } from "enumux";
import { describe, expect, test } from "vitest";
import { gate, loggedMux, start } from "../../support/http.ts";
import { responseFrom } from "./support.ts";

const TEXT = "text/plain; charset=utf-8";
const JSON_TYPE = "application/json; charset=utf-8";
const BYTES = "application/octet-stream";

describe("a handler's result", () => {
  test.each([
    ["a string", "é", TEXT, "é"],
    ["an empty string", "", TEXT, ""],
    ["a Buffer", Buffer.from("abc"), BYTES, "abc"],
    ["a view on part of a buffer", new Uint8Array([0, 97, 98, 0]).subarray(1, 3), BYTES, "ab"],
    ["an ArrayBuffer", new Uint8Array([97]).buffer, BYTES, "a"],
    ["a Blob", new Blob(["a,b"], { type: "text/csv" }), "text/csv", "a,b"],
    ["an object", { a: "é" }, JSON_TYPE, '{"a":"é"}'],
    ["an array", [1], JSON_TYPE, "[1]"],
    ["a Date", new Date(0), JSON_TYPE, '"1970-01-01T00:00:00.000Z"'],
    ["null", null, JSON_TYPE, "null"],
    ["zero", 0, JSON_TYPE, "0"],
    ["false", false, JSON_TYPE, "false"],
  ])("%s, returned or resolved", async (_, value, type, text) => {
    const size = Buffer.byteLength(text);
    const headers = { "content-type": type, "content-length": `${size}` };
    for (const handler of [() => value, async () => value]) {
      expect(await responseFrom(handler)).toMatchObject({ status: 200, headers, text, line: { response: { size } } });
    }
  });

  test("undefined is 204, or the status that was set", async () => {
    const empty = await responseFrom(() => {});
    expect([empty.status, empty.headers["content-length"], empty.headers["content-type"]]).toEqual([
      204,
      undefined,
      undefined,
    ]);
    for (const status of [200, 202]) {
      const set = await responseFrom((c) => void Object.assign(c, { status }));
      expect(set).toMatchObject({ status, headers: { "content-length": "0" } });
    }
  });

  test.each([
    ["the context", (c) => c.setHeader("Content-Type", "text/html"), (c) => Object.assign(c, { status: 201 })],
    ["c.res", (c) => c.res.setHeader("Content-Type", "text/html"), (c) => Object.assign(c.res, { statusCode: 201 })],
  ])("a type and status set on %s stand", async (_, setType, setStatus) => {
    const result = await responseFrom((c) => {
      c.setHeader("set-cookie", ["a=1", "b=2"]);
      setType(c);
      setStatus(c);
      return "<p>";
    });
    expect(result).toMatchObject({
      status: 201,
      headers: { "content-type": "text/html", "set-cookie": ["a=1", "b=2"] },
    });
  });

  test("a 304 has no body, whatever was returned", async () => {
    const result = await responseFrom((c) => Object.assign(c, { status: 304 }).path);
    expect([result.text, result.headers["content-length"], result.line.response.size]).toEqual(["", undefined, 0]);
  });

  test("a Response keeps its status, headers and cookies", async () => {
    const result = await responseFrom((c) => {
      c.setHeader("set-cookie", "a=1");
      const headers = [
        ["set-cookie", "b=2"],
        ["set-cookie", "c=3"],
        ["x-a", "1"],
      ];
      return new Response("made", { status: 201, headers });
    });
    expect(result).toMatchObject({
      status: 201,
      text: "made",
      headers: { "x-a": "1", "set-cookie": ["a=1", "b=2", "c=3"] },
    });
    expect(await responseFrom(() => Response.redirect("https://a.example/", 301))).toMatchObject({
      status: 301,
      text: "",
    });
  });

  test("c.res leaves the response to the handler", async () => {
    const result = await responseFrom((c) => {
      c.setHeader("x-before", "1");
      setTimeout(() => c.res.writeHead(202).end("later"), 5);
      return c.res;
    });
    expect(result).toMatchObject({ status: 202, text: "later", headers: { "x-before": "1" } });
    expect(result.line.response).toEqual({ status: 202, size: 5, time: expect.any(Number) });
  });

  test("undefined after writing adds nothing", async () => {
    const result = await responseFrom((c) => {
      c.res.write("a");
      setTimeout(() => c.res.end("6263", "hex"), 5);
    });
    expect(result).toMatchObject({ status: 200, text: "abc", line: { response: { size: 3 } } });
  });

  test("redirect escapes what a header cannot hold", async () => {
    const result = await responseFrom((c) => c.redirect("/é b?x=%20\r\nSet-Cookie: a"));
    expect(result).toMatchObject({ status: 302, headers: { location: "/%C3%A9%20b?x=%20%0D%0ASet-Cookie:%20a" } });
    expect((await responseFrom((c) => c.redirect("/a", 303))).status).toBe(303);
  });
});

test("the context tells of the request", async () => {
  const mux = new ServeMux().get("/a/{x}", (c) => [
    c.method,
    c.path,
    c.query.getAll("q"),
    c.header("X-A"),
    c.header("constructor"),
    c.ip,
    new Set([c.logId, c.logId]).size,
  ]);
  const result = await (await start(mux))("/a/1?q=a+b&q=%C3%A9", { headers: { "x-a": "1" } });
  expect(result.json).toEqual(["GET", "/a/1", ["a b", "é"], "1", null, "127.0.0.1", 1]);
});

describe("c.signal", () => {
  test("aborts when the client leaves, and the request is logged once as aborted", async () => {
    const { mux, accessLines, lines } = loggedMux();
    const [entered, done] = [gate(), gate()];
    mux.get("/", (c) => {
      entered.release();
      return new Promise((_, reject) => c.signal.addEventListener("abort", () => reject(c.signal.reason))).finally(
        done.release,
      );
    });
    const client = (await start(mux)).open();
    client.write("GET / HTTP/1.1\r\nHost: x\r\n\r\n".repeat(3));
    await entered;
    client.socket.destroy();
    await done;
    await accessLines(3);
    expect(lines).toMatchObject(Array(3).fill({ level: 40, response: { status: 499, size: 0, aborted: true } }));
  });

  test("stays quiet after a whole response", async () => {
    let signal;
    await responseFrom(async (c) => {
      signal = c.signal;
      return "x".repeat(100_000);
    });
    expect(signal.aborted).toBe(false);
  });
});

test.each([
  ["the document", (problem) => void Object.assign(problem, { status: 422 })],
  ["the context", (problem, c) => Object.assign(c, { status: 422 }) && problem],
])("onProblem may change the status on %s", async (_, onProblem) => {
  expect(await responseFrom(() => new HttpError(400, "No"), { onProblem })).toMatchObject({
    status: 422,
    headers: { "content-type": "application/problem+json" },
    json: { status: 422, title: "Unprocessable Entity", detail: "No" },
  });
});

test("a header that comes too late does not harm a handler that responds by itself", async () => {
  const { mux, lines } = loggedMux();
  mux.use((next) => (c) => {
    const result = next(c);
    c.setHeader("x-late", "1");
    return result;
  });
  mux.get("/", (c) => {
    c.res.write("one ");
    setImmediate(() => c.res.end("two"));
    return c.res;
  });
  expect((await (await start(mux))("/")).text).toBe("one two");
  expect(lines.filter((line) => line.err)).toEqual([]);
});

test.each([
  ["drops", (problem) => void Reflect.deleteProperty(problem, "status"), undefined],
  ["rewords", (problem) => void Object.assign(problem, { status: "error" }), "error"],
])("the response keeps its status if onProblem %s that of the document", async (_, onProblem, shown) => {
  const { status, json } = await responseFrom(() => new HttpError(404), { onProblem });
  expect([status, json.status, json.title]).toEqual([404, shown, "Not Found"]);
});
