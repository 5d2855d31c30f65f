import { cpSync, existsSync, lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generate } from "enumux/codegen";
import { describe, expect, test } from "vitest";
import { BIN, evaluate, folders, node, ROOT } from "../codegen/support.ts";

const folder = folders();
const outsideFolder = folders(tmpdir());
const TABLE = "id,name\n1,open\n2,closed\n";
const IMPORT = 'import { defineEnum, EnumRegistry } from "enumux/enum";\n';
const moduleOf = (members: unknown) =>
  `${IMPORT}export const Status = defineEnum("Status", ${JSON.stringify(members)});`;
const STACK_FRAME = /^\s+at /m;

describe("conventions", () => {
  test.each(["", "generate", "export", "lock", "check", "routes"])("%s --help has examples", async (name) => {
    const { status, stdout, stderr } = await folder().run(...(name ? [name] : []), "--help");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toContain(`Examples:\n  enumux ${name}`);
  });

  test("--version is the package's", async () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    expect(await folder().run("--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  });

  test.each([
    ["", /Name a command/],
    ["generat", /Did you mean "generate"/],
    ["generate", /takes one FILE/],
    ["generate s.csv --ot x", /Did you mean "--out"/],
    ["generate s.csv --out", /argument missing/],
    ["generate s.csv --type A --type B", /twice/],
    ["generate s.csv --check", /needs --out/],
    ["generate s.csv --out ./s.csv", /overwrite the input/],
    ["generate s.csv --label-column de", /LOCALE=COLUMN/],
    ["export e.js", /needs --format/],
  ])("a wrong call exits 2: %s", async (line, message) => {
    const { status, stdout, stderr } = await folder({ "s.csv": TABLE }).run(...line.split(" ").filter(Boolean));
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(STACK_FRAME);
  });

  test.each([
    ["generate none.csv", /none\.csv: .*no such file/],
    ["generate s.xlsx", /as CSV/],
    ["generate s.csv --out s.csv/x.ts", /x\.ts: .*not a folder/],
    ["lock none.js", /none\.js: .*no such file/],
    ["lock s.csv", /not a JavaScript or TypeScript module/],
  ])("bad input exits 1: %s", async (line, message) => {
    const { status, stderr } = await folder({ "s.csv": TABLE }).run(...line.split(" "));
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(STACK_FRAME);
  });
});

describe("generate", () => {
  test("prints the source alone, and warnings on standard error", async () => {
    const project = folder({ "status.csv": "name,notes\nopen,x" });
    expect(await project.run("generate", "status.csv")).toEqual({
      status: 0,
      stdout: generate(project.path("status.csv")),
      stderr: 'enumux: warning: status.csv:1: Columns not used: "notes".\n',
    });
  });

  test("passes on the naming flags", async () => {
    const project = folder({ "e.ts": "export enum E { CanRead = 1,\nB = 2, // bee\n}" });
    const flags = "--trim-prefix Can --transform upper --add-prefix x_ --line-comment --flags --ignore-case";
    const { E } = evaluate((await project.run("generate", "e.ts", ...flags.split(" "))).stdout);
    expect(E?.parse("X_read|BEE")).toEqual(["x_READ", "bee"]);
  });

  test("writes --out, checks it, and leaves it alone on a failure", async () => {
    const project = folder({ "status.csv": TABLE });
    const run = (...more: string[]) => project.run("generate", "status.csv", "--out", "src/status.ts", ...more);
    expect(await run("--check")).toMatchObject({ status: 1, stderr: expect.stringContaining("missing") });
    expect(await run()).toEqual({ status: 0, stdout: "", stderr: "" });
    const checkedOut = project.read("src/status.ts").replaceAll("\n", "\r\n");
    project.write("src/status.ts", checkedOut);
    expect((await run("--check")).status).toBe(0);

    project.write("status.csv", `${TABLE}3,parked\n`);
    expect(await run("--check")).toMatchObject({ status: 1, stderr: expect.stringContaining("out of date") });
    project.write("status.csv", `${TABLE}x,parked\n`);
    expect(await run()).toMatchObject({ status: 1, stderr: expect.stringMatching(/^enumux: status\.csv:4: .*\n$/) });
    expect([readdirSync(project.path("src")), project.read("src/status.ts")]).toEqual([["status.ts"], checkedOut]);
  });

  test("writes through a link", async () => {
    const project = folder({ "status.csv": TABLE, "real.ts": "" });
    symlinkSync("real.ts", project.path("link.ts"));
    await project.run("generate", "status.csv", "-o", "link.ts");
    expect(lstatSync(project.path("link.ts")).isSymbolicLink()).toBe(true);
    expect(project.read("real.ts")).toContain('"open"');
  });

  test("gives the examples' files by the commands in their README", async () => {
    const examples = join(ROOT, "examples/codegen");
    const calls = readFileSync(join(examples, "README.md"), "utf8").match(/(?<=^npx enumux )generate .*/gm) ?? [];
    expect(calls.length).toBe(readdirSync(examples).filter((name) => name.endsWith(".generated.ts")).length);
    for (const call of calls) {
      const run = await node([BIN, ...call.split(" "), "--check"], examples);
      expect(run).toEqual({ status: 0, stdout: "", stderr: "" });
    }
  });
});

test("lock and check guard a module from one change to the next", async () => {
  const project = folder({ "enums.js": moduleOf(["open", "closed"]) });
  const check = () => project.run("check", "enums.js");
  expect(await check()).toMatchObject({ status: 1, stderr: expect.stringContaining("enumux lock") });
  expect((await project.run("lock", "enums.js")).status).toBe(0);
  const lock = Buffer.from(`\ufeff${project.read("enums.lock.json").replaceAll("\n", "\r\n")}`, "utf16le");
  project.write("enums.lock.json", lock);
  expect(await check()).toMatchObject({ status: 0, stderr: "" });

  project.write("enums.js", moduleOf(["open", "closed", "parked"]));
  expect(await check()).toMatchObject({ status: 0, stderr: expect.stringContaining("not locked yet") });

  project.write("enums.js", moduleOf(["closed", "open"]));
  const rejected = { status: 1, stderr: expect.stringMatching(/"open" moved from id 1 to 2.*--accept-breaking/s) };
  expect(await check()).toMatchObject(rejected);
  expect(await project.run("lock", "enums.js")).toMatchObject(rejected);
  expect(readFileSync(project.path("enums.lock.json"))).toEqual(lock);
  expect((await project.run("lock", "enums.js", "--accept-breaking")).stdout).toContain("Accepted: Status");
  expect((await check()).status).toBe(0);
});

test("lock takes --file, and never writes over one that it cannot read", async () => {
  const project = folder({ "enums.js": moduleOf(["open"]), "db/ids.json": '{\n"version": 1,,\n}' });
  const { status, stderr } = await project.run("lock", "enums.js", "--file", "db/ids.json", "--accept-breaking");
  expect([status, stderr]).toEqual([1, expect.stringContaining("db/ids.json:2: ")]);
  expect([project.read("db/ids.json"), existsSync(project.path("enums.lock.json"))]).toEqual([
    '{\n"version": 1,,\n}',
    false,
  ]);
});

describe("a module", () => {
  const TYPED = `${IMPORT}import { Level } from "./level.js"; export const Status = defineEnum("Status", Level);`;
  const exportFrom = (name: string, source: string) =>
    folder({ [name]: source, "level.ts": "export enum Level { open }" }).run("export", name, "--format", "graphql");

  test.each([
    ["registry.mjs", `${IMPORT}const r = new EnumRegistry(); r.define("Status", ["open"]); export default r;`],
    ["common.cjs", 'module.exports = { all: { Status: require("enumux/enum").defineEnum("Status", ["open"]) } };'],
    ["typed.ts", TYPED],
    ["typed.cts", TYPED],
    ["with #odd name.js", `${moduleOf(["open"])} export const Open = Status.pick("open"), field = Status.list();`],
    ["strict.js", `${moduleOf(["open"])} export const env = new Proxy({ a: 1 }, { get() { throw new Error(); } });`],
    ["busy.js", `${moduleOf(["open"])} console.log("listening"); setInterval(() => {}, 1000);`],
  ])("loads from %s", async (name, source) => {
    const { status, stdout } = await exportFrom(name, source);
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/^# Code generated.*\n\nenum Status \{\n {2}open\n\}\n$/),
    ]);
  });

  test("that is large is piped whole", async () => {
    const { stdout } = await exportFrom("large.js", moduleOf(Array.from({ length: 50_000 }, (_, i) => `m${i}`)));
    expect(stdout.endsWith("  m49999\n}\n")).toBe(true);
  });

  test.each([
    ["repeats.js", moduleOf(["a", "a"]), /repeats\.js:2: .*stands for both/],
    ["throws.ts", "type A = 1;\n\nthrow new Error('no database');", /throws\.ts:3: .*no database/],
    ["syntax.js", "\nexport const = 1;", /syntax\.js:2: /],
    ["syntax.ts", "\nexport const = 1;", /syntax\.ts:2/],
    ["imports.js", 'import "./gone.js";', /imports\.js: .*gone\.js/],
    [
      "later.js",
      "setTimeout(() => { throw new Error('port taken'); });\nawait new Promise(() => {});",
      /later\.js:1: .*port taken/,
    ],
    ["exits.js", "process.exit(0);", /ended the process/],
    ["none.js", "export const a = 1;", /exports no enums/],
  ])("that is broken exits 1 with no stack trace: %s", async (name, source, message) => {
    const { status, stdout, stderr } = await exportFrom(name, source);
    expect([status, stdout, stderr]).toEqual([1, "", expect.stringMatching(message)]);
    expect(stderr).not.toMatch(STACK_FRAME);
  });
});

describe("routes", () => {
  const APP = `import { ServeMux } from "enumux";
    const admin = new ServeMux();
    admin.delete("/users/{id}", () => {});
    export const app = new ServeMux();
    app.post("/tickets", () => {});
    app.get("/tickets", () => {});
    app.get("api.example/health", () => {});
    app.mount("/admin", admin);`;
  const ROUTES = "DELETE  /admin/users/{id}\nGET     /tickets\nPOST    /tickets\nGET     api.example/health\n";

  test("prints the table of a mux that is being served", async () => {
    const source = `${APP} import { serve } from "enumux"; await serve(app, { port: 0 }); export default app;`;
    expect(await folder({ "app.js": source }).run("routes", "app.js")).toMatchObject({ status: 0, stdout: ROUTES });
  });

  test("names each of several", async () => {
    const { stdout } = await folder({ "app.js": `${APP} export { admin };` }).run("routes", "app.js");
    expect(stdout).toBe(`admin:\nDELETE  /users/{id}\n\napp:\n${ROUTES}`);
  });

  test("says when there is none", async () => {
    const run = await folder({ "app.js": moduleOf(["open"]) }).run("routes", "app.js");
    expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining("no ServeMux") });
  });
});

