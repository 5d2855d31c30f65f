import { runInNewContext } from "node:vm";
import { integer, object, record, variants } from "enumux/fields";
import { expect, test } from "vitest";
import { bundle } from "../schema/bundle.ts";
import { check, faults } from "./support.ts";

/** What a program reports when it runs, bundled for a browser, where there are only the language's globals. */
async function run(source) {
  const seen = [];
  runInNewContext(await bundle(source, "iife"), { report: (...values) => seen.push(...values) });
  return seen;
}

test("the fields run where there is no Node", async () => {
  const seen = await run(`
    import { defineEnum } from "enumux/enum";
    import { boolean, dateTime, file, integer, number, object, record, string, variants } from "enumux/fields";
    const Kind = defineEnum("Kind", ["a", "b"]);
    const form = object({
      at: dateTime(),
      item: variants("kind", Kind, { a: { n: number() }, b: { s: string() } }),
      on: record(Kind, boolean()),
      upload: file().optional(),
    });
    const value = form.parse({ at: "1970-01-01T01:00:00+01:00", item: { kind: "a", n: 1.5 }, on: { b: true } });
    report(typeof process, integer().parse("5"), JSON.stringify(value));`);
  expect(seen).toEqual([
    "undefined",
    5,
    '{"at":"1970-01-01T00:00:00.000Z","item":{"kind":"a","n":1.5},"on":{"b":true}}',
  ]);
});

test("a program pays only for the fields that it imports", async () => {
  const code = await bundle('export { integer } from "enumux/fields";', "esm");
  expect(code).toContain("an integer");
  expect(code).not.toMatch(/RFC 3339|which is the tag/);
});

test("enums and fields from another copy of enumux nest in this one's", async () => {
  const [Kind, name] = await run(`
    import { defineEnum } from "enumux/enum";
    import { object, string } from "enumux/fields";
    report(defineEnum("Kind", ["a", "b"]), object({ name: string() }));`);
  const field = object({
    one: variants("kind", Kind, { a: name, b: {} }),
    all: record(Kind, integer()),
    list: Kind.list(),
  });
  const given = { one: { kind: "a", name: "x" }, all: { b: 1 }, list: ["b"] };
  expect(field.parse(given)).toEqual(given);
  expect(faults(check(field, { one: { kind: "a" }, all: { c: 1 }, list: ["c"] }))).toEqual([
    "one/name required",
    "all/c invalid_value",
    "list/0 invalid_value",
  ]);
});
