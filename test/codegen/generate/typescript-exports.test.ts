import { describe, expect, test } from "vitest";
import { errorOf, pairs } from "../support.ts";
import { generating, saying } from "./generating.ts";

const run = generating();
const namesIn = ({ enums }) => Object.fromEntries(Object.keys(enums).map((type) => [type, enums[type].names]));
const MAP_TYPE = "export type Role = (typeof Role)[keyof typeof Role];";

describe("is generated, with no warning", () => {
  test.each([
    ["a declared map", "a.d.ts", `export declare const Role: { readonly USER: "user" }; ${MAP_TYPE}`],
    ["a map in Readonly", "a.d.mts", `export declare const Role: Readonly<{ USER: "user" }>; ${MAP_TYPE}`],
    ["a declared list", "a.d.ts", 'export declare const R: readonly ["user"]; export type Role = (typeof R)[number];'],
    ["a frozen map", "a.ts", `export const Role = Object.freeze({ USER: "user" }); ${MAP_TYPE}`],
    ["a map of constants", "a.ts", `const U = "user"; export const Role = { U } as const; ${MAP_TYPE}`],
    ["a key that a spread had", "a.ts", `const B = { U: "x" }; const Role = { ...B, U: "user" }; ${MAP_TYPE}`],
    ["an enum in a namespace", "a.ts", "export namespace $Enums { export enum Role { user } enum Hidden { A } }"],
    ["one in a dotted namespace", "a.ts", 'export namespace A.B { export type Role = "user" }'],
    ["one that is handed on", "a.ts", "export namespace N { export enum Role { user } } export type Role = N.Role;"],
    ["one by `export import`", "a.ts", "namespace N { export enum Role { user } } export import Role = N.Role;"],
    ["one behind `export =`", "a.d.ts", "declare namespace lib { enum Role { user = 1 } } export = lib;"],
    ["one in a declared module", "a.d.ts", 'declare module "lib" { enum Role { user = 1 } }'],
    ["one in a file with no exports", "a.d.ts", "declare const enum Role { user }"],
    [
      "a map in a namespace, with the aliases that Prisma writes",
      "a.d.ts",
      `export namespace $Enums { export const Role: { USER: "user" }; ${MAP_TYPE} }
       export type Role = $Enums.Role; export const Role: typeof $Enums.Role;`,
    ],
  ])("%s", (_, name, source) => {
    const result = run({ [name]: source });
    expect([namesIn(result), result.warnings]).toEqual([{ Role: ["user"] }, []]);
  });

  test.each(['export * as all from "./b.js";', 'import * as all from "./b"; export { all };', 'export * from "./b";'])(
    "a declaration file behind %s",
    (source) => {
      const result = run({ "a.ts": source, "b.d.ts": 'export * as back from "./a"; export type Role = "user";' });
      expect([namesIn(result), result.warnings]).toEqual([{ Role: ["user"] }, []]);
    },
  );
});

describe("namespaces", () => {
  const source = `export namespace A { export enum K { a } export namespace In { export enum K { inner } } }
    export namespace B { export enum L { b } } export namespace C { export enum L { c } }`;

  test("keep namesakes apart by their paths", () => {
    const result = run({ "a.ts": source });
    expect(namesIn(result)).toEqual({ K: ["a"], A_In_K: ["inner"], B_L: ["b"], C_L: ["c"] });
    expect(result.warnings).toEqual(saying(/A\.In\.K is written as A_In_K/, /B\.L .* B_L/, /C\.L .* C_L/));
  });

  test("take a path or a name as the type", () => {
    expect(namesIn(run({ "a.ts": source }, { type: "C.L" }))).toEqual({ L: ["c"] });
    expect(namesIn(run({ "a.ts": source }, { type: "L" }))).toEqual({ B_L: ["b"], C_L: ["c"] });
  });

  test("find a name in the nearest scope, and in their other parts", () => {
    const { enums } = run({
      "a.ts": `const A = 1, B = 2, C = 3;
        export namespace N { export const B = 20; } export namespace N { const A = 10; export enum E { a = A, b = B, c = C } }`,
    });
    expect(enums.E.ids).toEqual([10, 20, 3]);
  });
});

