import { type GenerateOptions, generate } from "enumux/codegen";
import { expect, test } from "vitest";
import { errorOf, evaluate, folders } from "../support.ts";

const folder = folders();
const BASE = "export default class Entity { id = 0 }\nexport interface Dated {\n/** When. */ createdAt: Date }";
const read = (source: string, options?: GenerateOptions) =>
  evaluate(generate(folder({ "user.ts": source, "db/base.ts": BASE }).path("user.ts"), { fields: "User", ...options }));

test.each([
  ["interface User { a: 1; readonly b?: 2; 'c-d': 3; run(): void; cb: () => void; [key: string]: unknown }", "a b c-d"],
  ["interface A { a: 1 } interface B<T> extends A { b: T } interface User extends B<1>, A { c: 1; a: 1 }", "a b c"],
  ["interface User { a: 1 } interface User { b: 1 }", "a b"],
  ["type A = { a: 1 }; export type User = A & ({ b: 1 })", "a b"],
  ["type A = { a: 1; b: 1; c: 1 }; type User = Partial<Omit<A, 'a'>>", "b c"],
  ["type A = { a: 1; b: 1; c: 1 }; type K = 'a' | 'c'; interface User extends Pick<A, K> { d: 1 }", "a c d"],
  ["import type { Dated as D } from './db/base.js'; interface User extends D { a: 1 }", "createdAt a"],
  ["import * as db from './db/base'; interface User extends db.Dated { a: 1 }", "createdAt a"],
  [
    `import Entity from "./db/base.ts";
     export class User extends Entity {
       @Column() a!: string; static s = 1; private p = 1; protected q = 1; #r = 1; accessor b = 1;
       constructor(public c: string, readonly d = 1, private e: string, f: string) { super(); }
       get g() { return 1; } save() {} onClick = () => {};
     }`,
    "id a b c d",
  ],
])("lists the public data fields of %s", (source, names) => {
  expect(read(source).UserField?.names.join(" ")).toBe(names);
});

test("takes descriptions, exclusions, naming and a type name", () => {
  const source = `import { Dated } from "./db/base";
    interface User extends Dated { createdAt: Date; passwordHash: string }`;
  const { Sort } = read(source, { exclude: ["passwordHash"], transform: "snake", type: "Sort" });
  expect(Sort?.members).toMatchObject([{ key: "createdAt", name: "created_at", description: "When." }]);
});

test("reads doc comments above decorators", () => {
  const source = "/** @enum transform=upper */\n@Entity()\nexport class User {\n/** Mail. */\n@Column()\nmail = '' }";
  expect(read(source).UserField?.members).toMatchObject([{ name: "MAIL", description: "Mail." }]);
});

test("goes without a package's base class only when told to", () => {
  const source = 'import { Model } from "orm";\nclass User extends Model { a = 1 }';
  expect(errorOf(() => read(source)).message).toMatch(/user\.ts:2: .*--exclude Model/);
  expect(read(source, { exclude: ["Model"] }).UserField?.names).toEqual(["a"]);
});

test.each<[string, RegExp, GenerateOptions?]>([
  ["interface User { password: 1 }", /no field "pasword" to exclude/, { exclude: ["pasword"] }],
  ["interface Other {}", /no interface, class or type "User"/],
  ["interface User extends User { a: 1 }", /refers to itself/],
  ["type User = { a: 1 } | { b: 1 }", /not an object type/],
  ["interface User { [KEY]: 1 }", /computed/],
  ["interface User { a: 1 }", /goes with --fields/, { fields: undefined, exclude: ["a"] }],
])("rejects %s", (source, message, options) => {
  expect(errorOf(() => read(source, options)).message).toMatch(message);
});
