// `zodEnum` away from any route.

import { EnumCache } from "enumux";
import { zodEnum } from "enumux/zod";
import { expect, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { Kind, Perm, Status } from "./support.ts";

const status = zodEnum(Status);

test.each([
  ["an alias", status, "done", "closed"],
  ["another case", status, "OPEN", "open"],
  ["a subset", zodEnum(Status.pick("closed", "open")), "Done", "closed"],
  ["flags", zodEnum(Perm), ["edit", "read", "write"], ["read", "write"]],
  ["a copy", status.describe("x").refine((name) => name !== "open"), "done", "closed"],
  ["a record", z.record(status, status), { done: "OPEN" }, { closed: "open" }],
  ["a partial record", z.partialRecord(status, z.int()), { done: 1 }, { closed: 1 }],
  ["zod Mini", mini.object({ a: mini.optional(status) }), { a: "done" }, { a: "closed" }],
  ["a compiled schema", z.compile(z.object({ a: zodEnum(Kind.pick("note")) })), { a: "memo" }, { a: "note" }],
])("%s gives the canonical name, in both directions", (_, schema, given, canonical) => {
  expect(z.parse(schema, given)).toEqual(canonical);
  expect(z.encode(schema, given)).toEqual(canonical);
});

test("an issue has zod's code and path, and the enum's message", () => {
  const { error } = z.object({ a: z.array(status), p: zodEnum(Perm) }).safeParse({ a: ["opne"], p: ["read", "x"] });
  expect(error.issues).toMatchObject([
    { code: "invalid_value", path: ["a", 0], values: Status.names, message: expect.stringContaining('mean "open"?') },
    { code: "invalid_value", path: ["p", 1], values: Perm.names },
  ]);
  expect(z.prettifyError(error)).toContain('"opne" is not a Status');
});

test("a subset of one member is the tag of a discriminated union", () => {
  const branches = [
    z.object({ kind: zodEnum(Kind.pick("note")), text: z.string() }),
    z.object({ kind: zodEnum(Kind.pick("move")) }),
  ];
  expect(z.discriminatedUnion("kind", branches).parse({ kind: "memo", text: "" })).toEqual({ kind: "note", text: "" });
  expect(z.union(branches).parse({ kind: "MOVE" })).toEqual({ kind: "move" });
});

test("the JSON Schema is the enum's own, with nothing added", () => {
  const schema = z.object({ a: status.default("open"), b: status.describe("B"), c: zodEnum(Perm) });
  const names = { type: "string", enum: Status.names };
  for (const io of ["input", "output"]) {
    expect(z.toJSONSchema(schema, { io }).properties).toEqual({
      a: { ...names, default: "open" },
      b: { ...names, description: "B" },
      c: Perm["~standard"].jsonSchema[io]({ target: "draft-2020-12" }),
    });
  }
});

test("a cache is followed as it changes", () => {
  const Team = new EnumCache("Team");
  const team = zodEnum(Team);
  expect(team.safeParse("ops").success).toBe(false);
  Team.set(1, "ops");
  expect([team.parse("ops"), z.toJSONSchema(team).enum]).toEqual(["ops", ["ops"]]);
});

test.each([[Status.optional()], [["open"]], [z.string()], [undefined]])("what is no enum throws: %#", (given) => {
  expect(() => zodEnum(given)).toThrow(/zodEnum: .* is not an enum, flags or a cache/);
});
