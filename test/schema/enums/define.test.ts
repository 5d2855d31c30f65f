import { defineEnum } from "enumux/enum";
import { describe, expect, test } from "vitest";
import { errorOf, pairs, Status } from "../support.ts";

describe("declaring", () => {
  test("a list counts from 1, and an omitted id follows the one before", () => {
    expect(pairs(defineEnum("Color", ["red", "green"]))).toBe("red=1 green=2");
    expect(pairs(defineEnum("Color", ["red", { name: "green", id: 10 }, "blue"]))).toBe("red=1 green=10 blue=11");
    expect(pairs(defineEnum("Color", { red: 0, green: {}, blue: "BLUE" }))).toBe("red=0 green=1 BLUE=2");
  });

  test("everything is listed in declared order", () => {
    const Size = defineEnum("Size", { large: 30, extraSmall: { id: 10, name: "xs" }, medium: 20 });
    expect(Size.typeName).toBe("Size");
    expect(Size.kind).toBe("enum");
    expect(Size.names).toEqual(["large", "xs", "medium"]);
    expect(Size.ids).toEqual([30, 10, 20]);
    expect([...Size]).toEqual(Size.names);
    expect(Size.members.map(({ key }) => key)).toEqual(["large", "extraSmall", "medium"]);
    expect(Object.entries(Size.enum)).toEqual([
      ["large", "large"],
      ["extraSmall", "xs"],
      ["medium", "medium"],
    ]);
  });

  test("a member holds all that was declared, and defaults for the rest", () => {
    expect(Status.member("in_progress")).toEqual({
      key: "inProgress",
      name: "in_progress",
      id: 2,
      aliases: ["wip"],
      description: "Being worked on",
      labels: { de: "In Arbeit" },
      meta: { color: "amber" },
      deprecated: false,
    });
    expect(Status.member("open")).toEqual({
      key: "open",
      name: "open",
      id: 1,
      aliases: [],
      labels: {},
      deprecated: false,
    });
    expect(Status.options).toEqual({ description: "Where a ticket stands" });
  });

  test("a deprecated member still parses", () => {
    const Plan = defineEnum("Plan", { free: { deprecated: "Use basic" }, basic: {} });
    expect(Plan.parse("free")).toBe("free");
    expect(Plan.member("free").deprecated).toBe("Use basic");
  });

  test("`enum` is a plain object that lists keys only", () => {
    expect(Object.getPrototypeOf(Status.enum)).toBe(Object.prototype);
    expect(Status.enum).toStrictEqual({ open: "open", inProgress: "in_progress", closed: "closed" });
  });

  test("an alias does not hide the key of another member", () => {
    const Step = defineEnum("Step", { first: { aliases: ["second"] }, second: "2nd" });
    expect(Step.enum.second).toBe("2nd");
  });

  test("names that Object.prototype has are ordinary names", () => {
    const Odd = defineEnum("Odd", ["__proto__", "constructor", "length", "toString"]);
    expect(Object.keys(Odd.enum)).toEqual(Odd.names);
    expect(Odd.names.map(Odd.parse)).toEqual(Odd.names);
  });

  test("meta that is not a plain object is kept as it is", () => {
    const since = new Date(0);
    const Kind = defineEnum("Kind", { a: { meta: since }, b: { meta: ["x", "y"] }, c: { meta: 0 } });
    expect(Kind.members.map(({ meta }) => meta)).toEqual([since, ["x", "y"], 0]);
  });
});

describe("a TypeScript enum", () => {
  test("numeric: keys are names", () => {
    enum Level {
      Off = -1,
      Low = 0,
      High = 5,
      Max,
    }
    expect(pairs(defineEnum("Level", Level))).toBe("Off=-1 Low=0 High=5 Max=6");
  });

  test("string: values are names", () => {
    enum Side {
      Left = "left",
      Right = "right",
    }
    const result = defineEnum("Side", Side);
    expect(pairs(result)).toBe("left=1 right=2");
    expect(result.enum.Left).toBe("left");
  });

  test("mixed: a string member takes an id that is still free", () => {
    enum Mixed {
      A = "a",
      B = 0,
      C = "c",
      D = 2,
    }
    expect(pairs(defineEnum("Mixed", Mixed))).toBe("a=1 B=0 c=3 D=2");
  });

  test("a repeated id is an alias of the first key", () => {
    enum Level {
      Low = 1,
      High = 2,
      Default = Low,
    }
    const result = defineEnum("Level", Level);
    expect(pairs(result)).toBe("Low=1 High=2");
    expect(result.member("Low").aliases).toEqual(["Default"]);
    expect(result.parse("Default")).toBe("Low");
    expect(result.enum.Default).toBe("Low");
  });
});