describe("beside a good enum", () => {
  const beside = (source) => run({ "a.ts": `export enum Good { A }\n${source}` });

  test.each([
    'export const Odd = z.enum(["s"]); export type Odd = z.infer<typeof Odd>;',
    'const S = v.picklist(["s"]); export type Odd = v.InferOutput<typeof S>;',
    'const S = z.union([z.literal("s")]); export type Odd = z.infer<typeof S>;',
    'const S = z.string().pipe(z.enum(["s"])); export type Odd = z.infer<typeof S>;',
    "const S = z.object({ s: z.string() }).keyof(); export type Odd = z.infer<typeof S>;",
    'const S = z.object({ k: z.enum(["s"]) }); export type Odd = z.infer<typeof S.shape.k>;',
    'const S = z.object({ k: z.enum(["s"]) }); export type Odd = z.infer<typeof S>["k"];',
    "const S = type(\"'s'\"); export type Odd = typeof S.infer;",
    'export const Odd = z.enum(["s"]);',
    'const M = { A: "a" } as const; type ValueOf<T> = T[keyof T]; export type Odd = ValueOf<typeof M>;',
    'import type { Far } from "lib"; export type Odd = Far;',
    'export type Odd = import("lib").Far;',
    'export { Odd } from "lib";',
    'import { Odd } from "lib"; export { Odd };',
    "export type Odd = 1 | 2;",
    'export type Odd = Uppercase<"a">;',
    "export type Odd = Good;",
    "export const Odd = { A: 1n, B: 2n } as const;",
    'export namespace N { export type Odd = "a" | number }',
    "export enum Odd { A = compute() }",
    "export enum Odd { A = 1 << 31 }",
    "export enum Odd { A = 0.5 }",
    "export enum Odd {}",
    'export enum Odd { A = "B", B = 1 }',
    "/** @enum transform=title */ export enum Odd { A }",
    `const Odd = Loop, Loop = Odd; ${MAP_TYPE.replaceAll("Role", "Odd")}`,
  ])("one warning names %s", (source) => {
    const { enums, warnings } = beside(source);
    expect(Object.keys(enums)).toEqual(["Good"]);
    expect(warnings).toEqual(saying(/a\.ts:2: .*Odd.* left out/));
  });

  test.each([
    'export const User = z.object({ k: z.enum(["s"]) }); export type User = z.infer<typeof User>;',
    "interface User { id: number } export type Users = Record<string, User> | User[] | Partial<User>;",
    "export type Id = string & { brand: true }; export type Keys<T> = keyof T; export type On = true | false;",
    'export const settings = { host: "a" }; export const nested = { a: { b: 1 } } as const; export const n = 1;',
  ])("nothing is said of %s", (source) => {
    expect(beside(source).warnings).toEqual([]);
  });

  test.each(['["s", "m"] as const', 'Object.freeze({ S: "s", M: "m" })'])(
    "the constant %s waits for --type",
    (value) => {
      const source = `export const Size = ${value};`;
      expect(beside(source).warnings).toEqual(saying(/Size is left out.*--type Size/));
      expect(namesIn(run({ "a.ts": source }, { type: "Size" }))).toEqual({ Size: ["s", "m"] });
    },
  );

  test("a constant that --type would reject is not sent there", () => {
    expect(beside('export const Size = z.enum(["s"]);').warnings).toEqual([expect.not.stringContaining("--type")]);
  });

  test("an odd enum is an error when it is asked for", () => {
    const files = { "a.ts": "export enum Good { A }\nexport enum Odd { A = compute() }" };
    expect(errorOf(() => run(files, { type: "Odd" }))).toMatchObject({ code: "invalid_source", line: 2 });
  });
});

test("a declared enum with no values is counted, with a warning", () => {
  const { enums, warnings } = run({ "a.d.ts": "export enum E { A, B }" });
  expect(pairs(enums.E).join(" ")).toBe("A,0 B,1");
  expect(warnings).toEqual(saying(/E is declared without all its values/));
});
