import { exportEnums, migrateEnums } from "enumux/codegen";
import { defineEnum, defineFlags } from "enumux/enum";
import fc from "fast-check";
import sqlite from "node-sqlite3-wasm";
import { describe, expect, onTestFinished, test } from "vitest";
import { AWKWARD } from "../support.ts";
import { enumsOf, histories } from "./histories.ts";
import { DATABASE, FAILURES, GROWN, scriptFor } from "./sqlite-cases.ts";

function open(sql = "") {
  const db = new sqlite.Database();
  onTestFinished(() => db.close());
  db.exec(sql);
  return db;
}

const rows = (db, sql) => db.all(sql).map(Object.values);

/** The definition of everything in the database, and the rows of each table and view. */
function contents(db, leaveOut = []) {
  const objects = db.all("SELECT type, name, tbl_name, sql FROM sqlite_master ORDER BY name");
  return objects
    .filter(({ tbl_name }) => !leaveOut.includes(tbl_name))
    .map(({ type, name, sql }) => [name, sql, /table|view/.test(type) && rows(db, `SELECT * FROM main."${name}"`)]);
}

/** Runs each part whatever became of the last, and gives the errors. */
function attempt(db, parts) {
  return parts.flatMap((sql) => {
    try {
      db.exec(sql);
      return [];
    } catch (error) {
      return [error.message];
    }
  });
}

const statements = (script) => script.split(/;\n/);
const RUNNERS = [
  ["stops at an error", (db, script) => attempt(db, [script])],
  ["goes on after an error", (db, script) => attempt(db, statements(script))],
];

test("any history ends in today's enums, a second run changes nothing, and every row keeps its meaning", () => {
  const property = fc.property(histories, (versions) => {
    const db = open(`PRAGMA foreign_keys = ON;
      CREATE TABLE t (id REFERENCES "Kind" ON DELETE CASCADE, name REFERENCES "Kind" (name) ON DELETE SET NULL,
        bit REFERENCES "Perm" ON DELETE CASCADE)`);
    const latest = { Kind: new Map(), Perm: new Map() };
    const written = [];
    let script;
    for (const version of versions) {
      const { Kind, Perm } = enumsOf(version);
      script = migrateEnums([Kind, Perm], "sqlite");
      const stale = Kind.members.filter(({ id, name }) => written.includes(id) && latest.Kind.get(`${id}`) !== name);
      if (stale.length) {
        const before = contents(db);
        expect(() => db.exec(script)).toThrow("a row still refers to the old name");
        expect(contents(db)).toEqual(before);
        for (const { id, name } of stale) db.run("UPDATE t SET name = ? WHERE id = ?", [name, id]);
      }
      db.exec(version.exported ? exportEnums([Kind, Perm], "sqlite") : script);

      for (const { typeName, members } of [Kind, Perm]) {
        for (const { id, name } of members) latest[typeName].set(`${BigInt.asIntN(64, BigInt(id))}`, name);
        expect(new Map(rows(db, `SELECT id || '', name FROM "${typeName}"`))).toEqual(latest[typeName]);
      }
      const { id, name } = Kind.members.at(-1);
      db.run("INSERT INTO t VALUES (?, ?, ?)", [id, name, BigInt.asIntN(64, Perm.ids[0])]);
      written.push(id);
    }

    const before = contents(db);
    db.exec(script);
    expect(contents(db)).toEqual(before);
    expect(rows(db, "SELECT id, name FROM t")).toEqual(written.map((id) => [id, latest.Kind.get(`${id}`)]));
    expect(rows(db, "PRAGMA foreign_key_check")).toEqual([]);
  });
  fc.assert(property, { seed: 13, numRuns: 20 });
});

describe.each(RUNNERS)("under a runner that %s", (_, run) => {
  const OURS = ["Area", "Status", "Zone", "board"];

  test.each([
    "PRAGMA foreign_keys = ON",
    "PRAGMA foreign_keys = OFF",
    "PRAGMA foreign_keys = OFF; BEGIN",
    "PRAGMA legacy_alter_table = ON; PRAGMA recursive_triggers = ON; ANALYZE ticket",
  ])("after %s, all else survives the rebuild", (setting) => {
    const db = open(`${DATABASE} ${setting}`);
    const before = contents(db, OURS);
    expect(run(db, scriptFor(GROWN))).toEqual([]);
    expect(db.inTransaction).toBe(setting.endsWith("BEGIN"));
    expect(contents(db, OURS)).toEqual(before);
    expect(rows(db, "SELECT name FROM sqlite_temp_master")).toEqual([]);

    db.exec("INSERT INTO ticket VALUES (4, 4)");
    expect(rows(db, "SELECT name FROM board ORDER BY id").flat()).toEqual(["open", "wip", "done", "blocked"]);
    expect(rows(db, "SELECT * FROM audit").at(-1)).toEqual(["blocked"]);
    expect(rows(db, "PRAGMA integrity_check")).toEqual([["ok"]]);
  });

  test("in the runner's transaction with foreign keys on, it fails", () => {
    const db = open(`${DATABASE} PRAGMA foreign_keys = ON; BEGIN`);
    const before = contents(db);
    expect(run(db, scriptFor(GROWN))[0]).toMatch(/foreign keys are on.*run this script outside one/);
    attempt(db, ["COMMIT"]);
    expect(contents(db)).toEqual(before);
    expect(run(db, scriptFor(GROWN))).toEqual([]);
  });

  test.each(FAILURES)("if %s, it says so and changes nothing", (_, sql, members, message) => {
    for (const setting of ["ON", "OFF; BEGIN"]) {
      const db = open(`${DATABASE} ${sql} PRAGMA foreign_keys = ${setting}`);
      const before = contents(db);
      expect(run(db, scriptFor(members))[0]).toMatch(message);
      expect(db.inTransaction).toBe(false);
      expect(contents(db)).toEqual(before);
      expect(rows(db, "SELECT name FROM sqlite_temp_master WHERE name <> 'enumux_done'")).toEqual([]);
    }
  });
});

