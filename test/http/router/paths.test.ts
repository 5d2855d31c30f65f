import { HttpError, ServeMux } from "enumux";
import { describe, expect, test } from "vitest";
import { loggedMux, mark, start } from "../../support/http.ts";

const echo = (c) => ({ route: c.route, path: c.path, params: c.params });

function site(options) {
  const mux = new ServeMux({ overlaps: "leftmost-literal", ...options });
  for (const pattern of ["/users/{id}", "/files/{rest...}", "/{name}/", "/a/b"]) mux.get(pattern, echo);
  return start(mux);
}

describe("decoding", () => {
  test.each([
    ["a%20b", "a b"],
    ["a%2Fb", "a/b"],
    ["a%2520b", "a%20b"],
    ["a+b", "a+b"],
    ["%E6%97%A5", "日"],
    ["a..b", "a..b"],
    ["%252e%252e", "%2e%2e"],
  ])("%s is %s", async (sent, id) => {
    const path = `/users/${sent}`;
    expect((await (await site())(path)).json).toEqual({ route: "/users/{id}", path, params: { id } });
  });

  test.each([
    "/users/%",
    "/users/%zz",
    "/users/%80",
    "/users/a#b",
    "/files/..%2Fsecret",
    "/files/a/%2e%2e%2fsecret",
    "/files/..%5Csecret",
    "/files/..\\secret",
    "/users/a%2F..",
    "*",
  ])("%s gets 400, and the server lives", async (path) => {
    const call = await site();
    expect(await call(path)).toMatchObject({ status: 400, json: { status: 400, title: "Bad Request" } });
    expect((await call("/a/b")).status).toBe(200);
  });

  test.each(["/%61dmin", "/admin", "http://x/admin"])("%s does not slip past a guard", async (path) => {
    const mux = new ServeMux();
    mux.get("/{page}", echo);
    const admin = mux.group("/admin").use(() => () => new HttpError(401));
    admin.get("/", echo);
    expect((await (await start(mux))(path)).status).toBe(401);
  });
});

describe("redirects", () => {
  test.each([
    ["/a//b", "/a/b"],
    ["/a/./b?x=%20&y=//", "/a/b?x=%20&y=//"],
    ["/a/x/../b", "/a/b"],
    ["/a/x/%2e%2E/b", "/a/b"],
    ["/../../a/b", "/a/b"],
    ["/files/a/..", "/files/"],
    ["/users//a%2Fb", "/users/a%2Fb"],
    ["/a/b/?q=1", "/a/b?q=1"],
    ["/files", "/files/"],
    ["//other.example", "/other.example"],
    ["//other.example/", "/other.example/"],
    ["/\\other.example", "/%5Cother.example/"],
    ["/./\\other.example", "/%5Cother.example"],
    ["http://x//other.example", "/other.example"],
  ])("%s leads to %s", async (path, location) => {
    expect(await (await site())(path)).toMatchObject({ status: 307, headers: { location }, text: "" });
  });

  test("strict keeps the trailing slash apart, and still cleans", async () => {
    const call = await site({ trailingSlash: "strict" });
    expect([(await call("/a/b/")).status, (await call("/a//b")).status]).toEqual([404, 307]);
  });

  test("a trailing slash under another method is no reason to redirect", async () => {
    expect((await (await site())("/a/b/", { method: "POST" })).status).toBe(404);
  });
});

describe("hosts", () => {
  const hosts = () =>
    start(
      new ServeMux()
        .get("a.example/x", () => "a")
        .get("b.example/x", () => "b")
        .get("/x", (c) => `any ${c.path}`),
    );

  test.each([
    ["GET http://a.example/x HTTP/1.1", "Host: b.example", "a"],
    ["GET /x HTTP/1.1", "Host: A.EXAMPLE:8080", "a"],
    ["GET /x HTTP/1.1", "Host: b.example", "b"],
    ["GET /x HTTP/1.1", "Host:", "any /x"],
    ["GET /x HTTP/1.1", "Host: a.example/y", "any /x"],
    ["GET /x HTTP/1.0", "Accept: */*", "any /x"],
  ])("%s with %s", async (line, header, body) => {
    expect((await (await hosts()).raw(line, header)).split("\r\n\r\n")[1]).toBe(body);
  });
});

