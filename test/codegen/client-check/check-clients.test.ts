import { join } from "node:path";
import { defineEnum } from "enumux";
import { checkEnums, lockEnums } from "enumux/codegen";
import { openapi } from "enumux/openapi";
import { beforeAll, describe, expect, test } from "vitest";
import { CHANGES, service } from "../fixtures/clients/changes.js";
import { folders } from "../support.ts";

const folder = folders();
const MODULE = join(import.meta.dirname, "../fixtures/clients/changes.js");
const SMALL = 'import { ServeMux } from "enumux"; export const mux = new ServeMux().post("/0", () => {});';
const documentOf = (version) => JSON.stringify(openapi(service(version), { title: "T", version: "1" }), null, 2);
const check = (document, module = MODULE, ...flags) =>
  folder({ "old.json": document, "small.js": SMALL }).run("check", module, "--clients", "old.json", ...flags);

describe("old clients and a new server, under --enums-only", () => {
  let run;
  beforeAll(async () => {
    run = await check(documentOf(1), MODULE, "--enums-only");
  });

  test.each(CHANGES.map(([what, , , found], i) => [what, i, found]))("%s", (_, i, found) => {
    const operation = new RegExp(`POST /${i}(/\\{\\w+\\})*, `);
    const lines = run.stderr.split("\n").filter((line) => line.startsWith("  ") && operation.test(line));
    expect(lines.map((line) => line.replace(operation, "").trim())).toEqual(found);
  });

  test("get the same lines from the check of the whole contract", async () => {
    const { breaking } = JSON.parse((await check(documentOf(1), MODULE, "--format", "json")).stdout);
    const lines = breaking.map(({ code, message }) => `${code}: ${message}`);
    const released = /^(answer_widened|request_narrowed)/;
    expect(lines.filter((line) => released.test(line))).toEqual(run.stderr.match(/(?<=^ {2}).*/gm));
  });

  test("fail the check, which says what to do and what it could not compare", () => {
    expect([run.status, run.stdout]).toEqual([1, ""]);
    expect(run.stderr).toMatch(/old\.json: \d+ breaking changes:.*extensible: true.*as an alias/s);
    expect(run.stderr.match(/(?<=warning: POST \/\d+,? ).*/g)).toEqual([
      "is in old.json, and the mux does not document it.",
      expect.stringMatching(/^query "unfilled": not compared, since the cache "E\d+" is empty/),
      "response: not compared, since the mux declares no shape for it.",
      "200 body.any: not compared, since the mux declares no shape for it.",
      'query "dropped": not compared, since the mux does not read it.',
    ]);
  });
});

test("a mux passes against its own document, saved as PowerShell saves it", async () => {
  const saved = Buffer.from(`\ufeff${documentOf(2).replaceAll("\n", "\r\n")}`, "utf16le");
  expect(await check(saved)).toMatchObject({ status: 0, stdout: "No breaking changes.\n" });
});

test("a document from another tool is read: OpenAPI 3.0, shared parameters and responses by reference", async () => {
  const names = { type: "string", nullable: true, enum: ["a", "z", null] };
  const document = {
    openapi: "3.0.3",
    paths: {
      "/0": { post: { responses: { "2XX": { $ref: "#/components/responses/a~1b%20c" } } } },
      "/4": { parameters: [{ $ref: "#/components/parameters/status" }], post: { responses: {} } },
    },
    components: {
      parameters: { status: { in: "query", name: "status", schema: names } },
      responses: { "a/b c": { content: { "application/json": { schema: { properties: { status: names } } } } } },
    },
  };
  expect((await check(JSON.stringify(document), MODULE, "--enums-only")).stderr.match(/(?<=^ {2}).*/gm)).toEqual([
    'answer_widened: POST /0, 200 body.status: can now hold "b", "c".',
    'request_narrowed: POST /4, query "status": no longer takes "z".',
  ]);
});

