import { join } from "node:path";
import { generate } from "enumux/codegen";
import fc from "fast-check";
import { expect, test } from "vitest";
import { AWKWARD, evaluate, folders, node, ROOT } from "../support.ts";

const folder = folders();
const cell = (text: string) => `"${text.replaceAll('"', '""')}"`;
const fromTexts = (texts: readonly string[], type = "T") => {
  const rows = texts.map((text) => `${cell(text)},${cell(text)},${cell(text)}\n`);
  return generate(folder({ "t.csv": `name,description,label:de\n${rows.join("")}` }).path("t.csv"), { type });
};
const asMembers = (texts: readonly string[]) =>
  texts.map((text, i) => ({ key: text, name: text, id: i + 1, description: text, labels: { de: text } }));

test("awkward cells stay text, in their order", () => {
  expect(evaluate(fromTexts(AWKWARD)).T?.members).toMatchObject(asMembers(AWKWARD));
});

test("any cells stay text", () => {
  const piece = fc.oneof(fc.constantFrom(...AWKWARD, ",", ";", "\t", " "), fc.string({ unit: "binary", maxLength: 3 }));
  // Outer spaces, line ends and composition are tidied on purpose, and NUL is not text.
  const text = fc
    .array(piece, { maxLength: 4 })
    .map((pieces) => `<${pieces.join("").replace(/[\r\0]/g, "")}>`.normalize());
  fc.assert(
    fc.property(fc.uniqueArray(text, { minLength: 1 }), (texts) => {
      expect(evaluate(fromTexts(texts)).T?.members).toMatchObject(asMembers(texts));
    }),
    { seed: 6, numRuns: 60 },
  );
});

test("the output is marked as generated, and holds no path", () => {
  const source = fromTexts(["a"]);
  expect(source).toMatch(/^\/\/ Code generated .* DO NOT EDIT/);
  expect(source).toBe(fromTexts(["a"]));
});

test("the output type-checks, and its types are the names", async () => {
  const source = `/** Ends *\\/ "here" \\
     * and goes on. */
    export enum Infer { __proto__, class }
    /** @enum flags ignore-case */
    export enum defineEnum { Low = 1, Top = 2 ** 63 }
    export type defineFlags = "a" | "b";`;
  const project = folder({
    "source.ts": source,
    "table.ts": fromTexts(AWKWARD),
    "use.ts": `import { T } from "./table.js";
      import { defineEnum, Infer } from "./clash.js";
      export const good: [T, T, Infer, defineEnum, bigint] =
        ["007", T.enum.__proto__, Infer.enum.class, ["Low"], defineEnum.encode(["Top"])];
      // @ts-expect-error
      export const bad: T = "junk";`,
    "tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, noEmit: true, module: "nodenext", types: [], verbatimModuleSyntax: true },
      files: ["use.ts"],
    }),
  });
  project.write("clash.ts", generate(project.path("source.ts")));
  expect(evaluate(project.read("clash.ts")).Infer?.names).toEqual(["__proto__", "class"]);
  const compiled = await node([join(ROOT, "node_modules/typescript-7/bin/tsc")], project.dir);
  expect(compiled).toMatchObject({ status: 0, stdout: "" });
});
