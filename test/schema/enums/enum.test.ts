import { defineEnum } from "enumux/enum";
import { describe, expect, test } from "vitest";
import { errorOf, Status } from "../support.ts";

describe("labels", () => {
  const Month = defineEnum("Month", {
    jan: { labels: { de: "Januar", "de-AT": "Jänner", "zh-Hant": "一月" } },
    feb: { labels: { de: "Februar" } },
    mar: {},
  });

  test.each([
    ["jan", "de-AT", "Jänner"],
    ["jan", "DE_at", "Jänner"],
    ["jan", "de-CH", "Januar"],
    ["jan", "de", "Januar"],
    ["jan", "zh-Hant-TW", "一月"],
    ["jan", "zh", "jan"],
    ["jan", "den", "jan"],
    ["jan", "constructor", "jan"],
    ["feb", "de-AT", "Februar"],
    ["mar", "de", "mar"],
  ] as const)("%s in %s is %s, and back", (name, locale, label) => {
    expect(Month.label(name, locale)).toBe(label);
    expect(Month.fromLabel(label, locale)).toBe(name);
  });

  test("a label is read in any case and Unicode form, without outer spaces", () => {
    expect(Month.fromLabel(" JA\u0308NNER ", "de-AT")).toBe("jan");
  });

  test("an unknown label gives undefined, and an unknown name throws", () => {
    expect(Month.fromLabel("Jänner", "de")).toBeUndefined();
    expect(errorOf(() => Month.label("dec" as never, "de")).code).toBe("invalid_value");
  });

  test("a shared label throws, unless its case settles it", () => {
    const Unit = defineEnum("Unit", { milli: { labels: { en: "m" } }, mega: { labels: { en: "M" } } });
    expect(Unit.fromLabel("M", "en")).toBe("mega");
    const Sky = defineEnum("Sky", { sky: { labels: { de: "Himmel" } }, heaven: { labels: { de: "Himmel" } } });
    expect(errorOf(() => Sky.fromLabel("Himmel", "de"))).toMatchObject({
      code: "invalid_value",
      message: 'Sky: "Himmel" stands for both "sky" and "heaven".',
    });
  });
});

describe("match", () => {
  test("calls one arm, with the name", () => {
    const arms = { open: () => 1, in_progress: (name: string) => name, closed: () => expect.unreachable() };
    expect(Status.match("open", arms)).toBe(1);
    expect(Status.match("in_progress", arms)).toBe("in_progress");
  });

  test("throws for what the compiler did not see", () => {
    expect(errorOf(() => Status.match("junk" as never, {} as never)).code).toBe("invalid_value");
    expect(errorOf(() => defineEnum("Odd", ["toString"]).match("toString", {} as never))).toMatchObject({
      code: "invalid_definition",
      message: 'Odd: match has no arm for "toString".',
    });
  });
});

describe("deriving", () => {
  const Loose = defineEnum(
    "Loose",
    { a: 10, b: { id: 30, aliases: ["bee"] }, c: 20 },
    { ignoreCase: true, acceptIds: true },
  );

  test("pick and omit keep order, ids, aliases, options and the type name", () => {
    for (const subset of [Loose.pick("c", "b"), Loose.omit("a")]) {
      expect(subset).toMatchObject({ typeName: "Loose", names: ["b", "c"], ids: [30, 20], enum: { b: "b", c: "c" } });
      expect(["BEE", 20, "a", 10].map(subset.tryParse)).toEqual(["b", "c", undefined, undefined]);
    }
    expect(Loose.names).toEqual(["a", "b", "c"]);
  });

  test("a removed member's alias goes with it", () => {
    expect(errorOf(() => Loose.omit("b").parse("bee")).allowed).toEqual(["a", "c"]);
  });

  test("a subset knows the enum that was declared", () => {
    expect(Reflect.get(Loose, "parent")).toBeUndefined();
    expect(Reflect.get(Loose.omit("a").pick("b"), "parent")).toBe(Loose);
  });

  test("an unknown name, or no member left, throws", () => {
    expect(errorOf(() => Loose.omit("z" as never)).code).toBe("invalid_value");
    expect(errorOf(() => Loose.pick()).message).toBe("Loose has no members.");
  });

  test("extend adds members after the highest id", () => {
    const More = Loose.extend("More", { d: {}, e: 5 });
    expect(More).toMatchObject({ typeName: "More", names: ["a", "b", "c", "d", "e"], ids: [10, 30, 20, 31, 5] });
    expect(More.parse("D")).toBe("d");
    expect(Loose.is("d")).toBe(false);
  });

  test.each([[["a"]], [["BEE"]], [{ d: 10 }]])("extend refuses the clash %j", (members) => {
    expect(errorOf(() => Loose.extend("More", members)).code).toBe("invalid_definition");
  });
});
