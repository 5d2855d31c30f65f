// A project's CI script, which runs the `enumux` command on two versions of a service.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const manifest = createRequire(import.meta.url).resolve("enumux/package.json");
const { bin, version } = JSON.parse(readFileSync(manifest, "utf8"));
const command = join(dirname(manifest), bin.enumux);

const project = mkdtempSync(join(tmpdir(), "enumux-"));
process.on("exit", () => rmSync(project, { recursive: true }));
mkdirSync(join(project, "node_modules"));
symlinkSync(dirname(manifest), join(project, "node_modules/enumux"), "junction");

const read = (name: string) => readFileSync(join(project, name), "utf8");
const write = (name: string, text: string) => writeFileSync(join(project, name), text);

function enumux(line: string, expectedStatus = 0) {
  const result = spawnSync(process.execPath, [command, ...line.split(" ")], { cwd: project, encoding: "utf8" });
  assert.equal(result.status, expectedStatus, `enumux ${line}: ${result.stderr}`);
  return result;
}

const service = (names: string[]) => `
import { defineEnum, ServeMux } from "enumux";
import { responds, validate } from "enumux/middleware";

export const Status = defineEnum("Status", ${JSON.stringify(names)});
export const openapiOptions = { title: "Tickets", version: "1.0.0" };
export const mux = new ServeMux();
mux
  .with(validate({ query: { status: Status } }), responds({ 200: { status: Status } }))
  .get("/tickets", (c) => c.input.query);
`;
write("app.mjs", service(["open", "closed"]));
write("next.mjs", service(["open", "blocked"]));
write("color.csv", "name\nDark Red\n");

assert.ok(enumux("--version").stdout.includes(version));
assert.match(enumux("generate color.csv --transform snake").stdout, /defineEnum\("Color".*"dark_red"/s);
assert.match(enumux("routes app.mjs").stdout, /^GET +\/tickets$/m);
assert.match(enumux("export app.mjs --format postgres").stdout, /CREATE TYPE "Status" AS ENUM/);
enumux("export app.mjs --format cobol", 2);
enumux("migrate app.mjs --format postgres --out enums.sql");
assert.match(read("enums.sql"), /Status.*closed/s);

enumux("lock app.mjs");
assert.equal(JSON.parse(read("enums.lock.json")).version, 1);
enumux("check app.mjs");
assert.match(enumux("check next.mjs --file enums.lock.json", 1).stderr, /"closed"/);
enumux("lock next.mjs --accept-breaking");
assert.match(read("enums.lock.json"), /"blocked"/);

enumux("openapi app.mjs --mux mux -o openapi.json");
assert.equal(JSON.parse(read("openapi.json")).info.title, "Tickets");
enumux("check app.mjs --clients openapi.json");
const { stderr } = enumux("check next.mjs --clients openapi.json", 1);
assert.match(stderr, /request_narrowed: GET \/tickets, query "status": no longer takes "closed"\./);
assert.match(stderr, /answer_widened: GET \/tickets, 200 body\.status: can now hold "blocked"\./);

enumux("client app.mjs --out api.ts");
assert.match(read("api.ts"), /export (interface|type) paths\b/);
assert.match(read("api.ts"), /export const Status\b/);
enumux("client app.mjs --out api.ts --check");
enumux("client next.mjs --out api.ts --check", 1);
