import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { defineEnum, defineFlags, EnumCache, EnumRegistry } from "enumux/enum";
import { describe, expect, test } from "vitest";
import { errorOf, numbered, Perm, Status } from "./support.ts";

const Team = new EnumCache("Team").set(1, "sales");

test.each([
  [() => Status.list({ maks: 3 }), 'list: "maks" is not an option. Allowed: min, max, unique, description.'],
  [() => Status.list(3), "list: 3 is not an object of options."],
  [() => Status.list({ min: 1.5 }), "list: min must be a whole number, 0 or more, not 1.5."],
  [() => Status.list({ unique: "no" }), 'list: unique must be true or false, not "no".'],
  [() => Status.list({ min: 2, max: 1 }), "list: min is 2 and max is 1, so no value could pass."],
  [() => Status.codec("constructor"), 'codec: "constructor" is not "id" or "name".'],
  [() => Status.listCodec("key"), 'codec: "key" is not "id" or "name".'],
  [() => Team.setAllIdByName(new Map([["a", 2]])), "Map {...} is not an object of ids by name. For a Map, pass"],
  [() => Team.setAllIdByName([["a", 2]]), "[...] is not an object of ids by name."],
  [() => Team.setAllNameById(new Map([[2, "a"]])), "Map {...} is not an object of names by id."],
  [() => Team.setAllNameById(Promise.resolve({})), "Promise {...} is not an object of names by id."],
  [() => Team.setAllNameById(), "undefined is not an object of names by id."],
  [() => Team.replace(["a"]), 'Team: "a" is not an [id, name] pair or a row.'],
  [() => defineEnum("E", new Set(["a"])), "E: Set {...} is not a list or object of members."],
  [() => defineEnum("E", { a: ["b"] }), "E.a: [...] is not a name, an id or an object of options."],
  [() => defineEnum("E", { a: true }), "E.a: true is not a name, an id or an object of options."],
  [() => defineEnum("E", { a: { labels: "A" } }), "E: labels must be text by locale"],
  [() => defineEnum("E", { a: { description: 5 } }), "E: description must be a string, not 5."],
  [() => defineEnum("E", { a: { toString: 1 } }), 'E: "toString" is not an option.'],
  [() => defineEnum("E", ["a"], { extensible: "false" }), 'E: extensible must be true or false, not "false".'],
  [() => defineEnum("E", ["a"], true), "E: true is not an object of options."],
])("%s throws", (mistake, message) => {
  expect(errorOf(mistake)).toMatchObject({ code: "invalid_definition", message: expect.stringContaining(message) });
  expect(Team.names).toEqual(["sales"]);
});

test("objects from another realm, or with no prototype, are no mistake", () => {
  expect(defineEnum("E", runInNewContext("({ a: { labels: {} } })"), Object.create(null)).names).toEqual(["a"]);
});

test.each([
  [Status, 'enum Status ["open", "in_progress", "closed"]', { kind: "enum", typeName: "Status", names: Status.names }],
  [defineFlags("Wide", { top: 2n ** 63n }), 'flags Wide ["top"]', { kind: "flags", typeName: "Wide", names: ["top"] }],
  [Team, 'cache Team ["sales"]', { kind: "cache", typeName: "Team", names: ["sales"] }],
  [Team.optional(), 'Field {"type":"string","enum":["sales"]}', { type: "string", enum: ["sales"] }],
  [new EnumRegistry().register(Team, Perm), "EnumRegistry [Team, Perm]", { Team: ["sales"], Perm: Perm.names }],
])("console.log and JSON.stringify give something short (%#)", (value, shown, json) => {
  expect([inspect(value), JSON.parse(JSON.stringify(value))]).toEqual([shown, json]);
});

test("console.log cuts a long enum short", () => {
  expect(inspect(defineEnum("Long", numbered(500)))).toMatch(/"member_19", \.\.\. 480 more\]$/);
});

describe("flags whose names would not come back from text", () => {
  const Odd = defineFlags("Odd", ["a", "b", "c", "a|b", "x,y", " z"]);
  const { toDb, fromDb } = Odd.codec("name");

  test.each([[["a|b"]], [["c", "a|b"]], [["c", "x,y"]], [["c", " z"]], [["a", "b"]]])(
    "%j throws before it is stored by name",
    (names) => {
      expect(errorOf(() => toDb(names)).message).toMatch(/cannot be stored by name.*codec\("id"\)/);
      expect(Odd.codec("id").fromDb(Odd.codec("id").toDb(names))).toEqual(names);
    },
  );

  test("their other values are stored, and what is stored still reads", () => {
    expect([fromDb(toDb(["a", "c"])), fromDb(toDb([])), fromDb("x,y")]).toEqual([["a", "c"], [], ["x,y"]]);
  });
});
