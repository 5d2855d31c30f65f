import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ts } from "../support/typescript-5.ts";

const read = (file) => readFileSync(file, "utf8");
const pages = readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const inCode = pages.flatMap((page) => read(page).match(/```.*?```|`[^`\n]+`/gs)).join("\n");
const undocumented = (names) => names.filter((name) => !new RegExp(`\\b${name}\\b`).test(inCode));

const entries = Object.values(JSON.parse(read("package.json")).exports).filter((file) => file.endsWith(".js"));

test("every public name is in the docs", () => {
  const declared = entries.map((file) => file.replace(/\.js$/, ".d.ts"));
  const files = declared.filter((file) => existsSync(file));
  expect.soft(files, "the entries that are built").toEqual(declared);
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: [], noLib: true });
  const checker = program.getTypeChecker();
  const names = files.flatMap((file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).map((symbol) => symbol.name),
  );
  expect(names).toEqual(expect.arrayContaining(["ServeMux", "Infer", "validate", "openapi", "generate"]));
  expect(undocumented(names)).toEqual([]);
});

test("every error code is in the docs", () => {
  const sources = readdirSync("src", { recursive: true }).filter((file) => file.endsWith(".ts"));
  const unions = sources.flatMap((file) => read(join("src", file)).match(/type \w*Code =[^;]+;/g) ?? []);
  const codes = unions.flatMap((union) => union.match(/(?<=")\w+(?=")/g));
  expect(unions.length).toBeGreaterThanOrEqual(4);
  expect(undocumented(codes)).toEqual([]);
});

test("every warning code is in the page of errors", () => {
  const sources = ["src", "middleware"].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith(".ts"))
      .map((file) => join(folder, file)),
  );
  const codesIn = (files) => new Set(files.flatMap((file) => read(file).match(/\bENUMUX_[A-Z_]+/g) ?? []));
  expect(codesIn(sources)).toContain("ENUMUX_ROUTE_MISTAKE");
  expect(codesIn(["docs/errors.md"])).toEqual(codesIn(sources));
});

test("the README lists every page", () => {
  expect(pages.filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});

const proseOf = (page) => read(page).replace(/^```.*?^```/gms, "");

/** The anchors that GitHub gives to a page's headings. A repeated heading gets `-1`, `-2` and so on. */
function anchorsOf(page) {
  const anchors = new Set();
  for (const [, heading] of proseOf(page).matchAll(/^#+ (.+)$/gm)) {
    const slug = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    let anchor = slug;
    for (let count = 1; anchors.has(anchor); count++) anchor = `${slug}-${count}`;
    anchors.add(anchor);
  }
  return anchors;
}

const links = ["README.md", "CHANGELOG.md", ...pages].flatMap((page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    page,
    target: path ? join(dirname(page), path) : page,
    anchor,
  })),
);

test("every link leads to a file", () => {
  expect(links.length).toBeGreaterThan(pages.length);
  expect(links.filter(({ target }) => !existsSync(target))).toEqual([]);
});

test("every #anchor in a link leads to a heading", () => {
  const anchored = links.filter(({ target, anchor }) => anchor !== undefined && existsSync(target));
  expect(anchored.length).toBeGreaterThan(pages.length);
  expect(anchored.filter(({ target, anchor }) => !anchorsOf(target).has(anchor))).toEqual([]);
});
