import { once } from "node:events";
import { HttpError, ServeMux } from "enumux";
import { describe, expect, test } from "vitest";
import { mark, start, thrownBy } from "../../support/http.ts";

const JSON_BODY = { "content-type": "application/json" };
const echo = (c) => ({ route: c.route, params: c.params });

describe("registration", () => {
  test("each call registers its method", async () => {
    const names = ["get", "head", "post", "put", "patch", "delete", "options", "trace"];
    const mux = new ServeMux();
    for (const name of [...names, "all"]) mux[name]("/", (c) => c.setHeader("x-by", name));
    mux.method("purge", "/", (c) => c.setHeader("x-by", "purge"));
    const call = await start(mux);
    for (const name of [...names, "purge"]) expect((await call("/", { method: name })).headers["x-by"]).toBe(name);
    expect((await call("/", { method: "LOCK" })).headers["x-by"]).toBe("all");
  });

  test("query() registers QUERY, whose body is read and which Allow lists", async () => {
    const mux = new ServeMux().query("/", (c) => c.readJson());
    const call = await start(mux);
    expect((await call("/", { method: "QUERY", json: { a: 1 } })).json).toEqual({ a: 1 });
    expect(await call("/")).toMatchObject({ status: 405, headers: { allow: "OPTIONS, QUERY" } });
    expect(await (await mux.fetch("/", { method: "QUERY", body: "[1]", headers: JSON_BODY })).json()).toEqual([1]);
  });

  test("a subclass keeps its own query, and can still register QUERY", async () => {
    class WithMethod extends ServeMux {
      query(sql) {
        return `ran ${sql}`;
      }
    }
    class WithField extends ServeMux {
      query = (sql) => `ran ${sql}`;
    }
    for (const app of [new WithMethod(), new WithField()]) {
      app.method("QUERY", "/", () => app.query("select"));
      expect((await (await start(app))("/", { method: "QUERY" })).text).toBe("ran select");
    }
  });

  test("a method that Node's parser rejects warns", async () => {
    const warning = once(process, "warning");
    new ServeMux().method("BREW", "/", echo);
    expect((await warning)[0]).toMatchObject({
      code: "ENUMUX_UNKNOWN_METHOD",
      message: expect.stringContaining("BREW"),
    });
  });

  test.each([
    ["invalid_method", (mux) => mux.method("GET /", "/", echo)],
    ["invalid_handler", (mux) => mux.get("/")],
    ["invalid_handler", (mux) => mux.get("/", mark("express style"), echo)],
    ["invalid_handler", (mux) => mux.route("/a")],
    ["invalid_middleware", (mux) => mux.use("/prefix", mark("a"))],
    ["invalid_middleware", (mux) => mux.use((_req, _res, next) => next())],
    ["invalid_mount", (mux) => mux.mount("/a", {})],
    ["invalid_mount", (mux) => mux.mount("/a", new ServeMux().group("/b"))],
    ["invalid_mount", (mux) => mux.mount("/a", mux)],
    ["invalid_option", (mux) => mux.mount("/a", new ServeMux(), { inherits: false })],
    ["invalid_option", () => new ServeMux({ bodylimit: 1 })],
    ["invalid_option", () => new ServeMux({ bodyLimit: "1mb" })],
    ["invalid_option", () => new ServeMux({ trailingSlash: "ignore" })],
    ["invalid_option", () => new ServeMux({ trustProxy: ["10.0.0.0/33"] })],
    ["invalid_pattern", (mux) => mux.group("/:id")],
  ])("%s (%#) leaves the mux as it was", async (code, mistake) => {
    const mux = new ServeMux();
    expect(thrownBy(() => mistake(mux)).code).toBe(code);
    mux.use(mark("only")).get("/", echo);
    expect(mux.routes()).toHaveLength(1);
    expect((await (await start(mux))("/")).headers["x-trail"]).toBe("only");
  });

  test("middleware that gives no handler is rejected", () => {
    const mux = new ServeMux().use(() => {});
    expect(thrownBy(() => mux.get("/", echo)).code).toBe("invalid_middleware");
  });

  test.each([
    (mux) => mux.get("/", echo),
    (mux) => mux.with(mark("a")),
    (mux) => mux.group(""),
    (mux) => mux.route("/a", () => {}),
    (mux) => mux.mount("/a", new ServeMux()),
  ])("use() throws after %s", (make) => {
    const mux = new ServeMux();
    make(mux);
    expect(thrownBy(() => mux.use(mark("late"))).code).toBe("late_middleware");
  });

  test("routes() gives what middleware declared, outermost first", () => {
    const scope = (name) => Object.assign((next) => next, { declares: { scope: name } });
    const child = new ServeMux().use(scope("child"), mark("silent")).get("/a", echo);
    const mux = new ServeMux().use(scope("root")).mount("h.example/c", child);
    expect(mux.routes()).toEqual([
      { method: "GET", host: "h.example", path: "/c/a", declared: [{ scope: "root" }, { scope: "child" }] },
    ]);
  });
});

