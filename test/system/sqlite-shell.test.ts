import { spawnSync } from "node:child_process";
import { migrateEnums } from "enumux/codegen";
import { defineEnum } from "enumux/enum";
import { describe, expect, test } from "vitest";
import { DATABASE, FAILURES, GROWN, scriptFor } from "../codegen/migrate/sqlite-cases.ts";
import { AWKWARD, folders } from "../codegen/support.ts";

const folder = folders();

/** A database file, and the `sqlite3` shell on it. */
function database(sql) {
  const file = folder().path("app.db");
  const shell = (input, ...flags) => spawnSync("sqlite3", [...flags, file], { input, encoding: "utf8" });
  expect(shell(sql)).toMatchObject({ status: 0, stderr: "" });
  return { shell, dump: () => shell(".dump").stdout };
}

describe.each([["-bail"], ["-batch"]])("sqlite3 %s", (flag) => {
  test.each(["PRAGMA foreign_keys = OFF;", "PRAGMA foreign_keys = ON;", "PRAGMA journal_mode = WAL;"])(
    "migrates after %s",
    (setting) => {
      const { shell, dump } = database(DATABASE);
      const before = dump().match(/INSERT INTO [a-z]+ VALUES.*/g);
      expect(shell(`${setting}\n${scriptFor(GROWN)}${scriptFor(GROWN)}`, flag)).toMatchObject({
        status: 0,
        stderr: "",
      });
      expect(dump().match(/INSERT INTO [a-z]+ VALUES.*/g)).toEqual(before);
      expect(shell("SELECT name FROM board ORDER BY id;").stdout).toBe("open\nwip\ndone\n");
    },
  );

  test("fails in a transaction with foreign keys on", () => {
    const { shell, dump } = database(DATABASE);
    const before = dump();
    const { status, stderr } = shell(`PRAGMA foreign_keys = ON;\nBEGIN;\n${scriptFor(GROWN)}COMMIT;`, flag);
    expect([status, stderr.split("\n")[0]]).toEqual([1, expect.stringContaining("foreign keys are on")]);
    expect(dump()).toBe(before);
  });

  test.each(FAILURES)("if %s, it says so and changes nothing", (_, sql, members, message) => {
    const { shell, dump } = database(DATABASE + sql);
    const before = dump();
    const { status, stderr } = shell(`PRAGMA foreign_keys = ON;\n${scriptFor(members)}`, flag);
    expect([status, stderr.split("\n")[0]]).toEqual([1, expect.stringMatching(message)]);
    expect(dump()).toBe(before);
  });
});

test("with no journal to roll back from, no row is lost", () => {
  const { shell } = database(DATABASE);
  const tables = 'SELECT * FROM "Status"; SELECT * FROM ticket; SELECT * FROM note;';
  const before = shell(tables).stdout;
  expect(shell(`PRAGMA journal_mode = OFF; PRAGMA foreign_keys = ON; BEGIN;\n${scriptFor(GROWN)}COMMIT;`).status).toBe(
    1,
  );
  expect(shell(tables).stdout).toBe(before);
});

test("names stay text", () => {
  const names = [...AWKWARD, "a\r\nb", "a;\n.quit\n"];
  const { shell } = database(migrateEnums([defineEnum("Odd", names)], "sqlite"));
  const stored = shell("SELECT hex(name) FROM Odd ORDER BY id;").stdout.trim().split("\n");
  expect(stored.map((hex) => Buffer.from(hex, "hex").toString())).toEqual(names);
});
