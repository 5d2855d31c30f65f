import { readFileSync } from "node:fs";
import { checkEnums, lockEnums } from "enumux/codegen";
import { defineEnum, defineFlags, EnumCache, type MemberOptions } from "enumux/enum";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { AWKWARD, errorOf } from "../support.ts";

// Every release must open this file as it is. A new format gets a new fixture.
const V1 = readFileSync(new URL("../fixtures/v1/enums.lock.json", import.meta.url), "utf8").replaceAll("\r\n", "\n");

type Changes = Record<string, number | MemberOptions | undefined>;
const Perm = defineFlags("Perm", { read: 1n, root: 2n ** 63n });
const status = (changes: Changes = {}) => {
  const members = Object.entries({ open: 1, in_progress: { id: 2, aliases: ["wip"] }, closed: 10, ...changes });
  return defineEnum("Status", Object.fromEntries(members.filter(([, value]) => value !== undefined)));
};
const codes = (changes: Changes, lock = V1) => checkEnums([Perm, status(changes)], lock).map(({ code }) => code);

describe("the lock file", () => {
  test("of version 1 opens, and is written back byte for byte", () => {
    expect(lockEnums([status(), Perm], V1)).toBe(V1);
  });

  test("reads the same with a byte-order mark and CRLF, or reformatted", () => {
    expect(lockEnums([status(), Perm], `\ufeff${V1.replaceAll("\n", "\r\n")}`)).toBe(V1);
    expect(lockEnums([status(), Perm], JSON.stringify(JSON.parse(V1)))).toBe(V1);
  });

  test("gains one line for one member, and none for a description", () => {
    const next = lockEnums([Perm, status({ review: 4, open: { id: 1, description: "New" } })], V1).split("\n");
    expect(next.filter((line) => !V1.split("\n").includes(line))).toEqual(['        { "id": 4, "name": "review" },']);
  });

  test("holds any text", () => {
    const enums = [defineEnum("__proto__", AWKWARD)];
    const lock = lockEnums(enums);
    expect(lockEnums(enums, lock)).toBe(lock);
    expect(checkEnums([defineEnum("__proto__", AWKWARD.slice(0, -1))], lock)).toMatchObject([{ code: "name_removed" }]);
  });

  test("holds whole enums for subsets, and no caches", () => {
    expect(lockEnums([Perm, status().pick("open"), new EnumCache("Team").set(1, "core")], V1)).toBe(V1);
  });

  test.each([
    ['{ "version": 2, "all": "new" }', "newer_lock", /version 2.*Upgrade/],
    ["", "invalid_lock", /not valid JSON/],
    ["null", "invalid_lock", /"version"/],
    ['{ "name": "some-package", "version": "1.0.0" }', "invalid_lock", /"version"/],
    [V1.replace('"flags"', '"bits"'), "invalid_lock", /"Perm"/],
    [V1.replace('"id": 10', '"id": 1.5'), "invalid_lock", /number 4 of "Status"/],
    [V1.replace('    "Status"', '<<<<<<< HEAD\n    "Status"'), "invalid_lock", /merge conflict/],
  ])("is rejected if newer or damaged, even when breaks are accepted (%#)", (lock, code, message) => {
    const error = errorOf(() => lockEnums([status()], lock, { acceptBreaking: true }));
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  });
});

test.each<[string, Changes, string[]]>([
  ["an addition", { review: 4 }, []],
  ["a rename that keeps an alias", { open: undefined, fresh: { id: 1, aliases: ["open"] } }, []],
  ["a retired member's return", { parked: 3 }, []],
  ["a swap", { open: 10, closed: 1 }, ["id_moved", "id_moved"]],
  ["a retired id reused", { review: 3 }, ["id_reused"]],
  ["a rename with no alias", { open: undefined, fresh: 1 }, ["id_reused"]],
  ["a removed name", { open: undefined }, ["name_removed"]],
  ["a removed alias", { in_progress: 2 }, ["name_removed"]],
  ["an alias given to another member", { in_progress: 2, wip: 4 }, ["id_moved"]],
  ["a member merged into another", { open: undefined, closed: { id: 10, aliases: ["open"] } }, ["id_moved"]],
])("check finds in %s: %j", (_, changes, expected) => {
  expect(codes(changes)).toEqual(expected);
});

test("check says what a reordered list would do to stored ids", () => {
  const lock = lockEnums([defineEnum("Color", ["red", "green"])]);
  expect(checkEnums([defineEnum("Color", ["green", "red"])], lock)[0]).toEqual({
    code: "id_moved",
    typeName: "Color",
    message: 'Color: "red" moved from id 1 to 2, so a stored 1 would read as "green".',
  });
});

