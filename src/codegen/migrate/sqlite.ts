// An exported table has a CHECK on its names, which only a rebuild removes. SQLite has no `IF`, and the `sqlite3` shell
// goes on after an error, so the script is made safe by three devices:
//
// - A check is an INSERT of findings into a table whose constraints reject them. A constraint's name is the message.
// - A check that passes, and a table that is done, each leave a row. Without all those rows the script rolls back.
// - Unless all has passed so far, a temporary view takes a table's name, so that its DROP fails. No row then depends
//   on the rollback, which a connection with no journal, or a runner that commits each statement, does not give.
//
// There are no triggers and no line ends inside a literal, so a runner may split the script at each `;` that ends a line.

import type { AnyEnum } from "../../schema/index.ts";
import { isBit } from "../bits.ts";
import { fail, show } from "../error.ts";
import { COLUMNS, checkSqliteNames, tableComments, tableDefinition } from "../sql/sqlite.ts";
import { identifier, isSqlText, list, literal, storedId } from "../sql/text.ts";

/** The shell drops a carriage return at the end of a line, and a checkout may add one. */
const text = (value: string) =>
  literal(value).replace(/[\r\n]+/g, (run) => `' || char(${[...Buffer.from(run)].join(", ")}) || '`);

/** The columns of a table that rejects each of these findings with its message, and accepts any other. */
function rejectingColumns(messages: readonly (readonly [finding: string | bigint, message: string])[]): string {
  const constraints = messages.map(([finding, message]) => {
    return `CONSTRAINT ${identifier(message)} CHECK (finding <> ${typeof finding === "string" ? literal(finding) : finding})`;
  });
  return `(\n${list(["finding", ...constraints], "  ")}\n)`;
}

/** Rolls back if the query finds anything. What a runner sends after that is in a transaction that is never committed. */
const check = (query: string) => `INSERT OR ROLLBACK INTO enumux_check
  ${query}
  UNION ALL SELECT 'passed';
SAVEPOINT enumux_rest;`;

const holds = (table: string, rows: number) => `(SELECT count(*) FROM ${table}) = ${rows}`;

function messagesOf(entry: AnyEnum): [string | bigint, string][] {
  const type = show(entry.typeName);
  return [
    [
      "foreign",
      `${type} is not a table as enumux makes it, and a rebuild would lose the difference. Rename the enum, or undo the difference`,
    ],
    [
      "attached",
      `${type} has a trigger or an index of yours, which a rebuild would lose. Drop it before this script, and create it again after`,
    ],
    [
      "referred",
      `${type} renames or moves a member, and a row still refers to the old name or id. Update such rows first, with foreign keys off`,
    ],
    ...entry.members.map(({ id, name }): [bigint, string] => [
      storedId(entry, id),
      `${type} has id ${id} as ${show(name)}, but in the database that id or that name means another member. A rename needs an alias`,
    ]),
  ];
}

/** Rejects a table if a rebuild would lose part of it. */
function checkTable({ typeName }: AnyEnum): string {
  const name = text(typeName);
  const columns = COLUMNS.join(",").replaceAll(" ", "");
  return check(`SELECT 'foreign' WHERE (SELECT count(*) FROM pragma_table_xinfo(${name}, 'main')) <> 2 OR NOT EXISTS (
    SELECT * FROM (
      SELECT replace(replace(replace(sql, ' ', ''), char(10), ''), char(13), '') AS form
      FROM sqlite_master WHERE name = ${name} COLLATE NOCASE
    ) WHERE form LIKE '%(${columns})' OR form LIKE '%(${columns}CHECK(nameIN(%'')))'
  )
  UNION ALL SELECT 'attached' FROM (SELECT * FROM sqlite_master UNION ALL SELECT * FROM sqlite_temp_master)
  WHERE tbl_name = ${name} COLLATE NOCASE AND type IN ('trigger', 'index') AND sql IS NOT NULL`);
}

/** Every name and alias, with its member's id and name. */
function codeTable(entry: AnyEnum): string {
  const rows = entry.members.flatMap(({ id, name, aliases }) =>
    [name, ...aliases.filter(isSqlText)].map(
      (spelling) => `(${storedId(entry, id)}, ${text(name)}, ${text(spelling)})`,
    ),
  );
  return `CREATE TEMP TABLE enumux_code AS SELECT column1 AS id, column2 AS name, column3 AS spelling FROM (VALUES
${list(rows, "  ")}
);`;
}

/** Whether the stored row `old` is a flag such as `all`, which only stands for others, and has gained bits. */
function widened(flags: AnyEnum): string {
  const bits = flags.ids.map(BigInt).filter(isBit);
  const named = storedId(
    flags,
    bits.reduce((all, bit) => all | bit, 0n),
  );
  return `old.id NOT IN (${[0n, ...bits].map((bit) => storedId(flags, bit)).join(", ")}) AND old.id & ~(${named}) = 0
  AND EXISTS (SELECT * FROM enumux_code WHERE spelling = old.name AND id <> old.id AND old.id & ~id = 0)`;
}

/** Copies the stored rows, and rejects one whose id or name the code gives to another member. */
function checkRows(entry: AnyEnum): string {
  const collation = entry.options.ignoreCase ? " COLLATE NOCASE" : "";
  return `CREATE TEMP TABLE enumux_old AS SELECT id, name, ${entry.kind === "flags" ? widened(entry) : 0} AS widened
FROM ${identifier(entry.typeName)} AS old;
${check(`SELECT id FROM enumux_old JOIN enumux_code USING (id) WHERE NOT widened
  GROUP BY id HAVING NOT max(enumux_old.name = spelling${collation})
  UNION ALL SELECT code.id FROM enumux_old AS old JOIN enumux_code AS code USING (name)
  WHERE NOT widened AND code.id <> old.id`)}`;
}

