import { EnumCache, type EnumOptions } from "enumux/enum";
import { describe, expect, test } from "vitest";
import { errorOf, numbered, pairs } from "../support.ts";

const teams = (options?: EnumOptions) => new EnumCache("Team", options).set(2, "sales").set(1, "support");
describe("filling", () => {
  test("an empty cache refuses everything", () => {
    const cache = new EnumCache("Team");
    expect(cache).toMatchObject({ kind: "cache", typeName: "Team", names: [], ids: [] });
    expect(errorOf(() => cache.parse("sales")).message).toBe('"sales" is not a Team.');
  });

  test("both directions can be looked up, and throw on what is unknown", () => {
    const cache = teams();
    expect([cache.idOf("sales"), cache.nameOf(1)]).toEqual([2, "support"]);
    expect(errorOf(() => cache.idOf("legal")).code).toBe("invalid_value");
    expect(errorOf(() => cache.nameOf(3)).code).toBe("invalid_value");
  });

  test("set evicts an earlier pair with the same id or name", () => {
    expect(pairs(teams().set(2, "growth"))).toBe("growth=2 support=1");
    expect(pairs(teams().set(3, "sales"))).toBe("support=1 sales=3");
    expect(pairs(teams().set(1, "sales"))).toBe("sales=1");
    expect(pairs(teams().set(2, "sales"))).toBe("sales=2 support=1");
    expect(teams().set(2, "growth").tryParse("sales")).toBeUndefined();
  });

  test("records are merged in either direction, so two members can swap", () => {
    expect(pairs(teams().setAllIdByName({ legal: 0, ops: 7 }))).toBe("sales=2 support=1 legal=0 ops=7");
    expect(pairs(teams().setAllNameById({ 0: "legal", [-7]: "ops" }))).toBe("sales=2 support=1 legal=0 ops=-7");
    expect(pairs(teams().setAllIdByName({ sales: 1, support: 2 }))).toBe("support=2 sales=1");
    expect(pairs(teams().setAllIdByName({}))).toBe("sales=2 support=1");
  });

  test("replace takes pairs, a Map or rows, with ids as drivers return them", () => {
    expect(
      pairs(
        teams().replace([
          [5, "a"],
          ["6", "b"],
          [7n, "c"],
        ]),
      ),
    ).toBe("a=5 b=6 c=7");
    expect(pairs(teams().replace(new Map([[5, "a"]])))).toBe("a=5");
    expect(teams().replace([]).names).toEqual([]);
    const rows = [{ id: 5, name: "legal", aliases: ["law"], labels: { de: "Recht" }, created_at: "2020-01-01" }];
    const cache = teams().replace(rows);
    expect([cache.parse("law"), cache.label("legal", "de")]).toEqual(["legal", "Recht"]);
    expect(cache.member("legal")).not.toHaveProperty("created_at");
  });

  test("10,000 members go in one by one", () => {
    const cache = new EnumCache("Many");
    for (const [id, name] of numbered(10_000).entries()) cache.set(id, name);
    expect(cache.names).toEqual(numbered(10_000));
  });

  test("sorting leaves the order of the cache alone", () => {
    const cache = teams().set(10, "Zed");
    expect(cache.sortIds()).toEqual([1, 2, 10]);
    expect(cache.sortNames()).toEqual(["Zed", "sales", "support"]);
    expect([...cache]).toEqual(["sales", "support", "Zed"]);
  });
});

