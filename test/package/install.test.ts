// Installs the package as a user would, outside this checkout. It needs git and the npm registry.

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { blocksOf, runProgram } from "../support/program.ts";
import { devDependencies, install, SLOW, sh, version } from "./support.ts";

const root = resolve(".");
const { temp, tarball } = inject("packed");
const repository = join(temp, "repository");
const [first] = blocksOf(readFileSync("README.md", "utf8"));

beforeAll(async () => {
  // A repository of the files as they are now, committed or not, and with no build in it.
  const files = (await sh(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const file of files.filter((name) => name && existsSync(name))) cpSync(file, join(repository, file));
  await sh(repository, "git", "init", "--quiet");
  await sh(repository, "git", "add", ".");
  await sh(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--quiet",
    "-m",
    "test",
  );
}, SLOW);

test("publint and arethetypeswrong find nothing", async () => {
  expect(await sh(root, "npx", "publint", "--strict", tarball)).toContain("All good");
  // The package is ESM. `require` loads that from Node 20.19 on, which the tests below show.
  const report = await sh(root, "npx", "attw", tarball, "--ignore-rules", "cjs-resolves-to-esm");
  expect(report).toContain("No problems found");
});

describe.each([
  ["a tarball", () => tarball],
  ["a git URL", () => `git+${pathToFileURL(repository)}`],
])("installed from %s", (name, spec) => {
  const app = join(temp, name.replaceAll(" ", "-"));
  const write = (file, text) => writeFileSync(join(app, file), text);
  beforeAll(async () => {
    mkdirSync(app);
    write("package.json", "{}");
    await install(app, spec());
  }, SLOW);

  test("it is under 20 packages and 5 MB, with no install script", () => {
    const packages = Object.entries(JSON.parse(readFileSync(join(app, "package-lock.json"), "utf8")).packages).slice(1);
    const files = readdirSync(join(app, "node_modules"), { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    expect(packages.length).toBeLessThan(20);
    expect(files.reduce((sum, file) => sum + statSync(join(file.parentPath, file.name)).size, 0)).toBeLessThan(5e6);
    expect(packages.filter(([, entry]) => entry.hasInstallScript)).toEqual([]);
  });

  test("its docs have no dead link", () => {
    const installed = join(app, "node_modules/enumux");
    const pages = readdirSync(installed, { recursive: true }).filter((name) => name.endsWith(".md"));
    const links = pages.flatMap((page) =>
      Array.from(readFileSync(join(installed, page), "utf8").matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g), ([, link]) =>
        join(dirname(page), link),
      ),
    );
    expect(links).toContain("docs/guide.md");
    expect(links.filter((link) => !existsSync(join(installed, link)))).toEqual([]);
  });

  const imports = /^import (\{.*\}) from (".*");$/gm;
  const script = transformSync(first, { loader: "ts" }).code;
  test.each([
    ["first.mjs", script],
    ["first.cjs", `(async () => {\n${script.replace(imports, "const $1 = require($2);")}})();`],
  ])("the README's first program runs as %s", async (file, code) => {
    write(file, code);
    const { call, output } = await runProgram([file], { cwd: app });
    expect(output).not.toContain("Warning");
    expect((await call("/tickets?status=open")).status).toBe(200);
    expect((await call("/tickets?status=opne")).json.errors[0].suggestion).toBe("open");
  });

  test("the command runs, and an extra that is missing gives its install command", async () => {
    const enumux = (...args) => sh(app, "npx", "--no", "--", "enumux", ...args);
    expect(await enumux("--version")).toContain(version);
    write("size.csv", "name;id\r\nsmall;1\r\n");
    expect(await enumux("generate", "size.csv")).toContain('defineEnum("Size"');
    write("enums.mjs", 'import { defineEnum } from "enumux"; export const Size = defineEnum("Size", ["small"]);');
    await enumux("lock", "enums.mjs");
    write(
      "enums.mjs",
      'import { defineEnum } from "enumux"; export const Size = defineEnum("Size", ["tiny", "small"]);',
    );
    await expect(enumux("check", "enums.mjs")).rejects.toThrow("small");
    write("size.ts", "export enum Size { Small }");
    await expect(enumux("generate", "size.ts")).rejects.toThrow(/npm install.*@babel\/parser/);
    write(
      "docs.cjs",
      'require("enumux/openapi").docs(new (require("enumux").ServeMux)(), { title: "t", version: "1" });',
    );
    await expect(sh(app, process.execPath, "docs.cjs")).rejects.toThrow(/npm install.*swagger-ui-dist/);
    write("socket.mjs", 'import { websocket } from "enumux/websocket"; websocket(() => {});');
    await expect(sh(app, process.execPath, "socket.mjs")).rejects.toThrow(/npm install ws/);
  });

  test("the README's first program type-checks, from ESM and from CommonJS", { timeout: SLOW }, async () => {
    await install(app, `@types/node@${devDependencies["@types/node"]}`);
    const others = ["enum", "fields", "openapi", "codegen", "sse"].map((entry) => `import "enumux/${entry}";`).join("");
    write("first.mts", `${others}\n${first}`);
    write("first.cts", `${first.match(imports).join("\n")}\n(async () => {\n${first.replace(imports, "")}})();`);
    const options = ["--noEmit", "--strict", "--module", "nodenext", "--types", "node", "first.mts", "first.cts"];
    for (const compiler of ["typescript", "typescript-7"]) {
      expect(await sh(app, process.execPath, join(root, "node_modules", compiler, "bin/tsc"), ...options)).toBe("");
    }
  });
});
