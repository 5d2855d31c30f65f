import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { mux } from "../codegen/fixtures/clients/app.js";
import { folders, ROOT } from "../codegen/support.ts";
import { start } from "../support/http.ts";

const folder = folders();
const APP = join(import.meta.dirname, "../codegen/fixtures/clients/app.js");
const HEAD = `import { defineEnum, ServeMux } from "enumux";
  import { string } from "enumux/fields";
  import { describe, docs } from "enumux/openapi";
  const ok = () => "ok";
  const securitySchemes = { token: { type: "http", scheme: "bearer" } };
  const guarded = describe({ security: [{ token: [] }] });\n`;

const run = (source, ...args) => folder({ "app.js": HEAD + source }).run(...args.toSpliced(1, 0, "app.js"));
const documentOf = async (source, ...args) => JSON.parse((await run(source, "openapi", ...args)).stdout);

test("writes the document that docs() serves, and checks the file", async () => {
  const project = folder();
  const write = (...args) => project.run("openapi", APP, "--out", "openapi.json", ...args);
  expect(await write()).toEqual({ status: 0, stdout: "", stderr: "" });
  const served = (await (await start(mux))("/docs/openapi.json")).json;
  expect(JSON.parse(project.read("openapi.json"))).toEqual(served);
  expect(served).toMatchObject({ info: { version: "2.0.0" }, servers: [{ url: "/v2" }] });

  project.write("openapi.json", project.read("openapi.json").replace("in_progress", "wip"));
  expect(await write("--check")).toMatchObject({ status: 1, stderr: expect.stringContaining("out of date") });
});

test("a mux from another installed copy gives the same document and the same client", async () => {
  const project = folder({ "package.json": '{ "type": "module" }' });
  for (const part of ["package.json", "dist"]) {
    cpSync(join(ROOT, part), project.path(`node_modules/enumux/${part}`), {
      recursive: true,
      filter: (path) => !/\.d\.ts$|[\\/]codegen$/.test(path),
    });
  }
  symlinkSync(join(ROOT, "node_modules"), project.path("node_modules/enumux/node_modules"), "junction");
  cpSync(APP, project.path("app.js"));
  for (const command of ["openapi", "client"]) {
    const [theirs, ours] = await Promise.all([project.run(command, "app.js"), project.run(command, APP)]);
    expect(theirs).toEqual({ ...ours, status: 0 });
  }
});

describe("of several muxes", () => {
  const NESTED = `export const admin = new ServeMux().get("/users", ok);
    export const app = new ServeMux().get("/health", ok).mount("/admin", admin);`;
  const APART = 'export const a = new ServeMux().get("/a", ok), b = new ServeMux().get("/b", ok);';

  test("the one that holds the others is used", async () => {
    const { info, paths } = await documentOf(NESTED);
    expect([info, Object.keys(paths)]).toEqual([{ title: "API", version: "0.0.0" }, ["/health", "/admin/users"]]);
  });

  test("the one that docs() is about is used, and that is said", async () => {
    const { stdout, stderr } = await run(
      `${NESTED} app.mount("/docs", docs(admin, { title: "A", version: "1" }));`,
      "openapi",
    );
    expect([Object.keys(JSON.parse(stdout).paths), stderr]).toEqual([
      ["/users"],
      expect.stringContaining('"admin" is used'),
    ]);
  });

  test("none is guessed, and --mux names one", async () => {
    expect(await run(APART, "client")).toMatchObject({ status: 1, stderr: expect.stringMatching(/"a", "b".*--mux/) });
    expect(Object.keys((await documentOf(APART, "--mux", "b")).paths)).toEqual(["/b"]);
  });
});

test("the docs() of a mounted mux lend their title and schemes, but not their servers", async () => {
  const document = await documentOf(`const api = new ServeMux().use(guarded).get("/a", ok);
    api.mount("/docs", docs(api, { title: "A", version: "1", servers: [{ url: "/v1" }], securitySchemes }));
    export default new ServeMux().mount("/v1", api);`);
  expect(document).toMatchObject({ info: { title: "A" }, paths: { "/v1/a": {} }, components: { securitySchemes: {} } });
  expect(document).not.toHaveProperty("servers");
});

test("with no docs(), openapi asks for the options that it lacks, and client needs none", async () => {
  const source = 'export const mux = new ServeMux().use(guarded).get("/a", ok);';
  const [document, client] = await Promise.all([run(source, "openapi"), run(source, "client")]);
  expect(document).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^enumux: app.js: .*"token".*openapiOptions\.\n$/),
  });
  expect(client).toMatchObject({ status: 0, stderr: "" });
});

test("the client follows the form of problems that openapiOptions states", async () => {
  const { stdout } = await run(
    `export const mux = new ServeMux().use(describe({ responses: { 404: null } })).get("/a", ok);
    export const openapiOptions = { title: "A", version: "1", problem: { body: { message: string() } } };`,
    "client",
  );
  expect(stdout).toContain("export type Problem = {\n  message: string;\n};");
  expect(stdout).toContain('"application/json": Problem;');
});
