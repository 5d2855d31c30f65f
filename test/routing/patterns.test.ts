import { ServeMux, SetupError } from "enumux";
import { describe, expect, test } from "vitest";
import { thrownBy } from "../support/http.ts";

const ok = () => "ok";

function muxOf(routes, options) {
  const mux = new ServeMux(options);
  for (const route of routes) mux.method(...route.split(" "), ok);
  return mux;
}

describe("a pattern", () => {
  test.each([
    ["/", "/", {}],
    ["/", "/a", undefined],
    ["/a/", "/a/", {}],
    ["/a/", "/a/b", undefined],
    ["/a/{$}", "/a/", {}],
    ["/a/{$}", "/a", undefined],
    ["/a/{x}", "/a/1", { x: "1" }],
    ["/a/{x}", "/a/", undefined],
    ["/a/{x}", "/a/1/2", undefined],
    ["/a/{x}", "/a/1?q=/2", { x: "1" }],
    ["/a/{x...}", "/a/", { x: "" }],
    ["/a/{x...}", "/a/1/2/", { x: "1/2/" }],
    ["/a/{x...}", "/a", undefined],
    ["/{user-id}/{constructor}", "/1/2", { "user-id": "1", constructor: "2" }],
    ["/a b", "/a%20b", {}],
    ["/a%20b", "/a%20b", {}],
    ["/a%2Fb", "/a%2fb", {}],
    ["/a%2Fb", "/a/b", undefined],
    ["/a%25b", "/a%b", undefined],
    ["/café/{x}", "/caf%C3%A9/日本", { x: "日本" }],
    ["/things:batch", "/things:batch", {}],
    ["/.well-known/{x}", "/.well-known/...", { x: "..." }],
    ["/{x}", "/%", undefined],
    ["/{x}", "/..%2Fa", undefined],
    ["/{x...}", "/a//b", undefined],
    ["/{x}", "/__proto__", { x: "__proto__" }],
  ])("%s on %s gives %j", (pattern, path, params) => {
    expect(muxOf([]).get(pattern, ok).match("GET", path)).toStrictEqual(params && { route: pattern, params });
  });

  test.each([
    ["/users/:id", '"{id}"'],
    ["/files/*", '"{rest...}"'],
    ["/files/*path", '"{path...}"'],
    ["users", '"/users"'],
    ["", "has no path"],
    ["GET /users", "get()"],
    ["/a{x}", "whole segment"],
    ["/{x}.json", "whole segment"],
    ["/{x", "whole segment"],
    ["/{}", "a name is"],
    ["/{id:[0-9]+}", "a name is"],
    ["/{__proto__}", "a name is"],
    ["/{x...}/a", "before its end"],
    ["/{$}/a", "before its end"],
    ["/a//b", "doubled slash"],
    ["/a/../b", "dot segment"],
    ["/a?b=1", "query"],
    ["/100%", "bad escape"],
    ["a.example:8080/", "port"],
    ["https://a.example/", "scheme"],
    [/a/, "not a string"],
  ])("%s throws, saying %s", (pattern, hint) => {
    const error = thrownBy(() => new ServeMux().get(pattern, ok));
    expect(error).toBeInstanceOf(SetupError);
    expect(error).toMatchObject({ code: "invalid_pattern", message: expect.stringContaining(hint) });
  });

  test("has no cap on the length of a value", () => {
    const long = "x".repeat(10_000);
    expect(muxOf(["GET /{x}"]).match("GET", `/${long}`).params.x).toBe(long);
  });
});

