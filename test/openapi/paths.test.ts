import { ServeMux } from "enumux";
import { validate } from "enumux/middleware";
import { describe, type OpenApiDocument } from "enumux/openapi";
import { expect, test } from "vitest";
import { documentOf, ok, ref, Status } from "./support.ts";

const operations = ({ paths }: OpenApiDocument) =>
  Object.entries(paths).flatMap(([path, item]) => Object.keys(item).map((method) => `${method} ${path}`));

const named = (summary: string) => describe({ summary });

test("an empty mux has a valid document", async () => {
  expect(await documentOf(new ServeMux())).toStrictEqual({
    openapi: "3.1.0",
    info: { title: "Tickets", version: "1.0.0" },
    paths: {},
    components: { schemas: {} },
  });
});

test("groups and mounts give full paths, with routes that came after the mounting", async () => {
  const [mux, child] = [new ServeMux(), new ServeMux()];
  mux.group("/orgs/{org}").mount("/tickets", child);
  child.get("/", ok).delete("/{id}", ok);
  const document = await documentOf(mux);
  expect(operations(document)).toEqual(["get /orgs/{org}/tickets", "delete /orgs/{org}/tickets/{id}"]);
  expect(document.paths["/orgs/{org}/tickets/{id}"]?.delete?.parameters).toEqual([
    { name: "org", in: "path", required: true, schema: { type: "string" } },
    { name: "id", in: "path", required: true, schema: { type: "string" } },
  ]);
});

test.each([
  ["/{$}", "/"],
  ["/a/{$}", "/a/"],
  ["/files/{rest...}", "/files/{rest}"],
  ["/größe/a b/100%25/a%2Fb", "/gr%C3%B6%C3%9Fe/a%20b/100%25/a%2Fb"],
  ["/%7Bx%7D/v1:run/@me", "/%7Bx%7D/v1:run/@me"],
])("the pattern %s is the path %s", async (pattern, path) => {
  expect(operations(await documentOf(new ServeMux().get(pattern, ok)))).toEqual([`get ${path}`]);
});

test("paths that differ only in their wildcards' names are one, and keep their validators", async () => {
  const mux = new ServeMux().get("/t/{id}", ok);
  mux.with(validate({ params: { status: Status } })).put("/t/{status}", ok);
  const document = await documentOf(mux);
  expect(operations(document)).toEqual(["get /t/{id}", "put /t/{id}"]);
  expect(document.paths["/t/{id}"]?.put?.parameters).toEqual([
    { name: "id", in: "path", required: true, schema: ref("Status") },
  ]);
});

test("{name} takes the place that it would share with {name...}", async () => {
  const mux = new ServeMux();
  mux.with(named("rest")).get("/f/{rest...}", ok).put("/f/{rest...}", ok);
  mux.with(named("one")).get("/f/{name}", ok);
  expect((await documentOf(mux)).paths).toMatchObject({
    "/f/{rest}": {
      get: { summary: "one" },
      put: { summary: "rest", parameters: [{ description: expect.stringContaining("slashes") }] },
    },
  });
});

test("all() stands under the usual methods that have no route of their own, hidden or not", async () => {
  const mux = new ServeMux();
  mux.with(named("all")).all("/x", ok);
  mux.with(named("own")).post("/x", ok);
  mux.with(describe({ hidden: true })).delete("/x", ok);
  const item = (await documentOf(mux)).paths["/x"] ?? {};
  expect(Object.fromEntries(Object.entries(item).map(([method, { summary }]) => [method, summary]))).toEqual({
    get: "all",
    put: "all",
    patch: "all",
    post: "own",
  });
});

test("methods that OpenAPI lacks and mounted listeners are left out", async () => {
  const mux = new ServeMux().method("PURGE", "/cache", ok).connect("/", ok).head("/x", ok);
  mux
    .mount("/legacy", (_, res) => res.end())
    .options("/x", ok)
    .trace("/x", ok);
  expect(operations(await documentOf(mux))).toEqual(["head /x", "options /x", "trace /x"]);
});

function hosted() {
  const mux = new ServeMux();
  mux.with(named("a")).get("a.example/both", ok).get("a.example/any", ok);
  mux.with(named("b")).get("b.example/both", ok).get("b.example/b", ok);
  mux.with(named("any")).get("/any", ok).get("/rest", ok);
  return mux;
}

test("of one path on several hosts, the route with no host is shown, or else the first", async () => {
  const { paths } = await documentOf(hosted());
  expect(paths["/both"]?.get).toMatchObject({ summary: "a", servers: [{ url: "//a.example" }] });
  expect(paths["/b"]?.get).toMatchObject({ summary: "b", servers: [{ url: "//b.example" }] });
  expect(paths["/any"]?.get?.summary).toBe("any");
  expect(paths["/any"]?.get).not.toHaveProperty("servers");
});

test("the host option shows what that host serves", async () => {
  const { paths } = await documentOf(hosted(), { host: "A.example:8080" });
  expect(Object.entries(paths).map(([path, { get }]) => [path, get?.summary, get?.servers])).toEqual([
    ["/both", "a", undefined],
    ["/any", "a", undefined],
    ["/rest", "any", undefined],
  ]);
});

test("one mux on two hosts is one operation with two servers", async () => {
  const child = new ServeMux().use(named("shared")).get("/x", ok);
  const { paths } = await documentOf(new ServeMux().mount("a.example", child).mount("b.example", child));
  expect(paths["/x"]?.get?.servers).toEqual([{ url: "//a.example" }, { url: "//b.example" }]);
});

test("all() with a body is not listed under GET", async () => {
  const mux = new ServeMux().use(validate({ body: { s: Status } })).all("/x", ok);
  expect(operations(await documentOf(mux))).toEqual(["post /x", "put /x", "patch /x", "delete /x"]);
});

test("a QUERY route is left out, since OpenAPI 3.1 has no such operation", async () => {
  const { paths } = await documentOf(new ServeMux().query("/search", ok).query("/tickets", ok).get("/tickets", ok));
  expect(paths).toEqual({ "/tickets": { get: expect.any(Object) } });
});
