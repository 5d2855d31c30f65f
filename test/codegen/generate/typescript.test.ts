import { type GenerateOptions, generate } from "enumux/codegen";
import { defineEnum } from "enumux/enum";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { errorOf, evaluate, folders, pairs } from "../support.ts";

const folder = folders();
const read = (source: string | Uint8Array, options?: GenerateOptions, others: Record<string, string> = {}) =>
  evaluate(generate(folder({ "source.ts": source, ...others }).path("source.ts"), options));

describe("enums", () => {
  test.each([
    "A, B, C = 10, D",
    "A = -1, B, C = +4, D = ~5, E2 = 0x10, F = 1_000",
    "A = 1 << 0, B = 1 << 30, C = A | B, D = E.C + 2, F = E['D'] * 2, G = (7 & 5) ^ 2",
    "A = 2 ** 40, B = A / 4, C = 17 % 5, D = 64 >> 2, F = -1 >>> 0",
    "A = BASE, B, C = Other.Y",
    'A = "a", B = `b`, C = A + "-c", D = `$' + "{PREFIX}/$" + "{Other.X}`",
    'A = "a", B = 1, C = "c", D = 2, F',
    "A = 1, B = 2, First = A, 'with space' = 3",
  ])("agree with the running enum { %s }", (body) => {
    const source = `const BASE = 50 * 2, PREFIX = "p"; enum Other { X = 7, Y } export enum E { ${body} }`;
    const compiled = ts.transpile(source, { target: ts.ScriptTarget.ES2022 });
    const running = defineEnum("E", evaluate<{ E: Record<string, string | number> }>(compiled).E);
    expect(read(source).E?.members).toEqual(running.members);
  });

  test("come from every form of export, and from nothing that is private", () => {
    const enums = read(
      `enum Hidden { A } enum Inner { A }
       export const enum Constant { A }
       export declare enum Ambient { A = 3 }
       export enum Merged { A } export enum Merged { B = 5 }
       export { Inner as Renamed };
       export { Far } from "./far.js";
       export * from "./barrel";
       enum Fallback { A } export default Fallback;`,
      {},
      {
        "far.ts": "export enum Far { A } export enum Unlisted { A }",
        "barrel/index.ts": 'export * from "../source.ts"; export type Starred = "a";',
      },
    );
    expect(Object.keys(enums).sort().join(" ")).toBe("Ambient Constant Fallback Far Merged Renamed Starred");
    expect(enums.Merged?.ids).toEqual([0, 5]);
  });

  test("use constants of imported files", () => {
    const source = 'import { BASE as B } from "./base.ts"; import * as all from "./base"; ';
    const base = "export const BASE = 10 as const; export enum Kind { X = 20 }";
    const { E } = read(`${source} export enum E { A = B, C = all.Kind.X }`, {}, { "base.ts": base });
    expect(E?.ids).toEqual([10, 20]);
  });

  test("may be long", () => {
    const keys = Array.from({ length: 5000 }, (_, i) => `K${i}`);
    expect(read(`enum Long { ${keys} } export enum E { A = Long.K4999 }`).E?.ids).toEqual([4999]);
  });

  test("are parsed, never run, among any other code", () => {
    const source = `import "missing"; throw new Error("ran");
      @sealed export class A { constructor(@Inject() private b: B) {} }
      const cast = <string>value; export enum E { A }`;
    expect(read(source).E?.names).toEqual(["A"]);
    expect(read("export @sealed class A { accessor b = 1 }\nexport enum E { A }").E?.names).toEqual(["A"]);
    const view = folder({ "view.tsx": "const view = <p>hi</p>; export enum E { A }" }).path("view.tsx");
    expect(evaluate(generate(view)).E?.names).toEqual(["A"]);
  });

  test("read the same in UTF-16 with CRLF", () => {
    const source = "/**\n * One\n * two\n */\nexport enum E {\n  A, // ä\n}\n";
    const { E } = read(Buffer.from(`\ufeff${source.replaceAll("\n", "\r\n")}`, "utf16le"), { lineComment: true });
    expect([E?.names, E?.options.description]).toEqual([["ä"], "One\ntwo"]);
  });

  test("as flags may pass 53 bits", () => {
    expect(read("export enum E { A = 1, B = 2 ** 63 }", { flags: true }).E?.ids).toEqual([1n, 2n ** 63n]);
  });
});

