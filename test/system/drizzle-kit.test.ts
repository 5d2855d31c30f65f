// Follows docs/databases.md with the real Drizzle Kit, on a real server.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { migrateEnums } from "enumux/codegen";
import { defineEnum } from "enumux/enum";
import { beforeAll, expect, test } from "vitest";
import { folders, ROOT } from "../codegen/support.ts";
import { devDependencies, install, SLOW } from "../package/support.ts";
import { blocksOf } from "../support/program.ts";
import { postgresServer } from "./postgres-server.ts";

const newDatabase = postgresServer();
const folder = folders(tmpdir());
const tools = folder({ "package.json": "{}" });

beforeAll(async () => {
  const peers = ["drizzle-orm", "pg"].map((name) => `${name}@${devDependencies[name]}`);
  await install(tools.dir, "drizzle-kit@0.31", ...peers);
  symlinkSync(ROOT, tools.path("node_modules/enumux"));
}, SLOW);

const RECIPE = blocksOf(readFileSync("docs/databases.md", "utf8")).find((code) => code.includes("drizzle-orm"));
const exported = (source) => source.replace("const statusType", "export const statusType");
const script = (members, options?) => migrateEnums([defineEnum("Status", members)], "postgres", options);

function drizzleProject(schema) {
  const project = folder({ "schema.ts": schema });
  symlinkSync(tools.path("node_modules"), project.path("node_modules"));
  const migrations = () =>
    readdirSync(project.path("drizzle"))
      .filter((name) => name.endsWith(".sql"))
      .map((name) => join("drizzle", name));
  /** Drizzle Kit's exit status is 0 after some failures, so the tests look at the database. */
  function kit(command, { url } = {}) {
    const config = { dialect: "postgresql", schema: "schema.ts", dbCredentials: { url } };
    project.write("drizzle.config.json", JSON.stringify(config));
    const args = ["node_modules/drizzle-kit/bin.cjs", command];
    const { stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: project.dir,
      encoding: "utf8",
      timeout: 50_000,
    });
    return stdout + stderr;
  }
  return { ...project, kit, migrations };
}

test("the recipe's migrations run after the script, with their defaults, and leave the type alone", async () => {
  const db = await newDatabase();
  const project = drizzleProject(RECIPE);
  project.kit("generate");
  await db.run(script(["open", "closed"]));
  project.kit("migrate", db);
  expect(await db.rows("INSERT INTO queue DEFAULT VALUES RETURNING status, priority")).toEqual([["open", 2]]);

  project.write("schema.ts", RECIPE.replace("closed: 2", "done: 2"));
  expect(project.kit("generate")).toContain("No schema changes");
});

test("a name as the default of a custom type gives SQL that does not run", async () => {
  const db = await newDatabase();
  const project = drizzleProject(RECIPE.replace(/\.default\(sql.*\)/, '.default("normal")'));
  project.kit("generate");
  await db.run(script(["open", "closed"]));
  await expect(db.run(project.read(project.migrations()[0]))).rejects.toThrow('type integer: "normal"');
});

test("a type that Drizzle Kit made is taken over by the page's steps", async () => {
  const schema = RECIPE.replace('pgEnum("Status"', 'pgEnum("status"');
  const old = await newDatabase();
  const project = drizzleProject(exported(schema));
  project.kit("generate");
  project.kit("migrate", old);
  const members = ["open", "blocked", "closed"];
  expect(await old.run(`BEGIN; ${script(members)} ROLLBACK`)).toEqual([
    expect.stringMatching(/^WARNING.*public.status/),
  ]);

  project.write("schema.ts", schema);
  project.kit("generate");
  expect(project.read(project.migrations()[1])).toContain("DROP TYPE");
  for (const file of project.migrations()) {
    project.write(file, project.read(file).replace(/^(CREATE|ALTER|DROP) TYPE .*/gm, ""));
  }

  for (const db of [old, await newDatabase()]) {
    expect(await db.run(script(members, { names: { Status: "status" } }))).toEqual([]);
    project.kit("migrate", db);
    expect(await db.rows("SELECT count(*) FROM drizzle.__drizzle_migrations")).toEqual([["2"]]);
    expect(await db.rows("INSERT INTO ticket (status) VALUES ('blocked') RETURNING status")).toEqual([["blocked"]]);
  }
});

test("push drops a type that the schema does not export, and fails on one that a column uses", async () => {
  const db = await newDatabase();
  await db.run(migrateEnums([defineEnum("Label", ["bug"]), defineEnum("Status", ["open", "closed"])], "postgres"));
  expect(drizzleProject(RECIPE).kit("push", db)).toContain('cannot drop type "Status"');
  await expect(db.labels('"Label"')).rejects.toThrow("does not exist");
});

test("push during a rename leaves the column as text", async () => {
  const db = await newDatabase();
  const project = drizzleProject(exported(RECIPE));
  project.kit("push", db);
  await db.run("INSERT INTO ticket (status) VALUES ('closed')");
  await db.run(script({ open: 1, done: { id: 2, aliases: ["closed"] } }));

  project.write("schema.ts", exported(RECIPE).replace("closed: 2", "done: 2"));
  expect(project.kit("push", db)).toContain("invalid input value for enum");
  expect(await db.rows("SELECT pg_typeof(status) FROM ticket")).toEqual([["text"]]);
});