describe("joining", () => {
  test.each([
    ["/user", "/", undefined, "/user"],
    ["/user/", "/{id}", undefined, "/user/{id}"],
    ["/user", "/{$}", undefined, "/user/{$}"],
    ["", "/", undefined, "/"],
    ["/", "/a", undefined, "/a"],
    ["API.example", "/", "api.example", "/"],
    ["/v1", "api.example/a", "api.example", "/v1/a"],
    ["api.example/v1", "api.example/a", "api.example", "/v1/a"],
  ])("%j and %j", (prefix, pattern, host, path) => {
    const mux = new ServeMux();
    mux.group(prefix).get(pattern, ok);
    expect(mux.routes()).toEqual([{ method: "GET", host, path, declared: [] }]);
  });

  test.each([
    ["a.example", "b.example/", "host_conflict"],
    ["/{id}", "/{id}", "duplicate_param"],
    ["", "/{id}/{id...}", "duplicate_param"],
    ["/{rest...}", "/a", "invalid_pattern"],
  ])("%j and %j throws %s", (prefix, pattern, code) => {
    expect(thrownBy(() => new ServeMux().group(prefix).get(pattern, ok)).code).toBe(code);
  });
});

describe("precedence", () => {
  const routes = ["GET /a/b/c", "GET /a/{x}/c", "GET /a/{x}/d", "GET /a/{r...}", "POST /a/{x}/{y}", "ALL /a/z/c"];
  test.each([
    ["GET", "/a/b/c", "/a/b/c"],
    ["get", "/a/q/c", "/a/{x}/c"],
    ["GET", "/a/b/d", "/a/{x}/d"],
    ["GET", "/a/b/e", "/a/{r...}"],
    ["HEAD", "/a/b/c", "/a/b/c"],
    ["POST", "/a/b/c", "/a/{x}/{y}"],
    ["GET", "/a/z/c", "/a/z/c"],
    ["PUT", "/a/b/c", undefined],
  ])("%s %s is %s in either order", (method, path, route) => {
    expect(muxOf(routes).match(method, path)?.route).toBe(route);
    expect(muxOf(routes.toReversed()).match(method, path)?.route).toBe(route);
  });

  test("puts a host's routes first, without case or port", () => {
    const mux = muxOf(["GET /a/b", "GET /c", "GET a.example/a/{x}", "GET [::1]/{y...}"]);
    expect(mux.match("GET", "/a/b", "A.Example.:8080").route).toBe("/a/{x}");
    expect(mux.match("GET", "/a/b", "[::1]:80").route).toBe("/{y...}");
    expect(mux.match("GET", "/a/b", "b.example").route).toBe("/a/b");
    expect(mux.match("GET", "/c", "a.example").route).toBe("/c");
    expect(mux.match("GET", "/a/q")).toBeUndefined();
  });
});

describe("conflicts", () => {
  test.each([
    ["GET /a", "get /a"],
    ["GET /a/{x}", "GET /a/{y}"],
    ["GET /a/", "GET /a/{$}"],
    ["GET /a", "GET /%61"],
    ["ALL /a", "ALL /a"],
  ])("%s and %s are the same route", (...routes) => {
    expect(thrownBy(() => muxOf(routes)).code).toBe("duplicate_route");
  });

  test("a crossing pair throws with both routes, a path and the way out", () => {
    const error = thrownBy(() => muxOf(["GET /a/{x}", "GET /{y}/b"]));
    expect(error.code).toBe("ambiguous_route");
    for (const part of ["GET /a/{x}", "GET /{y}/b", "match /a/b,", 'overlaps: "leftmost-literal"']) {
      expect(error.message).toContain(part);
    }
  });

  test("leftmost-literal lets the earlier literal win", () => {
    const mux = muxOf(["GET /{y}/b", "GET /a/{x}"], { overlaps: "leftmost-literal" });
    expect([mux.match("GET", "/a/b").route, mux.match("GET", "/c/b").route]).toEqual(["/a/{x}", "/{y}/b"]);
  });

  test("a rejected route leaves the mux as it was", () => {
    const mux = muxOf(["GET /a/{x}"]);
    expect(() => mux.get("/{y}/b", ok)).toThrow();
    expect(mux.match("GET", "/c/b")).toBeUndefined();
    expect(mux.routes()).toHaveLength(1);
    expect(mux.get("/c/{z}", ok).match("GET", "/c/b").route).toBe("/c/{z}");
  });
});