describe("a definition is frozen", () => {
  test("all the way down", () => {
    const member = Status.member("in_progress");
    const { names, ids, members, options } = Status;
    const parts = [
      Status,
      Status.enum,
      names,
      ids,
      members,
      options,
      member,
      member.aliases,
      member.labels,
      member.meta,
    ];
    expect(parts.filter((part) => !Object.isFrozen(part))).toEqual([]);
  });

  test("and apart from the objects that it was made from", () => {
    const a = { aliases: ["b"], labels: { de: "A" }, meta: { size: 1 } };
    const options = { ignoreCase: false };
    const Letter = defineEnum("Letter", { a }, options);
    a.aliases.push("c");
    a.labels.de = "Z";
    a.meta.size = 2;
    options.ignoreCase = true;
    expect(Letter.member("a")).toMatchObject({ aliases: ["b"], labels: { de: "A" }, meta: { size: 1 } });
    expect(Letter.tryParse("A")).toBeUndefined();
  });
});

describe("a mistake throws at definition", () => {
  test.each<[string, unknown, object, string]>([
    ["no members", [], {}, "E has no members."],
    ["members that are no object", "a,b", {}, 'E: "a,b" is not a list or object of members.'],
    ["an empty name", [""], {}, 'E: "" is not a name.'],
    ["a blank name", { a: " " }, {}, 'E: " " is not a name.'],
    ["a missing name", [{ id: 1 }], {}, "E: undefined is not a name."],
    ["an empty alias", { a: { aliases: [""] } }, {}, 'E: "" is not a name.'],
    ["aliases that are no list", { a: { aliases: "b" } }, {}, 'E.a: "b" is not a list of aliases.'],
    ["a fraction as id", { a: 1.5 }, {}, "E.a: 1.5 is not a safe integer id."],
    ["an inexact id", { a: 2 ** 53 }, {}, "E.a: 9007199254740992 is not a safe integer id."],
    ["a repeated name", { a: "x", b: "x" }, {}, 'E: "x" stands for both "x" and "x".'],
    ["a repeated id", { a: 1, b: 1 }, {}, 'E: 1 stands for both "a" and "b".'],
    ["an omitted id that is taken", { a: 2, b: 1, c: {} }, {}, 'E: 2 stands for both "a" and "c".'],
    [
      "a repeated key",
      [
        { name: "a", key: "k" },
        { name: "b", key: "k" },
      ],
      {},
      'E: "k" stands for both "a" and "b".',
    ],
    ["an alias that is a name", { a: 1, b: { aliases: ["a"] } }, {}, 'E: "a" stands for both "a" and "b".'],
    ["a shared alias", { a: { aliases: ["x"] }, b: { aliases: ["x"] } }, {}, 'E: "x" stands for both "a" and "b".'],
    ["an alias given twice", { a: { aliases: ["x", "x"] } }, {}, 'E: "x" stands for both "a" and "a".'],
    ["two forms of one name", ["\u00e9", "e\u0301"], {}, 'E: "e\u0301" stands for both "\u00e9" and "e\u0301".'],
    ["two cases under ignoreCase", ["mb", "MB"], { ignoreCase: true }, 'E: "MB" stands for both "mb" and "MB".'],
    ["a name that is an earlier id", { a: 1, b: "1" }, { acceptIds: true }, 'E: "1" stands for both "a" and "1".'],
    ["an id that is an earlier name", { a: "2", b: 2 }, { acceptIds: true }, 'E: 2 stands for both "2" and "b".'],
    ["a misspelt member option", { a: { alias: ["b"] } }, {}, 'E: "alias" is not an option.'],
    ["a misspelt option", ["a"], { ignorecase: true }, 'E: "ignorecase" is not an option.'],
  ])("%s", (_, members, options, message) => {
    expect(errorOf(() => defineEnum("E", members as string[], options))).toMatchObject({
      code: "invalid_definition",
      message,
    });
  });

  test("a missing type name", () => {
    expect(errorOf(() => defineEnum("", ["a"])).message).toBe('"" is not a type name.');
    expect(errorOf(() => defineEnum(["a"] as never, {})).message).toBe("[...] is not a type name.");
  });

  test("but not what is unambiguous", () => {
    expect(defineEnum("Unit", ["mb", "MB"]).parse("MB")).toBe("MB");
    expect(defineEnum("Code", { ok: { id: 200, name: "200" } }, { acceptIds: true }).parse(200)).toBe("200");
    expect(defineEnum("Rank", ["2", "1"]).parse("1")).toBe("1");
  });
});