test("check finds an enum that went or changed its kind", () => {
  expect(checkEnums([status()], V1)).toMatchObject([{ code: "enum_removed", typeName: "Perm" }]);
  const lock = lockEnums([defineEnum("E", ["a", "b"])]);
  expect(checkEnums([defineFlags("E", ["a", "b"])], lock)).toMatchObject([{ code: "kind_changed" }]);
});

test("lock rejects a break until it is accepted, and then keeps the id retired", () => {
  const enums = [Perm, status({ open: undefined })];
  expect(errorOf(() => lockEnums(enums, V1))).toMatchObject({
    code: "breaking_change",
    message: expect.stringContaining('"open" (id 1) is gone'),
  });
  const next = lockEnums(enums, lockEnums(enums, V1, { acceptBreaking: true }));
  expect(codes({ open: undefined, other: 1 }, next)).toEqual(["id_reused"]);
});

test("the ids of a removed enum stay retired", () => {
  const lock = lockEnums([Perm], V1, { acceptBreaking: true });
  expect(checkEnums([Perm], lock)).toEqual([]);
  expect(checkEnums([Perm, defineEnum("Status", ["other"])], lock)).toMatchObject([{ code: "id_reused" }]);
});

test("check passes exactly when every stored id and name still reads as the same member", () => {
  const anEnum = fc
    .tuple(fc.shuffledSubarray(["a", "b", "c"], { minLength: 1 }), fc.boolean())
    .map(([names, lastIsAlias]) => {
      const aliases = lastIsAlias && names.length > 1 ? names.splice(-1) : [];
      return defineEnum(
        "E",
        names.map((name, i) => ({ name, aliases: i ? [] : aliases })),
      );
    });
  fc.assert(
    fc.property(anEnum, anEnum, (before, after) => {
      const stillReads = before.members.every(({ id, name, aliases }) =>
        [name, ...aliases].every((text) => after.tryParse(text) && after.idOf(after.parse(text)) === id),
      );
      const lock = lockEnums([before]);
      expect(checkEnums([after], lock).length === 0).toBe(stillReads);
      expect(checkEnums([after], lockEnums([after], lock, { acceptBreaking: true }))).toEqual([]);
    }),
    { seed: 6, numRuns: 300 },
  );
});

describe("a flag that stands for others", () => {
  const perm = (members: Record<string, number>) => [defineFlags("Perm", { read: 1, write: 2, ...members })];
  const lock = lockEnums(perm({ all: 3 }));

  test("may gain bits, which frees its mask", () => {
    const next = lockEnums(perm({ exec: 4, all: 7 }), lock);
    expect(next).not.toContain("retired");
    expect(checkEnums(perm({ exec: 4, all: 7, both: 3 }), next)).toEqual([]);
  });

  test("may not lose bits or go, nor move if it has a bit of its own", () => {
    const found = (members: Record<string, number>, text = lock) =>
      checkEnums(perm(members), text).map(({ code }) => code);
    expect(found({ exec: 4, all: 5 })).toEqual(["id_moved"]);
    expect(found({})).toEqual(["name_removed"]);
    expect(found({ admin: 15 }, lockEnums(perm({ admin: 7 })))).toEqual(["id_moved"]);
  });
});

test("one enum in place of a list is rejected", () => {
  expect(errorOf(() => lockEnums(status() as never)).message).toContain("a list of enums");
});

test("a dropped name stays as a former name, which guards nothing, until a member has it again", () => {
  const next = (members, lock?) => lockEnums([defineEnum("E", members)], lock, { acceptBreaking: true });
  const membersOf = (lock) => JSON.parse(lock).enums.E.members;
  const dropped = next({ c: 1, z: 2 }, next({ b: 1, z: 2 }, next({ b: { id: 1, aliases: ["a"] }, z: 2 })));
  expect(JSON.parse(dropped).version).toBe(1);
  expect(membersOf(dropped)[0]).toEqual({ id: 1, name: "c", formerNames: ["a", "b"] });
  expect(next({ c: 1, z: 2 }, dropped)).toBe(dropped);
  expect(checkEnums([defineEnum("E", { c: 1, z: 2, a: 3 })], dropped)).toEqual([]);
  expect(membersOf(next({ z: 2, a: 3 }, dropped))[0]).toEqual({ id: 1, name: "c", formerNames: ["b"], retired: true });
  expect(errorOf(() => next({ c: 1 }, dropped.replace('["a", "b"]', '"a"'))).code).toBe("invalid_lock");
});
