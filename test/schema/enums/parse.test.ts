import { defineEnum, defineFlags } from "enumux/enum";
import { describe, expect, test } from "vitest";
import { errorOf, numbered, Status } from "../support.ts";

describe("checking", () => {
  test("`is` takes canonical names only", () => {
    const Loose = defineEnum("Loose", { on: { aliases: ["yes"] } }, { ignoreCase: true, acceptIds: true });
    expect(["on", "yes", "ON", 1, "1", "", undefined, null, ["on"]].filter(Loose.is)).toEqual(["on"]);
  });

  test("the checks work detached, as callbacks", () => {
    const { is, parse, tryParse, idOf, nameOf } = Status;
    expect(["open", "x"].filter(is)).toEqual(["open"]);
    expect(["open", "wip"].map(parse)).toEqual(["open", "in_progress"]);
    expect(["x", "wip", "2"].map(tryParse)).toEqual([undefined, "in_progress", undefined]);
    expect(Status.names.map(idOf).map(nameOf)).toEqual(Status.names);
  });

  test.each([1, 5, 6, 7, 50])("each name of %i parses to itself", (count) => {
    const names = numbered(count);
    expect(names.map(defineEnum("Many", names).parse)).toEqual(names);
  });

  test("either Unicode form gives the declared one", () => {
    expect(defineEnum("Place", ["caf\u00e9"]).parse("cafe\u0301")).toBe("caf\u00e9");
    expect(defineEnum("Place", ["cafe\u0301"]).parse("caf\u00e9")).toBe("cafe\u0301");
    expect(defineEnum("Letter", ["\u1f82"]).parse("\u1f82".normalize("NFD"))).toBe("\u1f82");
  });

  test.each([
    ["open", "OPEN"],
    ["straße", "STRASSE"],
    ["STRASSE", "Straße"],
    ["ΟΔΟΣ", "οδοσ"],
    ["Éclair", "e\u0301CLAIR"],
    ["title", "TITLE"],
    ["kelvin", "\u212aelvin"],
  ])("ignoreCase finds %s from %s", (name, text) => {
    expect(defineEnum("Word", [name], { ignoreCase: true }).parse(text)).toBe(name);
    expect(defineEnum("Word", [name]).tryParse(text)).toBeUndefined();
  });

  test("ignoreCase covers aliases, and folds in no locale", () => {
    const Word = defineEnum("Word", { title: { aliases: ["heading"] } }, { ignoreCase: true });
    expect(["HEADING", "tıtle", "TİTLE"].map(Word.tryParse)).toEqual(["title", undefined, undefined]);
  });

  test.each([" open", "open ", "Open", "inProgress", "", "1", 1, null, undefined, true, ["open"], {}, Symbol("open")])(
    "%o is refused",
    (value) => {
      expect(Status.tryParse(value)).toBeUndefined();
      expect(errorOf(() => Status.parse(value)).allowed).toEqual(Status.names);
    },
  );

  test.each(["__proto__", "constructor", "toString", "hasOwnProperty"])("%s is an ordinary bad value", (value) => {
    expect(Status.is(value)).toBe(false);
    expect(errorOf(() => Status.parse(value))).toMatchObject({ code: "invalid_value", received: value });
  });

  test("an object is never asked for its text", () => {
    const Level = defineEnum("Level", ["low"], { acceptIds: true, ignoreCase: true });
    for (const value of [Object.create(null), { toString: () => "low" }, [1], () => 1]) {
      expect(errorOf(() => Level.parse(value))).toMatchObject({ code: "invalid_type", received: undefined });
    }
  });
});

describe("acceptIds", () => {
  const Level = defineEnum("Level", { none: -1, draft: 0, live: 1, low: 5, high: 9 }, { acceptIds: true });

  test.each([
    [0, "draft"],
    ["0", "draft"],
    [9, "high"],
    ["9", "high"],
    [9n, "high"],
    [-1, "none"],
    ["-1", "none"],
  ])("%o is %s", (value, name) => {
    expect(Level.parse(value)).toBe(name);
    expect(Level.tryParse(value)).toBe(name);
    expect(Level["~standard"].validate(value)).toEqual({ value: name });
  });

  test.each(["1.0", "0x1", "1e0", "true", "+1", "01", "-0", " 1", "", "١", true, false, null, 1.5, Number.NaN])(
    "%o is no id",
    (value) => expect(Level.tryParse(value)).toBeUndefined(),
  );

  test("an id is not a position", () => {
    const Gap = defineEnum("Gap", { low: 5, high: 9 }, { acceptIds: true });
    expect(errorOf(() => Gap.parse(1)).code).toBe("invalid_value");
    expect(errorOf(() => Gap.parse("1")).code).toBe("invalid_value");
  });

  test("without it, a number is of the wrong type and digits are a wrong name", () => {
    expect(errorOf(() => Status.parse(1)).code).toBe("invalid_type");
    expect(errorOf(() => Status.parse("1")).code).toBe("invalid_value");
  });
});