describe("the command's output", () => {
  const service = (query, shape) => `import { ServeMux } from "enumux";
    import { integer, string } from "enumux/fields";
    import { responds, validate } from "enumux/middleware";
    export const mux = new ServeMux();
    mux.with(validate({ query: ${query} }), responds({ 200: ${shape} })).get("/a", () => {});`;
  const project = folder({
    "old.js": service("{ q: string() }", "{ id: integer({ max: 9 }) }"),
    "breaks.js": service("{}", "{}"),
    "unread.js": service("{}", "{ id: integer({ max: 9 }) }"),
    "wider.js": service("{ q: string() }", "{ id: integer() }"),
  });
  const run = (module, ...flags) => project.run("check", module, "--clients", "old.json", ...flags);
  const UNREAD = 'GET /a, query "q": not compared, since the mux does not read it.';
  beforeAll(() => project.run("openapi", "old.js", "--out", "old.json"));

  test("names each breaking change, and says what to do", async () => {
    expect(await run("breaks.js")).toEqual({
      status: 1,
      stdout: "",
      stderr: `enumux: warning: ${UNREAD}
enumux: old.json: 1 breaking change:
  field_removed: GET /a, 200 body.id: is gone.
For field_removed: keep sending it until no client reads it.
`,
    });
  });

  test.each([
    [
      "unread.js",
      "Nothing that was compared breaks a client, but 1 place could not be compared. See the warnings above.\n",
    ],
    ["wider.js", "No breaking changes, but see the 1 warning above.\n"],
  ])("gives no all-clear after a warning: %s", async (module, stdout) => {
    expect(await run(module)).toEqual({
      status: 0,
      stdout,
      stderr: expect.stringMatching(/^enumux: warning: GET \/a, /),
    });
  });

  test("leaves out all but enums under --enums-only", async () => {
    expect(await run("breaks.js", "--enums-only")).toEqual({ status: 0, stdout: "No breaking changes.\n", stderr: "" });
  });

  test("is data under --format json, with the same exit status", async () => {
    const [failed, passed] = [await run("breaks.js", "--format", "json"), await run("old.js", "--format", "json")];
    expect([failed.status, failed.stderr, passed.status]).toEqual([1, "", 0]);
    expect(JSON.parse(passed.stdout)).toEqual({ breaking: [], warnings: [] });
    expect(JSON.parse(failed.stdout)).toEqual({
      breaking: [
        { code: "field_removed", operation: "GET /a", place: "200 body.id", message: "GET /a, 200 body.id: is gone." },
      ],
      warnings: [{ code: "not_compared", operation: "GET /a", place: 'query "q"', message: UNREAD }],
    });
  });

  test.each([
    [["--clients", "old.json", "--format", "yaml"], /--format is "text" or "json", not "yaml"/],
    [["--enums-only"], /--enums-only needs --clients/],
  ])("rejects %j as a wrong call", async (flags, message) => {
    expect(await project.run("check", "old.js", ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

/** A document whose one body is the first of these schemas, each of which refers to the next. */
function chained(length, link) {
  const schemas = [...Array.from({ length }, (_, i) => link({ $ref: `#/schemas/${i + 1}` })), {}];
  const requestBody = { content: { "application/json": { schema: schemas[0] } } };
  return JSON.stringify({
    openapi: "3.1.0",
    paths: { "/0": { post: { requestBody } }, "/gone": { post: { requestBody } } },
    schemas,
  });
}

test.each([
  ["a long chain of references", chained(5000, (next) => next), /more than 500 levels/],
  ["a deep list", chained(5000, (items) => ({ type: "array", items })), /more than 500 levels/],
  ["a schema that doubles", chained(40, (next) => ({ allOf: [next, next] })), /more than 100000 parts/],
  ["YAML", "openapi: 3.1.0\npaths: {}", /old\.json.*: This is YAML/],
  ["a merge conflict", "{\n<<<<<<< HEAD\n}", /old\.json:2: This is not valid JSON/],
  ["a lock file", '{ "version": 1, "enums": {} }', /not an OpenAPI 3 document/],
  ["another service's", '{ "openapi": "3.1.0", "paths": { "/v1/0": { "post": {} } } }', /no operation in common/],
  [
    "a broken reference",
    '{ "openapi": "3.1.0", "paths": { "/0": { "$ref": "other.json" } } }',
    /"other.json" leads to/,
  ],
])("%s is rejected, and does not pass", async (_, document, message) => {
  expect(await check(document, "small.js")).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
});

test("check passes a rename, and says what else must follow; so does lock", async () => {
  const module =
    'import { defineEnum } from "enumux/enum"; export const S = defineEnum("Status", { fresh: { id: 1, aliases: ["open"] }, done: 2 }, { ignoreCase: true });';
  const lock = {
    version: 1,
    enums: {
      Status: {
        kind: "enum",
        members: [
          { id: 1, name: "open" },
          { id: 2, name: "Done" },
        ],
      },
    },
  };
  const project = folder({ "enums.js": module, "enums.lock.json": JSON.stringify(lock) });
  const note =
    /Status: "open" is renamed to "fresh"\.\n[^\n]*Only ignoreCase still reads "Done": make it an alias.*enumux migrate.*check --clients.*changing-an-enum\.md/s;
  for (const command of ["check", "lock"]) {
    expect(await project.run(command, "enums.js")).toMatchObject({ status: 0, stdout: expect.stringMatching(note) });
  }
  expect((await project.run("check", "enums.js")).stdout).toBe("No breaking changes.\n");
});

test("a change of case with no alias passes under ignoreCase, and only there", () => {
  const lock = lockEnums([defineEnum("Status", ["Open"])]);
  const codes = (options) => checkEnums([defineEnum("Status", ["open"], options)], lock).map(({ code }) => code);
  expect([codes({ ignoreCase: true }), codes()]).toEqual([[], ["id_reused"]]);
});
