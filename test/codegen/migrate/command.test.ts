import { exportEnums, lockEnums, migrateEnums } from "enumux/codegen";
import { defineEnum, defineFlags } from "enumux/enum";
import { expect, test } from "vitest";
import { errorOf, folders } from "../support.ts";

const folder = folders();
const MEMBERS = { open: 1, done: { id: 3, aliases: ["closed"] } };
const Status = defineEnum("Status", MEMBERS);
const MODULE = `import { defineEnum } from "enumux/enum";
  export const Status = defineEnum("Status", ${JSON.stringify(MEMBERS)});`;

test("migrate writes what the function gives, and --check holds the file to it", async () => {
  const project = folder({ "e.js": MODULE });
  const run = (...flags) => project.run("migrate", "e.js", "--format", "postgres", "--out", "m.sql", ...flags);
  expect(await run("--rename")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(project.read("m.sql")).toBe(migrateEnums([Status], "postgres", { rename: true }));
  expect(await run("--check")).toMatchObject({ status: 1, stderr: expect.stringContaining("out of date") });
});

test("export takes --lock and --package, and never writes over the lock file", async () => {
  const project = folder({ "e.js": MODULE, "l.json": lockEnums([defineEnum("Status", ["open", "wip", "closed"])]) });
  const run = (...flags) => project.run("export", "e.js", "--format", "proto", "--lock", "l.json", ...flags);
  expect((await run("--package", "shop.v1")).stdout).toMatch(/^package shop\.v1;.*reserved 2;/ms);
  expect(await run("--out", "l.json")).toMatchObject({ status: 2, stderr: expect.stringContaining("overwrite") });
});

test.each([
  ["graphql", [Status], {}, "invalid_option", /postgres, sqlite/],
  ["postgres", [Status], { renmae: true }, "invalid_option", /Unknown option "renmae"/],
  ["postgres", [Status], { rename: "no" }, "invalid_option", /must be true or false/],
  ["postgres", [], {}, "invalid_module", /no enum/],
  ["postgres", [defineEnum("interval", ["day"])], {}, "unsupported_export", /built-in type interval/],
  ["postgres", [defineEnum("E", ["é".repeat(32)])], {}, "unsupported_export", /63 bytes/],
  ["postgres", [defineEnum("E", ["a\0"])], {}, "unsupported_export", /NUL/],
  ["sqlite", [defineFlags("E", { a: 2n ** 64n })], {}, "unsupported_export", /64/],
  ["sqlite", [defineEnum("E", ["a"]), defineEnum("e", ["a"])], {}, "unsupported_export", /"E" and "e"/],
  ["sqlite", [defineEnum("enumux_new", ["a"])], {}, "unsupported_export", /for itself/],
])("rejects a migration for %s that cannot be written (%#)", (format, enums, options, code, message) => {
  const error = errorOf(() => migrateEnums(enums, format, options));
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test("migrate takes --lock and --name, and export takes --name", async () => {
  const lock = lockEnums([defineEnum("Status", ["open", "wip", "closed"])]);
  const project = folder({ "e.js": `${MODULE} export const Size = defineEnum("Size", ["s"]);`, "l.json": lock });
  const run = (command, ...flags) =>
    project.run(command, "e.js", "--format=postgres", "--name", "Status=shop.status", "--name", "Size=a=b", ...flags);
  const enums = [Status, defineEnum("Size", ["s"])];
  const names = { Status: "shop.status", Size: "a=b" };
  expect((await run("migrate", "--lock", "l.json")).stdout).toBe(migrateEnums(enums, "postgres", { names, lock }));
  expect((await run("export")).stdout).toMatch(/CREATE TYPE "a=b" AS.*CREATE TYPE "shop"."status" AS/s);
});

test.each([
  [["--name", "Status"], 2, /--name takes ENUM=TYPE/],
  [["--name", "Status=a", "--name", "Status=b"], 2, /twice for "Status"/],
  [["--lock", "none.json"], 1, /none\.json: .*no such file/],
  [["--lock", "e.js"], 1, /e\.js.*not valid JSON/],
])("migrate rejects %j", async (flags, status, message) => {
  const result = await folder({ "e.js": MODULE }).run("migrate", "e.js", "--format", "postgres", ...flags);
  expect(result).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
});

test.each([
  ["shop.Status", '"shop"."Status"'],
  ['shop."Status"', '"shop"."Status"'],
  ['"a.b"."say ""hi"""', '"a.b"."say ""hi"""'],
  ['a"; b', '"a""; b"'],
  ["shop.interval", '"shop"."interval"'],
])("the name %s is the type %s", (name, type) => {
  expect(exportEnums([Status], "postgres", { names: { Status: name } })).toContain(`CREATE TYPE ${type} AS`);
});

test.each([
  [{ Stauts: "status" }, "invalid_option", /"Stauts", but there is no such enum.*"Size", "Status"/],
  [{ Status: "db.shop.status" }, "invalid_option", /TYPE or SCHEMA.TYPE/],
  [{ Status: "shop." }, "invalid_option", /TYPE or SCHEMA.TYPE/],
  [{ Status: '"shop.status' }, "invalid_option", /TYPE or SCHEMA.TYPE/],
  [{ Status: "" }, "invalid_option", /TYPE or SCHEMA.TYPE/],
  [{ Status: 1 }, "invalid_option", /an object of strings/],
  [new Map([["Status", "status"]]), "invalid_option", /an object of strings/],
  [{ Status: "Size" }, "unsupported_export", /"Size" and "Status" are both/],
  [{ Status: "interval" }, "unsupported_export", /built-in type interval/],
  [{ Status: `${"s".repeat(64)}.status` }, "unsupported_export", /63 bytes/],
  [{ Status: "a\0" }, "unsupported_export", /NUL/],
])("the names %j are rejected", (names, code, message) => {
  for (const write of [migrateEnums, exportEnums]) {
    const error = errorOf(() => write([Status, defineEnum("Size", ["s"])], "postgres", { names }));
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  }
});

test.each([
  [migrateEnums, { names: { Status: "status" } }],
  [migrateEnums, { lock: lockEnums([Status]) }],
  [exportEnums, { names: { Status: "status" } }],
])("PostgreSQL's options are rejected for SQLite (%#)", (write, options) => {
  expect(errorOf(() => write([Status], "sqlite", options)).message).toContain("for the postgres format");
});

test("a long name in a message is cut between characters", () => {
  const { message } = errorOf(() => migrateEnums([defineEnum("E", [`a${"🙂".repeat(60)}`])], "postgres"));
  expect(message).toContain(`"a${"🙂".repeat(39)}..."`);
});