describe("a refusal", () => {
  test("says what was given, what was meant and what is allowed", () => {
    const error = errorOf(() => Status.parse("opne"));
    expect(error).toBeInstanceOf(Error);
    expect(error).toMatchObject({
      name: "EnumError",
      code: "invalid_value",
      received: "opne",
      suggestion: "open",
      allowed: ["open", "in_progress", "closed"],
      allowedCount: undefined,
      message: '"opne" is not a Status. Did you mean "open"? Allowed: open, in_progress, closed.',
    });
  });

  test("of nothing is `required`", () => {
    expect(errorOf(() => defineEnum("Order", ["asc"]).parse(undefined))).toMatchObject({
      code: "required",
      message: "Expected an Order. Allowed: asc.",
    });
  });

  test.each([
    ["ope", "open"],
    ["opens", "open"],
    ["xpen", "open"],
    ["OPEN", "open"],
    ["inProgress", "in_progress"],
    ["in-progres", "in_progress"],
    ["wop", "in_progress"],
    ["lcosde", "closed"],
    ["op", undefined],
    ["oxxn", undefined],
    ["in_proxxxss", undefined],
    ["", undefined],
  ])("of %j suggests %j", (value, suggestion) => {
    expect(errorOf(() => Status.parse(value)).suggestion).toBe(suggestion);
  });

  test("suggests the nearest name, not the first that is near", () => {
    expect(errorOf(() => defineEnum("Word", ["abcdxy", "abcdzf"]).parse("abcdef")).suggestion).toBe("abcdzf");
  });

  test("escapes what it quotes", () => {
    expect(errorOf(() => Status.parse('a"\nb')).message).toContain('"a\\"\\nb" is not a Status.');
  });

  test("among 300 members is one short error with the nearest name, wherever the slip is", () => {
    const Zone = defineEnum("Zone", [...numbered(299), "zanzibar"]);
    const error = errorOf(() => Zone.parse("anzibar"));
    expect(error).toMatchObject({ suggestion: "zanzibar", allowed: numbered(20), allowedCount: 300 });
    expect(error.message).toMatch(/^"anzibar" is not a Zone\. .* member_19, \.\.\.$/);
  });

  test("lists exactly 20 names whole", () => {
    expect(errorOf(() => defineEnum("Zone", numbered(20)).parse("x")).allowedCount).toBeUndefined();
  });
});

describe("with 10,000 members", () => {
  const Many = defineEnum("Many", numbered(10_000), { ignoreCase: true, acceptIds: true });

  test("every way in still works", () => {
    expect(["member_9999", "MEMBER_9999", "10000"].map(Many.parse)).toEqual(Array(3).fill("member_9999"));
  });

  test.each(["member_0", "member_1000", "member_4321", "member_7777", "member_9999"])("%s is suggested", (name) => {
    expect(errorOf(() => Many.parse(`${name}x`)).suggestion).toMatch(new RegExp(`^${name}\\d?$`));
  });

  test("a huge value gives a small error", () => {
    const error = errorOf(() => Many.parse("é".repeat(1_000_000)));
    expect(error).toMatchObject({ received: "é".repeat(100), suggestion: undefined, allowedCount: 10_000 });
    expect(error.allowed).toHaveLength(20);
    expect(error.message.length).toBeLessThan(400);
  });

  test("a list is read no further than its twentieth bad item", () => {
    const items = Array(1000).fill("member_x");
    Object.defineProperty(items, 20, { get: () => expect.unreachable("Read past the limit.") });
    expect(Many.list()["~standard"].validate(items).issues).toHaveLength(20);
  });
});

describe("mapping", () => {
  const Post = defineEnum("Post", { draft: 0, live: { id: 1, aliases: ["public"] } });

  test("id 0 is an id like any other", () => {
    expect(Post.idOf("draft")).toBe(0);
    expect(Post.nameOf(0)).toBe("draft");
  });

  test("an unknown name or id throws", () => {
    expect(errorOf(() => Post.idOf("junk" as never)).message).toContain('"junk" is not a Post.');
    expect(errorOf(() => Post.idOf("public" as never)).suggestion).toBe("live");
    expect(errorOf(() => Post.member("junk" as never)).code).toBe("invalid_value");
    expect(errorOf(() => Post.nameOf(7))).toMatchObject({
      code: "invalid_value",
      message: "Post: 7 is not a declared id.",
    });
  });

  test("flags map the same way", () => {
    const Wide = defineFlags("Wide", { top: 2n ** 63n });
    expect(Wide.nameOf(Wide.idOf("top"))).toBe("top");
  });
});

test.each(["", "a"])("a long value is cut between characters, after %j", (start) => {
  const [issue] = defineEnum("Size", ["small"])["~standard"].validate(start + "😀".repeat(120)).issues;
  expect(issue.received).toBe(start + "😀".repeat(start ? 49 : 50));
  expect(issue.message).toContain(`"${issue.received}"`);
});
