import { defineEnum } from "enumux/enum";
import { describe, expect, test } from "vitest";
import { errorOf, Status } from "./support.ts";

describe("absence", () => {
  test("optional takes nothing and blank text, but not null", () => {
    const { parse } = Status.optional();
    expect([undefined, "", "wip"].map(parse)).toEqual([undefined, undefined, "in_progress"]);
    expect(errorOf(() => parse(null)).code).toBe("invalid_type");
    expect(errorOf(() => parse("junk")).code).toBe("invalid_value");
  });

  test("nullable takes null, but not nothing", () => {
    expect(Status.nullable().parse(null)).toBeNull();
    expect(Status.nullable().tryParse(null)).toBeNull();
    expect(errorOf(() => Status.nullable().parse(undefined)).code).toBe("required");
  });

  test("a default stands in for nothing, never for a bad value", () => {
    const { parse, tryParse } = Status.default("open");
    expect([undefined, "", "closed"].map(parse)).toEqual(["open", "open", "closed"]);
    expect([undefined, null, "junk", 0, false].map(tryParse)).toEqual([
      "open",
      undefined,
      undefined,
      undefined,
      undefined,
    ]);
  });

  test("a default is checked where it is declared", () => {
    expect(errorOf(() => Status.default("opne" as never)).suggestion).toBe("open");
    expect(errorOf(() => Status.list({ min: 1 }).default([])).code).toBe("too_few");
  });

  test("they chain in any order, and leave the enum as it was", () => {
    for (const field of [Status.nullable().default("open"), Status.default("open").optional().nullable()]) {
      expect([undefined, null].map(field.parse)).toEqual(["open", null]);
    }
    expect(Status.nullable().default(null).parse(undefined)).toBeNull();
    expect(errorOf(() => Status.parse(undefined)).code).toBe("required");
  });
});

describe("a list", () => {
  test.each([
    ["open", ["open"]],
    ["open,wip", ["open", "in_progress"]],
    [" open , closed,", ["open", "closed"]],
    [
      ["closed", "open,open"],
      ["closed", "open", "open"],
    ],
    ["", []],
    [[], []],
  ])("parses %j", (value, expected) => expect(Status.list().parse(value)).toEqual(expected));

  test("keeps a name that holds a comma whole", () => {
    const Country = defineEnum("Country", ["Korea, Republic of", "Peru"]);
    expect(Country.list().parse(["Korea, Republic of", "Peru"])).toEqual(Country.names);
  });

  test("takes ids if the enum does", () => {
    const Post = defineEnum("Post", { draft: 0, live: 1 }, { acceptIds: true });
    expect([0, "1,0", [0]].map(Post.list().parse)).toEqual([["draft"], ["live", "draft"], ["draft"]]);
  });

  test("says where the bad item is", () => {
    expect(errorOf(() => Status.list().parse("open,clsoed"))).toMatchObject({ path: [1], suggestion: "closed" });
    expect(
      errorOf(() =>
        Status.list()
          .list()
          .parse([["open"], ["open", "x"]]),
      ).path,
    ).toEqual([1, 1]);
    expect(Status.list().tryParse("open,x")).toBeUndefined();
  });

  test.each([
    [{}, undefined, "required", "Expected a Status. Allowed: open, in_progress, closed."],
    [{}, null, "invalid_type", "Expected a list of Status, got null."],
    [{ min: 2 }, "open", "too_few", "Expected a list of at least 2 Status, got 1."],
    [{ max: 1 }, "open,closed", "too_many", "Expected a list of at most 1 Status, got 2."],
    [{ unique: true }, "in_progress,wip", "repeated", '"in_progress" is repeated.'],
  ])("with %j refuses %j", (options, value, code, message) => {
    expect(errorOf(() => Status.list(options).parse(value))).toMatchObject({ code, message });
  });

  test("holds 1,000 items unless told otherwise", () => {
    const items = (count: number) => Array(count).fill("open");
    expect(Status.list().parse(items(1000))).toHaveLength(1000);
    expect(errorOf(() => Status.list().parse(items(1001))).code).toBe("too_many");
    expect(Status.list({ max: Infinity }).parse(items(1001))).toHaveLength(1001);
    expect(Status.list({ min: 1001 }).parse(items(1001))).toHaveLength(1001);
  });

  test.each([{ min: -1 }, { min: 2, max: 1 }, { max: -1 }, { max: Number.NaN }])("%o is a mistake", (options) => {
    expect(errorOf(() => Status.list(options)).code).toBe("invalid_definition");
  });

  test("a modifier before `list` is the item's, and after it the list's", () => {
    expect(Status.nullable().list().parse([null, "open"])).toEqual([null, "open"]);
    expect(Status.nullable().list().tryParse(null)).toBeUndefined();
    expect(Status.list().nullable().parse(null)).toBeNull();
    expect(Status.list().nullable().tryParse([null])).toBeUndefined();
    expect(Status.list().optional().parse("")).toBeUndefined();
  });

  test("every result is a new array, a default too", () => {
    const given = ["open" as const];
    const field = Status.list().default(given);
    given.pop();
    field.parse(undefined).push("closed");
    expect(field.parse(undefined)).toEqual(["open"]);
    expect(field.parse(given)).not.toBe(given);
  });
});
