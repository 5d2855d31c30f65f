import { defineFlags } from "enumux/enum";
import { describe, expect, test } from "vitest";
import { errorOf, numbered, Perm } from "../support.ts";

describe("declaring", () => {
  test("an omitted id is the next bit", () => {
    expect(defineFlags("F", ["a", "b", "c"]).ids).toEqual([1, 2, 4]);
    expect(defineFlags("F", { none: 0, a: {}, b: {}, both: 3, c: {} }).ids).toEqual([0, 1, 2, 3, 4]);
    expect(defineFlags("F", { a: 2n ** 63n, b: {} }).ids).toEqual([2n ** 63n, 2n ** 64n]);
  });

  test("flags list, label and freeze as an enum does", () => {
    const Mode = defineFlags("Mode", { readOnly: { name: "ro", labels: { de: "Nur lesen" } } });
    expect(Mode).toMatchObject({ kind: "flags", typeName: "Mode", names: ["ro"], enum: { readOnly: "ro" } });
    expect(Mode.label("ro", "de")).toBe("Nur lesen");
    expect([Mode.is("ro"), Object.isFrozen(Mode), Object.isFrozen(Mode.member("ro"))]).toEqual([true, true, true]);
  });

  test("a TypeScript enum serves", () => {
    enum Access {
      Read = 1 << 0,
      Write = 1 << 1,
      Both = Read | Write,
    }
    expect(defineFlags("Access", Access).parse("Both")).toEqual(["Read", "Write"]);
  });

  test.each<[unknown, string]>([
    [{ top: 1 << 31 }, "F.top: -2147483648 is not a mask."],
    [{ top: 2 ** 60 }, "F.top: 1152921504606847000 is not a safe integer id."],
    [numbered(54), "F.member_53: 9007199254740992 is not a safe integer id."],
    [{ a: 1, b: 1n }, 'F: 1 stands for both "a" and "b".'],
    [{}, "F has no members."],
  ])("mistake %#", (members, message) => {
    expect(errorOf(() => defineFlags("F", members as string[]))).toMatchObject({ code: "invalid_definition", message });
  });
});

describe("masks", () => {
  test("encode takes any order, repeats, composites and the zero member", () => {
    expect(Perm.encode(["exec", "read", "read"])).toBe(5);
    expect(Perm.encode(["all", "read"])).toBe(7);
    expect(Perm.encode(["none"])).toBe(0);
    expect(Perm.encode([])).toBe(0);
  });

  test("decode gives single bits in bit order", () => {
    expect(defineFlags("F", { c: 4, all: 7, a: 1, b: 2 }).decode(7)).toEqual(["a", "b", "c"]);
    expect([0, 5, 5n].map(Perm.decode)).toEqual([[], ["read", "exec"], ["read", "exec"]]);
  });

  test("a composite is named only for bits with no name of their own", () => {
    const Part = defineFlags("Part", { read: 1, edit: 6, admin: 14 });
    expect(Part.decode(7)).toEqual(["read", "edit"]);
    expect(Part.decode(15)).toEqual(["read", "admin"]);
    expect(errorOf(() => Part.decode(2)).code).toBe("invalid_value");
  });

  test("numbers are exact past 32 bits", () => {
    const Wide = defineFlags("Wide", { a: 1, b: 2 ** 31, c: 2 ** 32, d: 2 ** 52 });
    expect(Wide.encode(["b"])).toBe(2 ** 31);
    expect(Wide.encode(Wide.names)).toBe(1 + 2 ** 31 + 2 ** 32 + 2 ** 52);
    expect(Wide.decode(1 + 2 ** 32 + 2 ** 52)).toEqual(["a", "c", "d"]);
    const Full = defineFlags("Full", numbered(53));
    expect(Full.encode(Full.names)).toBe(Number.MAX_SAFE_INTEGER);
  });

  test("one bigint makes every id and mask a bigint", () => {
    const Wide = defineFlags("Wide", { a: 1, b: 2 ** 31, c: 2n ** 63n, d: 2n ** 4000n });
    expect([Wide.idOf("a"), Wide.encode([])]).toEqual([1n, 0n]);
    expect(Wide.encode(["a", "b", "c"])).toBe(1n + 2n ** 31n + 2n ** 63n);
    expect(Wide.decode(2n ** 63n + 2n ** 4000n)).toEqual(["c", "d"]);
  });

  test("undeclared bits throw, named", () => {
    expect(errorOf(() => Perm.decode(25))).toMatchObject({
      code: "invalid_value",
      message: "25 has bits that are not declared in Perm: 24.",
    });
    expect(errorOf(() => Perm.decode(2 ** 32 + 1)).message).toContain("4294967296");
  });

  test.each([-1, -1n, 1.5, Number.NaN, 2 ** 53, "", "0x1", true, null, undefined, [1]])("%o is no mask", (mask) => {
    expect(errorOf(() => Perm.decode(mask as number)).message).toMatch(/^Perm: .* is not an exact mask\.$/);
  });

  test.each([[["raed"]], [[1]], [5], [undefined]])("encode refuses %j", (names) => {
    expect(errorOf(() => Perm.encode(names as never)).allowed).toEqual(Perm.names);
  });
});

