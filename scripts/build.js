// Compiles the source into dist/, and then joins the files of each folder into the folder's
// entry file. Node takes about half a millisecond over each file, which is a quarter of enumux's start-up time. A file
// that is only reached by `import()` stays apart, and so loads at first use.

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { rollup } from "rollup";

const JOINED = [
  "src/routing",
  "src/schema",
  "src/fields",
  "src/http",
  "src/validation",
  "src/response-filter",
  "src/openapi",
  "src/codegen",
  "src/cli",
  "middleware",
];

async function joinFiles(folder) {
  const staysApart = (id, importer) =>
    !id.startsWith(".") || id.endsWith(".cjs") || !resolve(dirname(importer), id).startsWith(folder + sep);
  const bundle = await rollup({
    input: join(folder, folder.endsWith("cli") ? "bin.js" : "index.js"),
    external: (id, importer, resolved) => !!importer && !resolved && staysApart(id, importer),
    treeshake: false,
    // What `this` is at the top level, where a helper of the compiler reads it.
    context: "globalThis",
  });
  for (const name of readdirSync(folder, { recursive: true })) {
    if (name.endsWith(".js") && name !== "public.js") rmSync(join(folder, name));
  }
  await bundle.write({ dir: folder, chunkFileNames: "[name].js", hoistTransitiveImports: false });
}

/** Removes the declaration files that no entry point leads to, and then the folders that this leaves empty. */
function pruneDeclarations() {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const toDeclaration = (file) => file.replace(/\.(c?)[jt]s$/, ".d.$1ts");
  const needed = new Set(Object.values(exports).map((file) => toDeclaration(resolve(file))));
  for (const file of needed) {
    for (const [, path] of readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]+)"/g)) {
      needed.add(toDeclaration(resolve(dirname(file), path)));
    }
  }
  // Backwards, so that a folder comes after what it holds.
  for (const name of readdirSync("dist", { recursive: true }).sort().reverse()) {
    const path = resolve("dist", name);
    const isUnused = statSync(path).isDirectory()
      ? readdirSync(path).length === 0
      : /\.d\.c?ts$/.test(name) && !needed.has(path);
    if (isUnused) rmSync(path, { recursive: true });
  }
}

rmSync("dist", { recursive: true, force: true });
// Comments go only into the declaration files, where an editor shows them. In the JavaScript they would be a fifth of its size.
for (const flags of [["--emitDeclarationOnly"], ["--declaration", "false", "--removeComments", "--noCheck"]]) {
  const { status } = spawnSync(process.execPath, ["node_modules/typescript-7/bin/tsc", ...flags], { stdio: "inherit" });
  if (status !== 0) process.exit(1);
}

for (const folder of ["src", "middleware"]) {
  for (const name of readdirSync(folder, { recursive: true })) {
    if (name.endsWith(".cjs")) cpSync(join(folder, name), join("dist", folder, name));
  }
}

for (const folder of JOINED.map((name) => resolve("dist", name)).filter(existsSync)) await joinFiles(folder);
pruneDeclarations();