test("a copy with no optional peers reads tables and other copies' enums, and says what to install", async () => {
  const project = outsideFolder({ "status.csv": TABLE, "level.ts": "export enum Level { A }" });
  for (const part of ["package.json", "dist/src/cli", "dist/src/codegen", "dist/src/encoding", "dist/src/schema"]) {
    cpSync(join(ROOT, part), project.path(`node_modules/enumux/${part}`), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules/papaparse"), project.path("node_modules/papaparse"), "junction");
  const run = (...args: string[]) => node(["node_modules/enumux/dist/src/cli/bin.js", ...args], project.dir);

  expect((await run("generate", "status.csv")).status).toBe(0);
  expect((await run("lock", folder({ "enums.js": moduleOf(["open"]) }).path("enums.js"))).status).toBe(0);
  const install = (name: string) => ({ status: 1, stderr: expect.stringContaining(`npm install --save-dev ${name}`) });
  expect(await run("generate", "level.ts")).toMatchObject(install("@babel/parser@7"));
  expect(await run("lock", "level.ts")).toMatchObject(install("tsx"));

  // Newer releases of Node run some TypeScript by themselves.
  project.write("plain.mts", moduleOf(["open"]));
  project.write("packages/short.mts", 'export * from "../plain";');
  project.write("types.mts", 'import { Infer } from "enumux/enum";');
  const exported = (file: string) => run("export", file, "--format", "graphql");
  expect(await exported("plain.mts")).toMatchObject(process.features.typescript ? { status: 0 } : install("tsx"));
  expect(await exported("packages/short.mts")).toMatchObject(install("tsx"));
  expect(await exported("types.mts")).toMatchObject(install("tsx"));
  expect((await run("generate", "status.csv", "--out", "-")).stdout).toContain("defineEnum");
});