describe("operations", () => {
  test("has is a subset test", () => {
    expect(Perm.has(["read", "exec"], "read")).toBe(true);
    expect(Perm.has(["read", "exec"], "read", "write")).toBe(false);
    expect(Perm.has(["read", "exec"], ["read", "exec"])).toBe(true);
    expect(Perm.has(["read"], "all")).toBe(false);
    expect(Perm.has(["all"], "write")).toBe(true);
    expect(Perm.has([], "none")).toBe(true);
    expect(errorOf(() => Perm.has(["read"], "raed" as never)).suggestion).toBe("read");
  });

  test("add, remove and toggle give a new, normalised value", () => {
    const value = Object.freeze(["exec", "read"] as const);
    expect(Perm.add(value, "write", "read")).toEqual(["read", "write", "exec"]);
    expect(Perm.remove(value, "read", "write")).toEqual(["exec"]);
    expect(Perm.remove(["all"], ["write"])).toEqual(["read", "exec"]);
    expect(Perm.toggle(value, "read", "write")).toEqual(["write", "exec"]);
  });
});

describe("as text and as a field", () => {
  test("format", () => {
    expect(Perm.format(["exec", "read"])).toBe("read|exec");
    expect(Perm.format([])).toBe("none");
    expect(defineFlags("F", ["a"]).format([])).toBe("");
  });

  test.each(["read|exec", "read,exec", "exec | read", ["read", "exec"], ["read,exec", "read", "none"]].map((v) => [v]))(
    "parse reads %j",
    (value) => expect(Perm.parse(value)).toEqual(["read", "exec"]),
  );

  test("parse expands composites, and drops the zero member", () => {
    expect(["all", "none", ""].map(Perm.parse)).toEqual([["read", "write", "exec"], [], []]);
  });

  test("each name goes through the one parser", () => {
    const Mode = defineFlags("Mode", { read: { aliases: ["r"] }, write: 2 }, { ignoreCase: true, acceptIds: true });
    expect(Mode.parse("R|2")).toEqual(["read", "write"]);
    expect(errorOf(() => Mode.parse("read|wrte"))).toMatchObject({ path: [1], suggestion: "write" });
    expect(Mode.tryParse(3)).toBeUndefined();
  });

  test("modifiers apply to the whole value", () => {
    expect(errorOf(() => Perm.parse(undefined)).code).toBe("required");
    expect(Perm.optional().parse(undefined)).toBeUndefined();
    expect(Perm.nullable().parse(null)).toBeNull();
    expect(Perm.default(["all"]).parse(undefined)).toEqual(["read", "write", "exec"]);
    expect(Perm.list().parse([["all"], []])).toEqual([["read", "write", "exec"], []]);
  });
});