test("a runner that stops at the error can still commit or roll back its own transaction", () => {
  const db = open(`${DATABASE} PRAGMA foreign_keys = ON; BEGIN; INSERT INTO ticket VALUES (4, 1)`);
  expect(() => db.exec(scriptFor(GROWN))).toThrow("foreign keys are on");
  db.exec("COMMIT");
  expect(rows(db, "SELECT count(*) FROM ticket")).toEqual([[4]]);
});

test("no row is lost to a runner that gives each statement a transaction, and goes on", () => {
  const db = open(`${DATABASE} PRAGMA foreign_keys = ON`);
  const before = contents(db);
  attempt(
    db,
    statements(scriptFor(GROWN)).flatMap((sql) => ["BEGIN", sql, "COMMIT"]),
  );
  expect(contents(db, ["Area", "Zone"])).toEqual(before);
});

test("whichever statement fails, as on a full disk, the rest do all of the work or none", () => {
  const script = statements(migrateEnums([defineEnum("Status", GROWN)], "sqlite"));
  const outcome = (parts) => {
    const db = open(`${DATABASE} PRAGMA foreign_keys = ON`);
    attempt(db, [...parts, "ROLLBACK"]);
    return contents(db);
  };
  const allOrNone = [outcome(script), outcome([])];
  for (const [index, sql] of script.entries()) {
    if (!/^\s*SAVEPOINT/.test(sql)) expect(allOrNone, sql).toContainEqual(outcome(script.toSpliced(index, 1)));
  }
});

test("it leaves foreign keys on", () => {
  const db = open(`${DATABASE} ${scriptFor(GROWN)}`);
  expect(() => db.exec("INSERT INTO ticket VALUES (9, 9)")).toThrow("FOREIGN KEY");
});

test("a row that was an orphan before does not block a rename", () => {
  const db = open(`${DATABASE} PRAGMA foreign_keys = OFF; INSERT INTO note VALUES (99, 'junk')`);
  db.exec(scriptFor(GROWN));
  expect(rows(db, 'SELECT name FROM "Status" WHERE id = 3')).toEqual([["done"]]);
});

test.each(["\n", "\r\n"])("names stay text in a file whose lines end in %j", (end) => {
  const names = [...AWKWARD, "a\r\nb"];
  const Odd = (members) => defineEnum(`Odd "one's"; --`, members, { description: names.join(" ") });
  const db = open(exportEnums([Odd(names.slice(0, 3))], "sqlite").replaceAll("\n", end));
  db.exec(migrateEnums([Odd(names)], "sqlite").replaceAll("\n", end));
  expect(rows(db, `SELECT name FROM "Odd ""one's""; --" ORDER BY id`).flat()).toEqual(names);
});

test("under ignoreCase, another case is the same member", () => {
  const db = open(exportEnums([defineEnum("E", ["Open"])], "sqlite"));
  expect(() => db.exec(migrateEnums([defineEnum("E", ["open"])], "sqlite"))).toThrow("another member");
  db.exec(migrateEnums([defineEnum("E", ["open"], { ignoreCase: true })], "sqlite"));
  expect(rows(db, "SELECT * FROM E")).toEqual([[1, "open"]]);
});

test("a flag that stands for others may gain bits, and a single flag may not", () => {
  const script = (members) => migrateEnums([defineFlags("Perm", members)], "sqlite");
  const db = open(script({ none: 0, read: 1, write: 2, all: 3 }));
  db.exec(script({ none: 0, read: 1, write: 2, exec: 4, all: 7 }));
  expect(rows(db, "SELECT id FROM Perm WHERE name = 'all' OR id = 3")).toEqual([[7]]);
  expect(() => db.exec(script({ none: 0, read: 9, write: 2, exec: 4 }))).toThrow('id 9 as "read"');
  expect(() => db.exec(script({ read: 1, write: 2, all: 3 }))).toThrow('id 3 as "all"');
});
