import { defineEnum, EnumCache } from "enumux/enum";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { emptyPostgres } from "../../support/postgres.ts";
import { errorOf, Perm, Status } from "../support.ts";

describe("fallback", () => {
  const field = Status.fallback("closed");

  test("reads an undeclared name or id as its member, and a declared one as itself", () => {
    expect(["archived", 99, 99n, "open", "wip", 1].map(field.parse).join()).toBe(
      "closed,closed,closed,open,in_progress,open",
    );
    expect(field.tryParse("archived")).toBe("closed");
    expect(field.list().parse("open,archived")).toEqual(["open", "closed"]);
    expect(Status.tryParse("archived")).toBeUndefined();
  });

  test("does not stand in for absence, or for a value of the wrong type", () => {
    expect(errorOf(() => field.parse(undefined)).code).toBe("required");
    for (const value of [null, true, 1.5, {}]) expect(errorOf(() => field.parse(value)).code).toBe("invalid_type");
    expect([undefined, "archived"].map(field.default("open").parse)).toEqual(["open", "closed"]);
  });

  test("its JSON Schema takes any string, and gives a name", () => {
    const { input, output } = field["~standard"].jsonSchema;
    const options = { target: "draft-2020-12" };
    expect([input(options), output(options)]).toEqual([{ type: "string" }, { type: "string", enum: Status.names }]);
  });

  test("is checked where it is declared, or for a cache on use", () => {
    for (const declare of [() => Status.fallback("opne"), () => Status.codec("id", { fallback: "opne" })]) {
      expect(errorOf(declare).suggestion).toBe("open");
    }
    expect(errorOf(() => Status.fallback()).code).toBe("invalid_definition");
    const Team = new EnumCache("Team");
    const readers = [Team.fallback("other").parse, Team.codec("name", { fallback: "other" }).fromDb];
    for (const read of readers) expect(errorOf(() => read("x")).message).toBe('"other" is not a Team.');
    Team.set(1, "other");
    expect(readers.map((read) => read("x"))).toEqual(["other", "other"]);
  });
});

describe("a codec with a fallback", () => {
  const byId = Status.codec("id", { fallback: "closed" });
  const byName = Status.codec("name", { fallback: "closed" });

  test("reads what a newer process stored", () => {
    expect([9, 9n, "9", Buffer.from("9"), 1, null].map(byId.fromDb)).toEqual([
      ...Array(4).fill("closed"),
      "open",
      null,
    ]);
    expect(["archived", "wip", null].map(byName.fromDb)).toEqual(["closed", "in_progress", null]);
  });

  test("still refuses a wrong or missing column, and writes only members", () => {
    for (const stored of [undefined, "open", 1.5, {}])
      expect(errorOf(() => byId.fromDb(stored)).code).toBe("invalid_value");
    expect([undefined, 1].map((stored) => errorOf(() => byName.fromDb(stored)).code)).toEqual([
      "required",
      "invalid_type",
    ]);
    for (const { toDb } of [byId, byName]) expect(errorOf(() => toDb("archived")).code).toBe("invalid_value");
  });

  test("a misspelt option throws, and so does a fallback for flags", () => {
    expect(errorOf(() => Status.codec("id", { fallBack: "open" })).message).toContain("Allowed: fallback.");
    expect(errorOf(() => Perm.codec("id", { fallback: "none" })).message).toContain("has no fallback");
  });
});

test("match with `otherwise` takes any string, and some of the arms", () => {
  const match = (value) => Status.match(value, { open: (name) => `arm ${name}`, closed: undefined }, (text) => text);
  const others = ["in_progress", "closed", "wip", "archived", "toString", "__proto__", ""];
  expect(["open", ...others].map(match)).toEqual(["arm open", ...others]);
  expect(errorOf(() => Status.match("open", { open: () => 1 }, "other")).code).toBe("invalid_definition");
  expect(errorOf(() => Status.match("open", { open: 1 }, () => 2)).message).toContain('no arm for "open"');
});

test("tuple is the names, and extensible leaves parsing strict", () => {
  const Open = defineEnum("Open", ["a", "b"], { extensible: true });
  expect([Open.tuple, Open.pick("b").tuple]).toEqual([["a", "b"], ["b"]]);
  expect([Open.tryParse("c"), Open.omit("a").options.extensible]).toEqual([undefined, true]);
});

describe("listCodec", () => {
  const byId = Status.listCodec("id");
  const byName = Status.listCodec("name");

  test("writes an array, and passes null", () => {
    expect([["closed", "open", "open"], [], null].map(byId.toDb)).toEqual([[3, 1, 1], [], null]);
    expect(byName.toDb(["closed"])).toEqual(["closed"]);
    for (const value of ["open", undefined, ["opne"], [null], Array(1)]) errorOf(() => byName.toDb(value));
  });

  test.each([
    [byId, [1, 2n, "3"]],
    [byId, "{1,2,3}"],
    [byId, "[0:2]={1,2,3}"],
    [byName, ["open", "wip", Buffer.from("closed")]],
    [byName, '{open,"wip",closed}'],
    [byName, Buffer.from("{open,in_progress,closed}")],
    [Status.listCodec("name", { fallback: "closed" }), '{open,wip,"on hold"}'],
  ])("reads an array, or the text of one (%#)", ({ fromDb }, stored) => expect(fromDb(stored)).toEqual(Status.names));

  test.each([
    "",
    "open",
    "{open",
    "{open,}",
    "{,open}",
    '{"open}',
    '{"open"x}',
    "{{open},{open}}",
    '["open"]',
    1,
    undefined,
  ])("%j is no array", (stored) => expect(errorOf(() => byName.fromDb(stored)).message).toContain("is not an array"));

  test("a NULL item is no member, even with a fallback", () => {
    const { fromDb } = Status.listCodec("name", { fallback: "closed" });
    for (const stored of ["{open,NULL}", [null]]) expect(errorOf(() => fromDb(stored)).message).toMatch(/^null is not/);
  });

  test("any names come back from the text that Postgres writes", async () => {
    const db = await emptyPostgres();
    const unit = fc.constantFrom("a", "NULL", "null", '"', "\\", ",", "{", "}", " ", "\n", "'", "é", "[1:2]=");
    const name = fc.string({ unit, minLength: 1, maxLength: 3 }).filter((text) => text.trim() !== "");
    for (const names of fc.sample(fc.uniqueArray(name, { maxLength: 6 }), { seed: 1, numRuns: 60 })) {
      const { toDb, fromDb } = defineEnum("Odd", [...names, "z"]).listCodec("name");
      const { rows } = await db.query("SELECT $1::text[]::text AS text", [toDb(names)]);
      expect(fromDb(rows[0].text)).toEqual(names);
    }
  });
});