describe("middleware", () => {
  test("runs in order, and with() and group() leave their parent alone", async () => {
    const mux = new ServeMux();
    expect(mux.use(mark("a"), mark("b"))).toBe(mux);
    mux.with(mark("c")).with(mark("d")).get("/with", echo);
    mux.route("/g", (group) => group.use(mark("e")).get("/", echo));
    mux.get("/plain", echo);
    const call = await start(mux);
    const trails = await Promise.all(
      ["/with", "/g", "/plain"].map(async (path) => (await call(path)).headers["x-trail"]),
    );
    expect(trails).toEqual(["a b c d", "a b e", "a b"]);
  });

  test("is composed once, makes no promise, and can set headers after the handler", async () => {
    let composed = 0;
    const mux = new ServeMux().use((next) => {
      composed++;
      return (c) => {
        const result = next(c.extend({ user: "ann" }));
        c.setHeader("x-result", result);
        return result;
      };
    });
    const call = await start(mux.get("/", (c) => c.user));
    await call("/");
    expect((await call("/")).headers["x-result"]).toBe("ann");
    expect(composed).toBe(1);
  });
});

describe("a mounted mux", () => {
  test("sees its prefixes' params, reports full routes, gains routes later, and can be mounted twice", async () => {
    const repos = new ServeMux().use(mark("repos"));
    const org = new ServeMux().use(mark("org")).mount("/repos", repos);
    const mux = new ServeMux().use(mark("root")).mount("/orgs/{org}", org).mount("/public", repos, { inherit: false });
    repos.get("/{repo}", echo);
    const call = await start(mux);
    expect(await call("/orgs/o/repos/r")).toMatchObject({
      headers: { "x-trail": "root org repos" },
      json: { route: "/orgs/{org}/repos/{repo}", params: { org: "o", repo: "r" } },
    });
    expect(await call("/public/r")).toMatchObject({
      headers: { "x-trail": "repos" },
      json: { route: "/public/{repo}" },
    });
    expect(repos.match("GET", "/r").route).toBe("/{repo}");
  });

  test("keeps a wider catch-all out", async () => {
    const mux = new ServeMux().get("/{page...}", () => "page");
    mux.mount("/api", new ServeMux().post("/a", echo)).mount("m.example", new ServeMux());
    const call = await start(mux);
    const statuses = ["/apix", "/api", "/api/none", "/api/a"].map(async (path) => (await call(path)).status);
    expect(await Promise.all(statuses)).toEqual([200, 404, 404, 405]);
    expect((await call("/x", { headers: { host: "m.example" } })).status).toBe(404);
  });

  test("that conflicts is not mounted at all", () => {
    const mux = new ServeMux().get("/c/b", echo).get("/{page...}", echo);
    const child = new ServeMux().get("/a", echo).get("/b", echo);
    expect(thrownBy(() => mux.mount("/c", child)).code).toBe("duplicate_route");
    child.get("/later", echo);
    expect(mux.routes().map((route) => route.path)).toEqual(["/c/b", "/{page...}"]);
    expect(mux.match("GET", "/c/a").route).toBe("/{page...}");
  });

  test("does not keep a later route that one of its parents rejects", () => {
    const child = new ServeMux();
    const first = new ServeMux().mount("/a", child);
    new ServeMux().mount("/{id}", child);
    expect(thrownBy(() => child.get("/{id}", echo)).code).toBe("duplicate_param");
    expect([child.routes(), first.routes(), first.match("GET", "/a/1")]).toEqual([[], [], undefined]);
  });

  test("cannot hold its own parent", () => {
    const child = new ServeMux();
    const mux = new ServeMux().mount("/a", new ServeMux().mount("/b", child));
    expect(thrownBy(() => child.mount("/c", mux)).code).toBe("invalid_mount");
  });

  test("keeps its own options and inherits the rest", async () => {
    const read = (c) => c.readText();
    const child = new ServeMux({ bodyLimit: 2, overlaps: "leftmost-literal" })
      .post("/a/{x}", read)
      .post("/{y}/b", read);
    const mux = new ServeMux({ onProblem: (problem) => `problem ${problem.status}` })
      .post("/", read)
      .mount("/c", child);
    const call = await start(mux);
    expect((await call("/", { body: "abc" })).text).toBe("abc");
    expect(await call("/c/a/b", { body: "abc" })).toMatchObject({ status: 413, text: "problem 413" });
  });
});

describe("a mounted listener", () => {
  const listener = (req, res, next) => {
    if (req.url === "/pass") next();
    else if (req.url === "/reject") next(new HttpError(409));
    else res.end(`${req.method} ${req.url} ${req.originalUrl}`);
  };
  const site = () =>
    start(
      new ServeMux().use(mark("root")).mount("/t/{id}", listener).mount("/in", new ServeMux().mount("/", listener)),
    );

  test.each([
    ["GET", "/t/1", "/"],
    ["PUT", "/t/1/", "/"],
    ["GET", "/t/1?q=1", "/?q=1"],
    ["OPTIONS", "/%74/a%2Fb/c%20d/e?q=/", "/c%20d/e?q=/"],
    ["GET", "/in", "/"],
    ["GET", "/in/a", "/a"],
  ])("gets %s %s as %s", async (method, path, url) => {
    expect(await (await site())(path, { method })).toMatchObject({
      text: `${method} ${url} ${path}`,
      headers: { "x-trail": "root" },
    });
  });

  test.each([
    ["/inx", 404],
    ["/in/pass", 404],
    ["/in/reject", 409],
    ["/in/..%2Fsecret", 400],
  ])("leaves %s to a %i problem", async (path, status) => {
    expect(await (await site())(path)).toMatchObject({ status, json: { status } });
  });

  test("that is a mux's handler redirects to the whole path", async () => {
    const call = await start(new ServeMux().mount("/in", new ServeMux().get("/a/", echo).handler));
    expect((await call("/in/a?q")).headers.location).toBe("/in/a/?q");
  });
});