/** The rows of other tables that refer to nothing in this one. Those tables are read only if a stored row changes. */
function orphans({ typeName }: AnyEnum): string {
  const name = `${text(typeName)} COLLATE NOCASE`;
  return `SELECT orphan."table", orphan.rowid AS row, orphan.fkid FROM (
    SELECT DISTINCT child.name FROM sqlite_master AS child, pragma_foreign_key_list(child.name, 'main') AS link
    WHERE child.type = 'table' AND link."table" = ${name}
    AND EXISTS (SELECT id, name FROM enumux_old EXCEPT SELECT id, name FROM enumux_new)
  ) AS child CROSS JOIN pragma_foreign_key_check(child.name, 'main') AS orphan WHERE orphan.parent = ${name}`;
}

/** Replaces a table with `enumux_new`, if the condition holds. `LIMIT NULL` is an error, which makes way for the view. */
function replaceTable(entry: AnyEnum, condition: string): string {
  const table = identifier(entry.typeName);
  return `-- If anything has failed, a view hides the table from the DROP.
CREATE TEMP TABLE ${table} AS SELECT 0 LIMIT (
  SELECT 0 WHERE ${condition}
);
CREATE TEMP VIEW IF NOT EXISTS ${table} AS SELECT 0;
DROP TABLE temp.${table};
DROP TABLE ${table};
CREATE TABLE ${tableDefinition(entry)};
INSERT INTO ${table} (id, name) SELECT id, name FROM enumux_new;
DROP VIEW IF EXISTS temp.${table};`;
}

function migrateTable(entry: AnyEnum, index: number): string {
  const passed = (checks: number) => `${holds("enumux_done", index + 1)} AND ${holds("enumux_check", checks)}`;
  return [
    ...tableComments(entry),
    `CREATE TABLE IF NOT EXISTS ${tableDefinition(entry)};`,
    `CREATE TEMP TABLE enumux_check ${rejectingColumns(messagesOf(entry))};`,
    checkTable(entry),
    codeTable(entry),
    checkRows(entry),
    `CREATE TEMP TABLE enumux_new AS SELECT id, name FROM enumux_code
  UNION SELECT id, name FROM enumux_old WHERE NOT widened AND id NOT IN (SELECT id FROM enumux_code);`,
    `CREATE TEMP TABLE enumux_orphans AS ${orphans(entry)};`,
    replaceTable(entry, `${passed(2)} AND EXISTS (SELECT * FROM enumux_new LEFT JOIN enumux_orphans)`),
    // A table WITHOUT ROWID does not say which of its rows is an orphan, so none of them passes as an old one.
    check(`SELECT 'referred' FROM (${orphans(entry)}
  EXCEPT SELECT * FROM enumux_orphans WHERE row IS NOT NULL)`),
    `INSERT INTO enumux_done SELECT 'table' WHERE ${passed(3)}
  AND NOT EXISTS (SELECT * FROM enumux_new EXCEPT SELECT * FROM ${identifier(entry.typeName)});`,
    ...["check", "code", "old", "new", "orphans"].map((name) => `DROP TABLE temp.enumux_${name};`),
  ].join("\n");
}

const CREATE_DONE = `CREATE TEMP TABLE IF NOT EXISTS enumux_done ${rejectingColumns([
  [
    "foreign keys",
    "foreign keys are on, and a rebuild would delete the rows that cascade. PRAGMA foreign_keys = OFF is ignored in a transaction, so run this script outside one",
  ],
  ["unfinished", "the migration is rolled back. The first error gives the cause"],
])};`;

/**
 * A savepoint is a transaction of its own, or a part of the runner's. Unlike BEGIN it cannot fail, which would leave
 * each later statement to commit by itself. Writing first makes SQLite wait for another writer, and not give up.
 */
const START = `-- Run this outside a transaction. It leaves foreign keys on, but off if it is stopped by an error.
PRAGMA foreign_keys = OFF;
PRAGMA ignore_check_constraints = OFF;
DROP TABLE IF EXISTS temp.enumux_done;
${CREATE_DONE}
INSERT INTO enumux_done SELECT iif(foreign_keys, 'foreign keys', 'start') FROM pragma_foreign_keys;
SAVEPOINT enumux;
CREATE TABLE enumux_lock (unused);
DROP TABLE enumux_lock;`;

/** A rollback of the runner's transaction takes `enumux_done` with it, so that is made again. */
const end = (tables: number) => `${CREATE_DONE}
INSERT OR ROLLBACK INTO enumux_done SELECT 'unfinished'
  WHERE NOT ${holds("enumux_done", tables + 1)} OR 'enumux_lock' IN (SELECT name FROM sqlite_master);
RELEASE enumux;
DROP TABLE IF EXISTS temp.enumux_done;
PRAGMA foreign_keys = ON;`;

export function migrateSqlite(enums: readonly AnyEnum[]): string {
  checkSqliteNames(enums);
  for (const { typeName } of enums) {
    if (!/^(enumux|pragma)_/i.test(typeName)) continue;
    fail("unsupported_export", `The migration uses names such as ${typeName} for itself. Rename the enum.`);
  }
  return [START, ...enums.map(migrateTable), end(enums.length)].join("\n\n");
}
