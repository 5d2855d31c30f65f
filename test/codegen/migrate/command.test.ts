import { lockEnums, migrateEnums } from "enumux/codegen";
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