describe("automatic responses", () => {
  async function shop() {
    const { mux, accessLines } = loggedMux();
    const child = new ServeMux().use(mark("child"));
    child.get("/items", () => ({ name: "é" })).post("/items", echo);
    mux.mount("/shop", child);
    const orgs = mux.group("/orgs/{org}").use(mark("orgs"), (next) => (c) => {
      c.setHeader("x-seen", `${c.route} ${c.params.org}`);
      return next(c);
    });
    orgs.group("").use(mark("inner")).get("/a", echo);
    orgs.group("/deep").use(mark("deep"));
    return { call: await start(mux), accessLines };
  }

  test("405 and OPTIONS list the methods", async () => {
    const { call } = await shop();
    const headers = { allow: "GET, HEAD, OPTIONS, POST", "x-trail": "child" };
    expect(await call("/shop/items", { method: "DELETE" })).toMatchObject({
      status: 405,
      headers,
      json: { status: 405 },
    });
    expect(await call("/shop/items", { method: "OPTIONS" })).toMatchObject({ status: 204, headers, text: "" });
    expect((await call("/shop/none", { method: "OPTIONS" })).status).toBe(404);
    expect((await call("*", { method: "OPTIONS" })).status).toBe(204);
  });

  test("HEAD has GET's headers and no body", async () => {
    const { call, accessLines } = await shop();
    const response = await call.raw("HEAD /shop/items HTTP/1.1", "Host: x");
    expect(response).toMatch(/^HTTP\/1.1 200.*content-type: application\/json.*content-length: 13\r\n.*\r\n\r\n$/is);
    expect((await accessLines())[0].response.size).toBe(0);
  });

  test.each([
    ["/none", 404, undefined],
    ["/orgsx", 404, undefined],
    ["/orgs/o", 404, "orgs"],
    ["/orgs/o/none", 404, "orgs"],
    ["/orgs/o/deep/x", 404, "orgs deep"],
    ["/orgs/o//a", 307, "orgs"],
    ["/orgs/o/a/", 307, "orgs"],
    ["/orgs/o/%zz", 400, "orgs"],
    ["/shop/none", 404, "child"],
  ])("%s gives %i through the stack %j, and is logged", async (path, status, trail) => {
    const { call, accessLines } = await shop();
    const response = await call(path);
    expect([response.status, response.headers["x-trail"]]).toEqual([status, trail]);
    if (trail?.startsWith("orgs")) expect(response.headers["x-seen"]).toBe("undefined o");
    const [line] = await accessLines();
    expect([line.response.status, line.request.route]).toEqual([status, undefined]);
  });

  test("middleware that is added after a first request runs for the next", async () => {
    const mux = new ServeMux();
    const call = await start(mux);
    await call("/");
    mux.use(mark("late"));
    expect((await call("/")).headers["x-trail"]).toBe("late");
  });

  test("a preflight runs through the stack of the route that it asks about, and never its handler", async () => {
    const mux = new ServeMux();
    const handler = () => "handled";
    mux.with(mark("get")).get("/a", handler);
    mux.with(mark("put")).put("/a", handler);
    mux.with(mark("all")).all("/b", handler);
    const call = await start(mux);
    const ask = (path, method) =>
      call(path, {
        method: "OPTIONS",
        headers: { origin: "https://a.example", "access-control-request-method": method },
      });
    expect(await ask("/a", "PUT")).toMatchObject({ status: 204, text: "", headers: { "x-trail": "put" } });
    expect(await ask("/b", "PUT")).toMatchObject({ status: 204, text: "", headers: { "x-trail": "all" } });
    expect((await call("/b", { method: "OPTIONS" })).text).toBe("handled");
  });
});
