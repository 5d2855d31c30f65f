import { exportEnums, migrateEnums } from "enumux/codegen";
import { defineEnum } from "enumux/enum";

const status = (members) => defineEnum("Status", members);

/** A migration in which the enum that may fail stands between two that are new. */
export const scriptFor = (members) =>
  migrateEnums([defineEnum("Area", ["north"]), status(members), defineEnum("Zone", ["red"])], "sqlite");

export const GROWN = { open: 1, wip: 2, done: { id: 3, aliases: ["closed"] }, blocked: 4 };

/** An exported table, with everything that could suffer from its rebuild. */
export const DATABASE = `${exportEnums([status({ open: 1, wip: 2, closed: 3 })], "sqlite")}
  CREATE TABLE ticket (id INTEGER PRIMARY KEY, status REFERENCES "Status" ON DELETE CASCADE ON UPDATE CASCADE);
  CREATE TABLE note (ticket REFERENCES ticket ON DELETE CASCADE, status REFERENCES status (name) ON DELETE SET NULL ON UPDATE CASCADE);
  CREATE TABLE audit (what);
  CREATE INDEX ticket_status ON ticket (status);
  CREATE VIEW board AS SELECT ticket.id, name FROM ticket JOIN "Status" ON "Status".id = status;
  CREATE TRIGGER opened AFTER INSERT ON ticket BEGIN INSERT INTO audit SELECT name FROM "Status" WHERE id = NEW.status; END;
  CREATE TRIGGER deleted AFTER DELETE ON ticket BEGIN INSERT INTO audit VALUES ('deleted'); END;
  INSERT INTO ticket VALUES (1, 1), (2, 2), (3, 3);
  INSERT INTO note VALUES (1, 'open'), (2, 'wip');`;

const RENAMED = { open: 1, in_progress: { id: 2, aliases: ["wip"] }, closed: 3 };

/** What is wrong, SQL to run after `DATABASE`, today's members, and the first error. */
export const FAILURES = [
  ["an id means another member", "", { open: 1, wip: 2, spam: 3 }, /"Status" has id 3 as "spam", but/],
  ["a name has another id", "", { open: 1, wip: 2, closed: 4 }, /"Status" has id 4 as "closed", but/],
  ["two ids are swapped", "", { open: 2, wip: 1, closed: 3 }, /"Status" has id \d as/],
  ["a row refers to the old name", "", RENAMED, /a row still refers to the old name/],
  [
    "a row with no rowid does, beside one with the new name",
    `DELETE FROM note; PRAGMA foreign_keys = OFF;
    CREATE TABLE tag (status PRIMARY KEY REFERENCES "Status" (name)) WITHOUT ROWID;
    INSERT INTO tag VALUES ('wip'), ('in_progress');`,
    RENAMED,
    /a row still refers to the old name/,
  ],
  ["the table has an index", "CREATE INDEX mine ON status (lower(name));", GROWN, /a trigger or an index of yours/],
  [
    "the table has a trigger",
    "CREATE TRIGGER mine AFTER INSERT ON status BEGIN SELECT 1; END;",
    GROWN,
    /a trigger or an index of yours/,
  ],
  ["the table has another column", "ALTER TABLE status ADD color DEFAULT 'red';", GROWN, /"Status" is not a table as/],
  [
    "a table of the user's has the name",
    "CREATE TABLE zone (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT); INSERT INTO zone (name) VALUES ('mine');",
    GROWN,
    /"Zone" is not a table as/,
  ],
  ["a view has the name", "CREATE VIEW zone AS SELECT 1 AS a;", GROWN, /"Zone" is not a table as/],
];
