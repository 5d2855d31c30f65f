import { defineEnum, EnumCache, EnumRegistry } from "enumux/enum";
import { expect, test } from "vitest";
import { errorOf, Perm, Status } from "../support.ts";

test("holds all three kinds by type name, in the order they came", () => {
  const registry = new EnumRegistry();
  const Color = registry.define("Color", ["red"], { ignoreCase: true });
  const Mode = registry.defineFlags("Mode", ["read"], { ignoreCase: true });
  const Team = new EnumCache("Team");
  expect(registry.register(Team, Status)).toBe(registry);

  expect([Color.parse("RED"), Mode.parse("READ")]).toEqual(["red", ["read"]]);
  expect([...registry].map(({ typeName }) => typeName)).toEqual(["Color", "Mode", "Team", "Status"]);
  expect(registry.get("Team")).toBe(Team);
  expect(["Color", "color", "constructor"].map((name) => registry.has(name))).toEqual([true, false, false]);
  expect(new EnumRegistry().has("Color")).toBe(false);
});

test("an unknown type name throws", () => {
  expect(errorOf(() => new EnumRegistry().get("Status"))).toMatchObject({
    code: "unknown_enum",
    message: 'The registry has no enum named "Status".',
  });
});

test("the same enum may come twice, but not another under its name", () => {
  const registry = new EnumRegistry().register(Status, Status).register(Status);
  expect(errorOf(() => registry.define("Status", ["a"]))).toMatchObject({
    code: "duplicate_enum",
    message: 'The registry has another enum named "Status".',
  });
  expect(errorOf(() => registry.register(Status.omit("open"))).code).toBe("duplicate_enum");
  expect([...registry]).toEqual([Status]);
});

test("register adds all or none", () => {
  const registry = new EnumRegistry();
  expect(errorOf(() => registry.register(Perm, Status, defineEnum("Status", ["a"]))).code).toBe("duplicate_enum");
  for (const other of [Status.optional(), "Status", undefined]) {
    expect(errorOf(() => registry.register(Perm, other as never)).message).toMatch(/is not an enum\.$/);
  }
  expect([...registry]).toEqual([]);
});

test("finalize closes the registry and its caches", () => {
  const Team = new EnumCache("Team").set(1, "sales");
  const registry = new EnumRegistry().register(Team, Status).finalize();
  expect(errorOf(() => registry.define("Color", ["red"])).code).toBe("finalized");
  expect(errorOf(() => Team.set(2, "legal")).code).toBe("finalized");
  expect(registry.get("Team").parse("sales")).toBe("sales");
});

test("a snapshot is JSON data of that moment, without meta", () => {
  const Team = new EnumCache("Team", { ignoreCase: true }).set(1, "sales");
  const registry = new EnumRegistry().register(Team, Status.pick("in_progress"));
  registry.defineFlags("Wide", { top: 2n ** 63n });
  const snapshot = registry.snapshot();
  Team.set(2, "legal");

  const plain = { aliases: [], labels: {}, deprecated: false };
  expect(JSON.parse(JSON.stringify(snapshot))).toEqual({
    Team: { kind: "cache", ignoreCase: true, members: [{ key: "sales", name: "sales", id: 1, ...plain }] },
    Status: {
      kind: "enum",
      description: "Where a ticket stands",
      members: [{ ...Status.member("in_progress"), meta: undefined }],
    },
    Wide: { kind: "flags", members: [{ key: "top", name: "top", id: "9223372036854775808", ...plain }] },
  });
});
