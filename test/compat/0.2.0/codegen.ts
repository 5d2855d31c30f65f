// A build script: it generates an enum, exports it, writes migrations and reads a committed lock file.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineEnum } from "enumux";
import {
  type BreakingChange,
  CodegenError,
  checkEnums,
  type ExportFormat,
  type ExportOptions,
  exportEnums,
  type GenerateOptions,
  generate,
  type LockOptions,
  lockEnums,
  type MigrateFormat,
  type MigrateOptions,
  migrateEnums,
} from "enumux/codegen";

const folder = mkdtempSync(join(tmpdir(), "enumux-"));
const columns: GenerateOptions = {
  type: "Paint",
  nameColumn: "Title",
  idColumn: "Code",
  labelColumns: { de: "German" },
  transform: "snake",
};
writeFileSync(join(folder, "paints.csv"), "Code,Title,German\n7,Dark Red,Dunkelrot\n");
assert.match(generate(join(folder, "paints.csv"), columns), /defineEnum\("Paint".*"dark_red".*"Dunkelrot"/s);
rmSync(folder, { recursive: true });

const members = [
  { id: 1, name: "red" },
  { id: 2, name: "green" },
  { id: 3, name: "blue" },
];
const lock = JSON.stringify({ version: 1, enums: { Color: { kind: "enum", members } } });
const Color = defineEnum("Color", { red: 1, lime: { id: 2, aliases: ["green"] } });

const changes: BreakingChange[] = checkEnums([Color], lock);
assert.deepEqual(
  changes.map(({ code, typeName }) => [typeName, code]),
  [["Color", "name_removed"]],
);
assert.throws(
  () => lockEnums([Color], lock),
  (error) => error instanceof CodegenError && error.code === "breaking_change",
);
const accept: LockOptions = { acceptBreaking: true };
assert.deepEqual(JSON.parse(lockEnums([Color], lock, accept)).enums.Color.members, [
  { id: 1, name: "red" },
  { id: 2, name: "lime", aliases: ["green"] },
  { id: 3, name: "blue", retired: true },
]);

const proto: ExportFormat = "proto";
const reserving: ExportOptions = { lock, package: "paint.v1" };
assert.match(exportEnums([Color], proto, reserving), /package paint\.v1;.*reserved 3;/s);

const renaming: MigrateOptions = { rename: true };
for (const format of ["postgres", "sqlite"] satisfies MigrateFormat[]) {
  assert.match(migrateEnums([Color], format), /Color.*lime/s);
}
assert.notEqual(migrateEnums([Color], "postgres", renaming), migrateEnums([Color], "postgres"));