describe("string unions", () => {
  test("are read through aliases and constant lists", () => {
    const enums = read(
      `const SIZES = ["s", "m"] as const;
       export type Size = (typeof SIZES)[number];
       export type Wide = Size | ("l" | "m") | null;
       export type Id = string; export type Shape = { kind: "a" };`,
    );
    expect(Object.keys(enums)).toEqual(["Size", "Wide"]);
    expect(enums.Wide?.names).toEqual(["s", "m", "l"]);
  });

  test("that hold something else are left out with a warning, or rejected when asked for", () => {
    const source = 'export enum E { A }\nexport type Open = "a" | (string & {});';
    const warnings: string[] = [];
    expect(Object.keys(read(source, { onWarning: (warning) => warnings.push(warning) }))).toEqual(["E"]);
    expect(warnings).toEqual([expect.stringMatching(/source\.ts:2: Open .*string & \{\}/)]);
    expect(errorOf(() => read(source, { type: "Open" })).line).toBe(2);
  });
});

describe("comments", () => {
  const source = `// Not a doc comment.
    /** Of the enum. Ask me@example.com.
     * @see elsewhere */
    export enum E {
      /** Of A. */
      // a note between
      A, // first one
      B, /** Trails B. */
      C = "c", // third
      /** Of D. @deprecated Use A. */ D = 7,
      /** @deprecated */
      F // last
    }
    export type U =
      /** Of x. */
      | "x" // ex
      | /** Of y. */ "y";`;

  test("give descriptions and deprecations", () => {
    const { E, U } = read(source);
    expect(E?.options.description).toBe("Of the enum. Ask me@example.com.");
    expect(E?.members.map(({ name, description, deprecated }) => [name, description, deprecated])).toEqual([
      ["A", "Of A.", false],
      ["B", undefined, false],
      ["c", undefined, false],
      ["D", "Of D.", "Use A."],
      ["F", undefined, true],
    ]);
    expect(U?.members.map(({ description }) => description)).toEqual(["Of x.", "Of y."]);
  });

  test("give names under lineComment, exactly as written", () => {
    const { E, U } = read(source, { lineComment: true, transform: "kebab" });
    expect([E?.names, U?.names]).toEqual([
      ["first one", "b", "third", "d", "last"],
      ["ex", "y"],
    ]);
  });
});

describe("naming", () => {
  test.each([
    ["snake", "http_server in_progress user_ids utf8_text été_chaud"],
    ["kebab", "http-server in-progress user-ids utf8-text été-chaud"],
    ["camel", "httpServer inProgress userIds utf8Text étéChaud"],
    ["pascal", "HttpServer InProgress UserIds Utf8Text ÉtéChaud"],
    ["constant", "HTTP_SERVER IN_PROGRESS USER_IDS UTF8_TEXT ÉTÉ_CHAUD"],
    ["lower", "httpserver in_progress userids utf8text étéchaud"],
    ["upper", "HTTPSERVER IN_PROGRESS USERIDS UTF8TEXT ÉTÉCHAUD"],
  ] as const)("in %s case", (transform, names) => {
    const { E } = read("export enum E { HTTPServer, IN_PROGRESS, userIDs, Utf8Text, ÉtéChaud }", { transform });
    expect(E?.names.join(" ")).toBe(names);
  });

  test("trims, transforms and then adds, and leaves keys and stated names alone", () => {
    const options = { trimPrefix: "Color", transform: "snake", addPrefix: "c." } as const;
    const { E } = read('export enum E { ColorDarkRed, Blue, ColorWine = ColorDarkRed, ColorTan = "TAN" }', options);
    expect(E?.members).toMatchObject([
      { key: "ColorDarkRed", name: "c.dark_red", aliases: ["c.wine"] },
      { key: "Blue", name: "c.blue" },
      { key: "ColorTan", name: "TAN" },
    ]);
  });

  test("by an @enum tag holds for one enum, over the options", () => {
    const { A, B, C } = read(
      `/** Kept. @enum transform=kebab trim-prefix=Can flags ignore-case=false */
       export enum A { CanReadAll = 1 }
       /**
        * @enum --add-prefix "b "
        * @enum --transform upper
        */
       export enum B { One }
       /** @enum {number} */
       export enum C { TwoWords }`,
      { transform: "snake", ignoreCase: true },
    );
    expect([A?.kind, A?.names, A?.options]).toEqual(["flags", ["read-all"], { description: "Kept." }]);
    expect([B?.kind, B?.names, B?.parse("B one")]).toEqual(["enum", ["b ONE"], "b ONE"]);
    expect(pairs(C)).toEqual([["two_words", 0]]);
  });

  test("type picks one export, and the others need not be valid", () => {
    expect(Object.keys(read("export enum A { X } export enum B { Y = f() }", { type: "A" }))).toEqual(["A"]);
  });
});

