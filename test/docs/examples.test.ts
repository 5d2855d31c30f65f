// Each TypeScript block of the docs is a whole program. A comment such as `// GET /a → 200 text` in one is a request
// to send to it, with the status and a part of the body to expect.

import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { ServeMux } from "enumux";
import { transformSync } from "esbuild";
import { afterAll, expect, test } from "vitest";
import { start } from "../support/http.ts";
import { blocksOf, runProgram } from "../support/program.ts";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const blocks = pages.flatMap((page) =>
  blocksOf(readFileSync(page, "utf8")).map((code, i) => [`${page.replace(/\W/g, "-")}-${i + 1}`, code]),
);

// Inside the package, so that its own name resolves.
mkdirSync(".scratch", { recursive: true });
const folder = resolve(mkdtempSync(".scratch/docs-"));
afterAll(() => rmSync(folder, { recursive: true }));

test("the blocks and the examples type-check", async () => {
  for (const [name, code] of blocks) writeFileSync(join(folder, `${name}.ts`), code);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
    target: "es2023",
    module: "nodenext",
    types: ["node"],
  };
  writeFileSync(
    join(folder, "tsconfig.json"),
    JSON.stringify({ compilerOptions, include: ["*.ts", "../../examples"] }),
  );
  const run = promisify(execFile)(process.execPath, ["node_modules/typescript-7/bin/tsc", "-p", folder]);
  expect(await run.catch((error) => error)).toEqual({ stdout: "", stderr: "" });
});

test.each(blocks)("%s runs", async (name, code) => {
  const file = join(folder, `${name}.js`);
  writeFileSync(file, transformSync(code, { loader: "ts" }).code);
  const program = await runProgram([file], { cwd: folder });
  const requests = [...code.matchAll(/\/\/ ([A-Z]+) (\/\S*) (?:(\{.*\}) )?→ (\d{3}) ?(.*)/g)];
  expect(program.status, program.output).toBe(program.port || requests.length ? undefined : 0);
  for (const [line, method, path, json, status, part] of requests) {
    const answer = await program.call(path, { method, json: json && JSON.parse(json) });
    expect(answer, line).toMatchObject({ status: Number(status), text: expect.stringContaining(part) });
  }
});

test("the example of exporting traces sends its last spans to a collector when it is stopped", async () => {
  const received = [];
  const collector = await start(new ServeMux().post("/v1/traces", async (c) => void received.push(await c.readText())));
  const [, code] = blocks.find(([, text]) => text.includes("OTLPTraceExporter"));
  const file = join(folder, "export.js");
  writeFileSync(file, transformSync(code, { loader: "ts" }).code);
  const program = await runProgram([file], { env: { OTEL_EXPORTER_OTLP_ENDPOINT: collector.serving.url } });
  await program.call("/users/7");
  expect(await program.stop()).toBe(0);
  expect(received).toEqual([expect.stringContaining("GET /users/{id}")]);
});
