import { describe, expect, test } from "vitest";
import { errorOf } from "../support.ts";
import { generating, saying } from "./generating.ts";

const run = generating();
const read = (source, options = {}) => run({ "a.ts": source }, options);
const OLD = "/** @deprecated */";

describe("two keys for one number", () => {
  const source = `export enum Opcode { ${OLD} OldReady = 1, ${OLD} Older = 1, Ready = 1 }`;

  test("are named by the first, with a warning if that hides a live one", () => {
    const { enums, warnings } = read(source);
    expect(enums.Opcode.members).toMatchObject([{ name: "OldReady", aliases: ["Older", "Ready"], deprecated: true }]);
    expect(warnings).toEqual(saying(/a\.ts:1: Opcode: .*"OldReady".*"Ready".*--prefer-live/));
  });

  test("are named by the live one under preferLive", () => {
    const { enums, warnings } = read(source, { preferLive: true, transform: "snake" });
    expect(enums.Opcode.members).toMatchObject([
      { key: "Ready", name: "ready", id: 1, aliases: ["old_ready", "older"], deprecated: false },
    ]);
    expect(warnings).toEqual([]);
  });

  test.each([`A = 1, ${OLD} B = 1`, `${OLD} A = 1, ${OLD} B = 1`, "A = 1, B = A"])("leave no choice in %s", (body) => {
    const plain = read(`export enum E { ${body} }`);
    expect([plain.enums.E.names, plain.warnings]).toEqual([["A"], []]);
    expect(read(`export enum E { ${body} }`, { preferLive: true }).text).toBe(plain.text);
  });
});

describe("two keys for one string", () => {
  test("are one member, and a blank string is left out with a warning", () => {
    const { enums, warnings } = read(
      'export enum Locale { EnglishUS = "en-US", English = "en-US", None = "", De = "de" }',
    );
    expect(enums.Locale.members).toMatchObject([
      { key: "EnglishUS", name: "en-US", id: 1, aliases: [] },
      { name: "de", id: 2 },
    ]);
    expect(warnings).toEqual(saying(/Locale: "None" is left out/));
  });

  test("give the live key", () => {
    const { enums, warnings } = read(`export enum E { ${OLD} Old = "a", New = "a" }`);
    expect([enums.E.members, warnings]).toMatchObject([[{ key: "New", deprecated: false }], []]);
  });

  test("give the first key of a map, until preferLive", () => {
    const source = `const M = { ${OLD} Old: "a", New: "a" } as const; export type E = (typeof M)[keyof typeof M];`;
    const { enums, warnings } = read(source);
    expect([enums.E.members[0].key, warnings]).toEqual(["Old", saying(/--prefer-live/)]);
    expect(read(source, { preferLive: true }).enums.E.members).toMatchObject([{ key: "New", deprecated: false }]);
  });
});

describe("the hint of --flags", () => {
  test.each([
    ["Read = 1 << 0, Write = 1 << 1, Exec = 1 << 2", 1],
    ["Read = 2 ** 0, Write = 2 ** 1", 1],
    ["None = 0, Read = 1, Write = 2, Exec = 0x4, All = 7", 1],
    ["A, B, C, D, F", 0],
    ["A = 1, B = 2", 0],
    ["Ok = 200, Gone = 410, Odd = 512", 0],
  ])("for { %s } is given %i times", (body, count) => {
    const { enums, warnings } = read(`export enum Perm { ${body} }`);
    expect([enums.Perm.kind, warnings]).toEqual(["enum", saying(...Array(count).fill(/Perm .*--flags/))]);
  });

  test("stops once the choice is stated", () => {
    const source = "export enum Perm { Read = 1 << 0, Write = 1 << 1 }";
    expect(read(source, { flags: true }).warnings).toEqual([]);
    expect(read(`/** @enum flags=false */ ${source}`).warnings).toEqual([]);
  });
});

describe("exclude", () => {
  test.each([
    ["UNRECOGNIZED", "-1"],
    ["UNRECOGNIZED", '"UNRECOGNIZED"'],
    ["E_UNRECOGNIZED", "-1"],
  ])("is the advice for ts-proto's %s = %s", (key, value) => {
    const source = `export enum E { A = 0, ${key} = ${value} }`;
    const kept = read(source);
    expect([kept.enums.E.names, kept.warnings]).toEqual([["A", key], saying(`--exclude ${key}`)]);
    const { enums, warnings } = read(source, { exclude: [key] });
    expect([enums.E.names, warnings]).toEqual([["A"], []]);
  });

  test.each([
    [["in_progress"], "open done", "wip done"],
    [["InProgress"], "open done", "done"],
    [["done"], "open in_progress", "wip"],
    [["B.done", "Open"], "in_progress done", "wip"],
  ])("takes a name, a key or either with its type: %j", (exclude, a, b) => {
    const source = 'export enum A { Open, InProgress, Done } export enum B { InProgress = "wip", Done = "done" }';
    const { A, B } = read(source, { exclude, transform: "snake" }).enums;
    expect([A.names.join(" "), B.names.join(" ")]).toEqual([a, b]);
  });

  test("moves no stated id, and needs no value that can be read", () => {
    const { E } = read("export enum E { A, B, C, Odd = compute() }", { exclude: ["B", "Odd"] }).enums;
    expect(E.ids).toEqual([0, 2]);
  });

  test("takes a string of a union", () => {
    expect(read('export type U = "a" | "b";', { exclude: ["a"] }).enums.U.names).toEqual(["b"]);
  });

  test("rejects what matches no member", () => {
    expect(errorOf(() => read("export enum E { A, B }", { exclude: ["B", "b", "F.A"] })).message).toMatch(
      /no member "b", "F.A" to exclude/,
    );
    expect(errorOf(() => read("export enum E { A }", { exclude: "A" })).code).toBe("invalid_option");
  });
});