test.each<[string, number | undefined, RegExp, GenerateOptions?]>([
  ["export enum E { A = 1 << 1,\nB = 1 << 33 }", 2, /shift 1 << 33 wraps/],
  ["export enum E { A = 1 << 31 }", 1, /wraps/],
  ["export enum E { A = 2 ** 32,\nB = A | 1 }", 2, /A \| 1 wraps/],
  ["export enum E { A = 1.5 }", 1, /whole number/],
  ["export enum E { A = 1 / 0 }", 1, /whole number/],
  ["export enum E { A = 2 ** 60 + 1024 }", 1, /exact/, { flags: true }],
  ["export enum E {\nA = Math.random() }", 2, /"Math.random\(\)" is not a constant/],
  ["let x = 1; export enum E { A = x }", 1, /"x" is not a constant/],
  ['import { X } from "pkg"; export enum E { A = X }', 1, /relative path/],
  ["export enum E { A = B, B = A }", 1, /refers to itself/],
  ['export enum E { A = "a",\nB }', 2, /follows a string/],
  ["export declare enum E { A }", 1, /needs a value/],
  ["export enum E { A,\nA }", 2, /twice/],
  ["export enum E { FooBar,\nFOO_BAR }", 2, /"FooBar" \(line 1\) and "FOO_BAR" \(line 2\)/, { transform: "snake" }],
  ['export enum E { A = "B", B = 1 }', 1, /"A" .* and "B" /],
  ["export enum E { Color }", 1, /empty name/, { trimPrefix: "Color" }],
  ["export enum E {}", 1, /no members/],
  ["\n/** @enum transfrom=snake */ export enum E { A }", 2, /"transfrom" is not one of/],
  ["/** @enum transform=title */ export enum E { A }", 1, /"title" is not a transform/],
  ["\n\nexport enum E { A B }", 3, /not valid TypeScript/],
  ["enum E { A }", undefined, /exports no enum/],
])("rejects %j", (source, line, message, options) => {
  const error = errorOf(() => read(source, options));
  expect(error.message).toMatch(message);
  expect(error).toMatchObject({ code: "invalid_source", line });
});

test("an object of strings is read as a string enum", () => {
  const source = `export const Role = { /** Runs it. */ ADMIN: "admin", USER: "user" } as const;
    export type Role = (typeof Role)[keyof typeof Role];`;
  expect(read(source).Role?.members).toMatchObject([
    { key: "ADMIN", name: "admin", id: 1, description: "Runs it." },
    { key: "USER", name: "user", id: 2 },
  ]);
});

test.each([
  ['export type T = Exclude<"a" | "b", "a">;', 1],
  ["export type T = keyof typeof E;", 1],
  ["export type T = `$" + "{E}`;", 1],
  ["export type T = E.A | E.B;", 1],
  ['export type T = "" | "left";', 1],
  ["const N = { a: 1 } as const; export type T = (typeof N)[keyof typeof N];", 1],
  ['export * from "@/enums";', 1],
  ['export { Other } from "./absent";', 1],
  ["export type T = { id: number } | string[] | Promise<void>;", 0],
])("beside an enum, %s gives %i warning", (line, count) => {
  const warnings: string[] = [];
  const enums = read(`export enum E { A, B }\n${line}`, { onWarning: (warning) => warnings.push(warning) });
  expect(Object.keys(enums)).toEqual(["E"]);
  expect(warnings).toEqual(Array(count).fill(expect.stringMatching(/source\.ts:2: .*left out/)));
});

test("prose may follow JSDoc's own @enum tag", () => {
  expect(read("/** @enum {number} Flags of an order */ export enum E { A }").E?.kind).toBe("enum");
});

test("a misspelt option is rejected", () => {
  expect(errorOf(() => read("export enum E { A }", { transfrom: "snake" } as never)).code).toBe("invalid_option");
});
