import { checkEnums, lockEnums } from "enumux/codegen";
import { defineEnum, defineFlags } from "enumux/enum";
import fc from "fast-check";
import { expect, test } from "vitest";
import { errorOf, folders, pairs } from "../support.ts";
import { generating } from "./generating.ts";

const run = generating();
const folder = folders();
const LOCK = lockEnums([defineEnum("Status", { open: 1, closed: 2 })]);
const idsOf = (name, source, lock = LOCK, options = {}) =>
  pairs(run({ [name]: source, "enums.lock.json": lock }, options).enums.Status).join(" ");

test.each([
  ["a.ts", 'export enum Status { Open = "open", Wip = "wip", Closed = "closed" }'],
  ["a.ts", 'export type Status = "open" | "wip" | "closed";'],
  ["a.ts", 'const S = { A: "open", B: "wip", C: "closed" }; export type Status = (typeof S)[keyof typeof S];'],
  ["a.ts", "export interface T { open: 1; wip: 1; closed: 1 }", { fields: "T", type: "Status" }],
  ["status.csv", "name\nopen\nwip\nclosed"],
])("an inserted member moves nothing in %s: %s", (name, source, options = {}) => {
  expect(idsOf(name, source, LOCK, options)).toBe("open,1 wip,3 closed,2");
});

test("in any history no id moves, and none is used for two names", () => {
  const version = fc.shuffledSubarray([..."abcdefgh"], { minLength: 1 });
  const property = fc.property(fc.array(version, { minLength: 2, maxLength: 4 }), (versions) => {
    const ids = new Map();
    let lock = LOCK;
    for (const names of versions) {
      const { Kind } = run({ "kind.csv": ["name", ...names].join("\n"), "enums.lock.json": lock }).enums;
      for (const { name, id } of Kind.members) {
        if (ids.has(name)) expect(id).toBe(ids.get(name));
        else expect([...ids.values()]).not.toContain(id);
        ids.set(name, id);
      }
      expect(checkEnums([Kind], lock).filter(({ code }) => code.startsWith("id_"))).toEqual([]);
      lock = lockEnums([Kind], lock, { acceptBreaking: true });
    }
  });
  fc.assert(property, { seed: 13, numRuns: 15 });
});

test("a renamed member keeps its id, whichever name is the alias", () => {
  expect(idsOf("status.csv", "name,aliases\ndone,closed\nopen,")).toBe("done,2 open,1");
  const taught = lockEnums([defineEnum("Status", { open: 1, closed: { id: 2, aliases: ["done"] } })]);
  expect(idsOf("status.csv", "name\ndone\nopen", taught)).toBe("done,2 open,1");
  expect(idsOf("status.csv", "name\ndone\nclosed", taught)).toBe("done,3 closed,2");
});

test("under ignoreCase, another case is the same member", () => {
  expect(idsOf("status.csv", "name\nCLOSED", LOCK, { ignoreCase: true })).toBe("CLOSED,2");
  expect(idsOf("status.csv", "name\nCLOSED")).toBe("CLOSED,3");
});

test("a stated id stands, and a new one lies past it", () => {
  expect(idsOf("a.ts", 'export enum Status { New = "new", closed = 9, Open = "open" }')).toBe("new,10 closed,9 open,1");
  expect(errorOf(() => idsOf("a.ts", 'export enum Status { other = 1, Open = "open" }')).message).toMatch(/the id 1/);
});

test("a new flag gets a bit that was never used", () => {
  const lock = lockEnums([defineFlags("Status", { read: 1, write: 2, gone: 4, all: 7 })]);
  expect(idsOf("status.csv", "name\nexec\nwrite\nread", lock, { flags: true })).toBe("exec,8 write,2 read,1");
  expect(errorOf(() => idsOf("status.csv", "name\nread", lock)).message).toMatch(/Pass --flags/);
});

test("a lock file that is missing or broken is rejected", () => {
  const table = { "status.csv": "name\nopen" };
  expect(errorOf(() => run(table, { lock: folder().path("absent.json") })).code).toBe("file_error");
  expect(errorOf(() => run({ ...table, "enums.lock.json": "{" })).code).toBe("invalid_lock");
});

test("the command takes the flags, and never writes the lock file", async () => {
  const { run: enumux, read } = folder({
    "status.csv": "name,description\nnew,\n,stray\nsecret,\nclosed,",
    "a.ts": "export enum E { /** @deprecated */ Old = 1, New = 1 }",
    "l.json": LOCK,
  });
  const [table, typescript, overwrite] = await Promise.all([
    enumux("generate", "status.csv", "--lock", "l.json", "--skip-invalid", "--exclude", "secret"),
    enumux("generate", "a.ts", "--prefer-live"),
    enumux("generate", "status.csv", "--lock", "l.json", "--out", "./l.json"),
  ]);
  expect(table.stdout).toContain('[\n  { name: "new", id: 3 },\n  { name: "closed", id: 2 },\n]');
  expect(table.stderr).toContain("Skipped 1 row");
  expect(typescript.stdout).toContain('{ name: "New", id: 1, aliases: ["Old"] }');
  expect([overwrite.status, read("l.json")]).toEqual([2, LOCK]);
});