describe("bad data changes nothing", () => {
  test.each<[string, (cache: EnumCache) => unknown]>([
    [
      "a repeated id",
      (cache) =>
        cache.replace([
          [5, "a"],
          [5, "b"],
        ]),
    ],
    [
      "a repeated name",
      (cache) =>
        cache.replace([
          [5, "a"],
          [6, "a"],
        ]),
    ],
    [
      "an empty name",
      (cache) =>
        cache.replace([
          [5, "a"],
          [6, ""],
        ]),
    ],
    ["a NULL name", (cache) => cache.replace([{ id: 5, name: null as never }])],
    ["a NULL id", (cache) => cache.replace([{ id: null as never, name: "a" }])],
    ["a NULL row", (cache) => cache.replace([null as never])],
    ["a record", (cache) => cache.replace({ a: 5 } as never)],
    ["a promise that was not awaited", (cache) => cache.replace(Promise.resolve([]) as never)],
    ["a fraction", (cache) => cache.set(1.5, "a")],
    ["an empty id", (cache) => cache.set("", "a")],
    ["an inexact id", (cache) => cache.set(2n ** 60n, "a")],
    ["swapped arguments", (cache) => cache.set("a", 5 as never)],
    ["another case of a name", (cache) => cache.set(5, "SALES")],
    ["one id twice in a record", (cache) => cache.setAllIdByName({ a: 5, b: 5 })],
    ["a clash late in a record", (cache) => cache.setAllNameById({ 5: "a", 6: "SALES" })],
  ])("%s", (_, change) => {
    const cache = teams({ ignoreCase: true });
    expect(errorOf(() => change(cache)).code).toBe("invalid_definition");
    expect(pairs(cache)).toBe("sales=2 support=1");
    expect([cache.tryParse("a"), cache.parse("SALES")]).toEqual([undefined, "sales"]);
  });

  test("nor does any change after finalize", () => {
    const cache = teams().finalize();
    for (const change of [
      () => cache.set(5, "a"),
      () => cache.setAllIdByName({ a: 5 }),
      () => cache.setAllNameById({ 5: "a" }),
      () => cache.replace([]),
    ]) {
      expect(errorOf(change)).toMatchObject({ code: "finalized", message: "Team is finalized." });
    }
    expect(pairs(cache)).toBe("sales=2 support=1");
  });
});

test("fields, codecs and schemas made earlier see each change", () => {
  const cache = new EnumCache("Team");
  const { parse, is } = cache;
  const [list, fallback, codec] = [cache.list(), cache.default("legal"), cache.codec("id")];
  const schema = () => cache["~standard"].jsonSchema.input({ target: "draft-2020-12" });
  expect(schema()).toEqual({ type: "string", not: {} });
  expect(errorOf(() => fallback.parse(undefined)).received).toBe("legal");

  cache.set(3, "legal");
  expect([parse("legal"), is("legal"), list.parse("legal")]).toEqual(["legal", true, ["legal"]]);
  expect([fallback.parse(undefined), codec.fromDb(3)]).toEqual(["legal", "legal"]);
  expect(errorOf(() => parse("legl"))).toMatchObject({ suggestion: "legal", allowed: ["legal"] });

  cache.replace([[4, "ops"]]);
  expect([is("legal"), list.tryParse("legal"), codec.toDb("ops")]).toEqual([false, undefined, 4]);
  expect(schema()).toEqual({ type: "string", enum: ["ops"] });
});

describe("binary maps", () => {
  const cache = new EnumCache("Place").setAllIdByName({
    first: 0,
    second: 1,
    third: 2,
    fourth: 4,
    fifth: 8,
    sixth: 16,
    seventh: 32,
    far: 2 ** 40,
    minus: -1,
  });

  test("42 is the third, fifth and seventh", () => {
    expect(cache.decodeBinaryMap(42)).toEqual(["third", "fifth", "seventh"]);
    expect(cache.encodeBinaryMap(["third", "fifth", "seventh"])).toBe(42);
  });

  test("they are exact past 32 bits, and 0 has no names", () => {
    expect(cache.decodeBinaryMap(cache.encodeBinaryMap(["far", "first", "second"]))).toEqual(["second", "far"]);
    expect(cache.decodeBinaryMap(0)).toEqual([]);
  });

  test("an unknown bit or name, or a negative id, throws", () => {
    expect(errorOf(() => cache.decodeBinaryMap(65)).message).toContain("Place: 64");
    expect(errorOf(() => cache.encodeBinaryMap(["eighth"])).code).toBe("invalid_value");
    expect(errorOf(() => cache.encodeBinaryMap(["minus"])).code).toBe("invalid_value");
  });
});

test("a row's NULL columns are no values, and its 0 and 1 are booleans", () => {
  const blank = { key: null, aliases: null, description: null, labels: null };
  const cache = new EnumCache("Team").replace([
    { ...blank, id: 1, name: "a", deprecated: 0 },
    { ...blank, id: 2, name: "b", deprecated: 1, labels: { de: null as never } },
  ]);
  expect(cache.members).toMatchObject([
    { key: "a", aliases: [], description: undefined, deprecated: false },
    { key: "b", deprecated: true },
  ]);
  expect(cache.label("b", "de")).toBe("b");
});

test("a pair that is set again keeps its aliases", () => {
  const cache = new EnumCache("Team").replace([{ id: 1, name: "sales", aliases: ["shop"] }]);
  expect(cache.setAllIdByName({ sales: 1, legal: 2 }).set(1, "sales").parse("shop")).toBe("sales");
});
