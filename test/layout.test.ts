import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { ts } from "./support/typescript-5.ts";

const filesUnder = (folder) =>
  readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== "node_modules")
    .flatMap((entry) => (entry.isDirectory() ? filesUnder(`${folder}/${entry.name}`) : `${folder}/${entry.name}`));

/** Each file's imports, with relative ones resolved. */
function importsUnder(folder) {
  return filesUnder(folder)
    .filter((file) => /\.[jt]s$/.test(file))
    .flatMap((file) =>
      ts.preProcessFile(readFileSync(file, "utf8")).importedFiles.map(({ fileName }) => ({
        file,
        target: fileName.startsWith(".") ? posix.join(posix.dirname(file), fileName) : fileName,
      })),
    );
}

const index = (...folders) => folders.map((folder) => `src/${folder}/index.ts`);

test.each([
  ["src/routing", []],
  ["src/schema", []],
  ["src/encoding", ["node:"]],
  ["src/fields", index("schema")],
  ["src/zod", [...index("schema"), "zod"]],
  ["src/http", [...index("routing", "schema", "encoding"), "node:", "pino", "uuid"]],
  ["src/validation", [...index("schema", "encoding", "http"), "node:", "@fastify/busboy"]],
  ["src/response-filter", [...index("schema", "http", "validation"), "node:"]],
  ["src/live", [...index("schema", "http", "validation", "response-filter"), "node:", "ws"]],
  [
    "src/openapi",
    [...index("routing", "schema", "http", "validation", "response-filter"), "middleware/index.ts", "node:"],
  ],
  ["src/codegen", [...index("schema", "encoding", "openapi"), "node:", "papaparse", "@babel/"]],
  ["src/cli", [...index("schema", "openapi", "codegen"), "node:"]],
  [
    "middleware",
    [
      ...index("schema", "encoding", "http", "validation", "response-filter"),
      "node:",
      "pino",
      "cookie",
      "@opentelemetry/api",
    ],
  ],
])("%s imports only %j", (folder, allowed) => {
  const imports = importsUnder(folder);
  expect(imports).not.toEqual([]);
  expect(imports.filter(({ target }) => ![`${folder}/`, ...allowed].some((start) => target.startsWith(start)))).toEqual(
    [],
  );
});

/** Each circle in a graph, as the trail that closes it. */
function circlesIn(edges) {
  const cleared = new Set();
  const circles = [];
  const visit = (node, trail) => {
    if (trail.includes(node)) circles.push([...trail.slice(trail.indexOf(node)), node].join(" → "));
    if (trail.includes(node) || cleared.has(node)) return;
    for (const { target } of edges.filter((edge) => edge.file === node)) visit(target, [...trail, node]);
    cleared.add(node);
  };
  for (const { file } of edges) visit(file, []);
  return circles;
}

const sourceImports = ["src", "middleware"].flatMap(importsUnder).filter(({ target }) => target.endsWith(".ts"));

test("no import circle exists, type imports included", () => {
  expect(sourceImports.map(({ file }) => file)).toContain("src/http/context/context.ts");
  expect(circlesIn(sourceImports)).toEqual([]);
});

/**
 * An import as an edge between two parts of the innermost folder that holds both files. A part is a subfolder, or all
 * the folder's loose files together. A folder's index only lists what it exports, so it is a part by itself.
 */
function betweenParts({ file, target }) {
  // `middleware/` is one more layer among those of `src/`.
  const [from, to] = [file, target].map((path) => path.replace(/^middleware/, "src/middleware").split("/"));
  const depth = from.findIndex((name, i) => name !== to[i]);
  const partOf = (steps) => {
    const isLoose = steps.length === depth + 1 && !/^(index|public)\.ts$/.test(steps[depth]);
    return [...steps.slice(0, depth), isLoose ? "*.ts" : steps[depth]].join("/");
  };
  return { file: partOf(from), target: partOf(to) };
}

const folderCircles = (imports) => circlesIn(imports.map(betweenParts).filter(({ file, target }) => file !== target));

test("no import runs back up between folders, at any depth", () => {
  expect(folderCircles(sourceImports)).toEqual([]);
});

test.each([
  ["src/http/transport/fetch/wire.ts", "src/http/router/table.ts"],
  ["src/http/exchange.ts", "src/http/request/body.ts"],
  ["src/codegen/generate/table/rows.ts", "src/codegen/generate/emit.ts"],
])("an import by %s of %s would run back up", (file, target) => {
  expect(folderCircles([...sourceImports, { file, target }])).not.toEqual([]);
});

test("the exchange knows nothing of logs, spans or enums", () => {
  const code = readFileSync("src/http/exchange.ts", "utf8").replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, "");
  expect(code).toContain("class Exchange");
  expect(code.match(/log|pino|span|telemetry|enum/gi)).toBeNull();
});

test.each(["examples", "test", "bench"])("%s uses the public names only", (folder) => {
  const imports = importsUnder(folder);
  expect(imports.map(({ target }) => target)).toContain("enumux");
  expect(imports.filter(({ target }) => /^(src|middleware|dist)\//.test(target))).toEqual([]);
});

test("only the compiler generates code at run time", () => {
  const files = ["src", "middleware"].flatMap(filesUnder);
  expect(files.filter((file) => /\bnew Function\(|\beval\(|"node:vm"/.test(readFileSync(file, "utf8")))).toEqual([
    "src/schema/check/compile.ts",
  ]);
});
