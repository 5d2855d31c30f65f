import { readFileSync } from "node:fs";
import { exportEnums, lockEnums, migrateEnums } from "enumux/codegen";
import { defineEnum, defineFlags, EnumCache } from "enumux/enum";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { enumsOf, histories } from "../codegen/migrate/histories.ts";
import { AWKWARD, folders } from "../codegen/support.ts";
import { waitFor } from "../support/http.ts";
import { postgresServer } from "./postgres-server.ts";

const newDatabase = postgresServer();
const folder = folders();
const script = (enums, options?) => migrateEnums(enums, "postgres", options);
const status = (members, options?) => defineEnum("Status", members, options);
const lockOf = (...versions) =>
  versions.reduce((lock, enums) => lockEnums(enums, lock, { acceptBreaking: true }), undefined);

const userTypes = async (db) =>
  (
    await db.rows(`SELECT nspname || '.' || typname FROM pg_type JOIN pg_namespace n ON n.oid = typnamespace
      WHERE typtype IN ('e', 'd') AND nspname !~ '^pg_|^information_schema$' ORDER BY 1`)
  ).flat();

describe("--lock", () => {
  test("the manual's commands and migrations give a new database what an old one has", async () => {
    const page = readFileSync("docs/changing-an-enum.md", "utf8");
    const commands = /```sh\n(.*?)\n```/s.exec(page)[1].replaceAll("enums.ts", "enums.js").split("\n");
    const [lock, migrate] = commands.map((line) => line.split(" ").slice(1));
    const [before, aliased, swapped, after] = [...page.matchAll(/^\| (?:before|\d) \| `(.*?)` \|/gm)].map(([, m]) => m);
    const [renameRows, removeRows] = [...page.matchAll(/`(UPDATE ticket .*?)`/g)].map(([, sql]) => sql);
    const createTable = `CREATE TABLE ticket (id serial, status "Status" DEFAULT 'open');
      INSERT INTO ticket (status) VALUES ('wip'), ('parked'), (DEFAULT)`;
    const releases = [
      [`${before}, parked: 3, closed: 4`, createTable],
      [`${aliased}, parked: 3, blocked: 5, closed: 4`, "INSERT INTO ticket (status) VALUES ('blocked')"],
      [`${swapped}, parked: 3, blocked: 5, closed: 4`, `${renameRows}; ${removeRows}`],
      [`${after}, blocked: 5, closed: 4`, "SELECT"],
    ];

    const project = folder();
    const old = await newDatabase();
    for (const [members, migration] of releases) {
      const source = `import { defineEnum } from "enumux/enum";
        export const Status = defineEnum("Status", { open: 1, ${members} });`;
      project.write("src/enums.js", source);
      expect(await project.run(...lock, "--accept-breaking")).toMatchObject({ status: 0 });
      expect(await project.run(...migrate)).toMatchObject({ status: 0 });
      await old.run(project.read("db/enums.sql"));
      await old.run(migration);
    }

    const replay = async (sql) => {
      const db = await newDatabase();
      await db.run(sql);
      for (const [, migration] of releases) await db.run(migration);
      return db;
    };
    for (const db of [old, await replay(project.read("db/enums.sql"))]) {
      const stored = await db.rows("SELECT status FROM ticket ORDER BY id");
      expect(stored.flat()).toEqual(["in_progress", "closed", "open", "blocked"]);
    }
    const { stdout } = await project.run("migrate", "src/enums.js", "--format", "postgres");
    await expect(replay(stdout)).rejects.toThrow('invalid input value for enum "Status": "wip"');
  });

  test("after any history, a new type holds every name and bit that was ever written, with today's in order", async () => {
    const db = await newDatabase();
    const property = fc.asyncProperty(histories, fc.boolean(), async (versions, dropAliases) => {
      await db.run('DROP TYPE IF EXISTS "Kind", "Perm"');
      const history = versions.map(enumsOf);
      const { kinds, flags } = versions.at(-1);
      if (dropAliases) history.push(enumsOf({ kinds: kinds.map(({ id, name }) => ({ id, name })), flags }));
      const { Kind, Perm } = history.at(-1);
      await db.run(script([Kind, Perm], { lock: lockOf(...history.map(Object.values)) }));

      const labels = await db.labels('"Kind"');
      const everUsed = history.flatMap((old) => old.Kind.members.flatMap(({ name, aliases }) => [name, ...aliases]));
      expect(new Set(labels)).toEqual(new Set(everUsed));
      expect(labels.filter(Kind.is)).toEqual(Kind.names);
      for (const old of history) {
        const mask = `${BigInt.asIntN(64, BigInt(old.Perm.encode(old.Perm.names)))}`;
        expect(await db.rows('SELECT $1::"Perm"', [mask])).toEqual([[mask]]);
      }
      await expect(db.rows('SELECT 1024::"Perm"')).rejects.toThrow("check constraint");
    });
    await fc.assert(property, { seed: 20, numRuns: 40 });
  });

  test("a type that exists gets no old name", async () => {
    const db = await newDatabase();
    const Today = status({ open: { id: 1, aliases: ["new"] } });
    await db.run(script([Today]));
    expect(await db.run(script([Today], { lock: lockOf([status(["open", "parked"])], [Today]) }))).toEqual([]);
    expect(await db.labels('"Status"')).toEqual(["open"]);
  });

  test("what the lock file lacks comes from the code, unless no type could hold it", async () => {
    const db = await newDatabase();
    const Tag = new EnumCache("Tag");
    Tag.replace([{ id: 1, name: "bug", aliases: ["defect"] }]);
    const Today = status({ open: { id: 1, aliases: ["new", "é".repeat(32), "a\0"] } });
    await db.run(script([Today, Tag], { lock: lockOf([status(["open", "parked"])]) }));
    expect([await db.labels('"Status"'), await db.labels('"Tag"')]).toEqual([
      ["new", "open", "parked"],
      ["defect", "bug"],
    ]);
  });

  test("a removed enum is created in a new database, and stays dropped once a migration drops it", async () => {
    const db = await newDatabase();
    const Today = status(["open"]);
    const gone = [defineEnum("Size", ["small"]), defineFlags("Perm", ["read"]), defineEnum("interval", ["day"])];
    const sql = script([Today], { lock: lockOf([Today, ...gone], [Today]), names: { Size: "size" } });
    await db.run(sql);
    expect(await db.rows(`SELECT 'small'::size, 1::"Perm"`)).toEqual([["small", "1"]]);
    await db.run("DROP TYPE size");
    expect(await db.run(sql)).toEqual([]);
    expect(await userTypes(db)).toEqual(["public.Perm", "public.Status"]);
  });

  test("the first release's lock file is read, and stays as it is", async () => {
    const lock = readFileSync("test/codegen/fixtures/v1/enums.lock.json", "utf8");
    const locked = JSON.parse(lock).enums;
    const enums = Object.entries(locked).map(([typeName, { kind, members }]) => {
      const live = members.filter(({ retired }) => !retired);
      const withBits = live.map((member) => ({ ...member, id: BigInt(member.id) }));
      return kind === "flags" ? defineFlags(typeName, withBits) : defineEnum(typeName, live);
    });
    expect(lockEnums(enums, lock)).toBe(lock);

    const db = await newDatabase();
    await db.run(script([enums.find(({ typeName }) => typeName === "Status")], { lock }));
    const spellings = locked.Status.members.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
    expect(new Set(await db.labels('"Status"'))).toEqual(new Set(spellings));
  });
});

describe("--name", () => {
  const TicketStatus = defineEnum("TicketStatus", ["open", "blocked"]);

  test.each(["public.ticketstatus", "public.ticket_status", 'public."TICKET_STATUS"', 'shop."TicketStatus"'])(
    "a twin of %s gets a warning, whose advice works",
    async (type) => {
      const db = await newDatabase();
      await db.run(`CREATE SCHEMA shop; CREATE TYPE ${type} AS ENUM ('open'); CREATE TABLE ticket (status ${type})`);
      const printed = await db.run(script([TicketStatus]));
      expect(printed).toEqual([expect.stringMatching(/^WARNING: TicketStatus: creating this type/)]);
      const [, advised] = /--name TicketStatus=(.*)$/.exec(printed[0]);
      expect(advised).toBe(type);

      await db.run('DROP TYPE "TicketStatus"');
      expect(await db.run(script([TicketStatus], { names: { TicketStatus: advised } }))).toEqual([]);
      expect(await db.rows("INSERT INTO ticket VALUES ('blocked') RETURNING status")).toEqual([["blocked"]]);
      expect(await userTypes(db)).toHaveLength(1);
    },
  );

  test("a twin of a domain gets the warning too, and the manual quotes it", async () => {
    const db = await newDatabase();
    await db.run("CREATE SCHEMA shop; CREATE DOMAIN shop.status AS bigint");
    const [warning] = await db.run(script([defineFlags("Status", ["read"])]));
    expect(readFileSync("docs/databases.md", "utf8")).toContain(`\n${warning.replace(":", ": ")}\n`);
  });

  test("a table, another of the module's types and a stated name get no warning", async () => {
    const db = await newDatabase();
    await db.run("CREATE TABLE ticket_status (); CREATE TYPE status AS ENUM (); CREATE TYPE size AS ENUM ()");
    const enums = [TicketStatus, status(["a"]), defineEnum("Legacy", ["a"]), defineEnum("Size", ["a"])];
    expect(await db.run(script(enums, { names: { Legacy: "status", Size: "Size" } }))).toEqual([]);
  });

  test.each([migrateEnums, exportEnums])(
    "types off the search path are created and then changed (%#)",
    async (write) => {
      const db = await newDatabase();
      const names = { Status: "shop.status", Perm: "shop.interval" };
      await db.run(`CREATE TYPE status AS ENUM ('untouched')`);
      await db.run(write([status(["open", "wip"]), defineFlags("Perm", ["read"])], "postgres", { names }));

      const Status = status({ open: 1, blocked: 3, doing: { id: 2, aliases: ["wip"] } }, { description: "State" });
      await db.run("SET search_path = ''");
      expect(await db.run(script([Status, defineFlags("Perm", ["read", "write"])], { names, rename: true }))).toEqual(
        [],
      );
      expect([await db.labels("shop.status"), await db.labels("public.status")]).toEqual([Status.names, ["untouched"]]);
      expect(await db.rows("SELECT 3::shop.interval, obj_description('shop.status'::regtype)")).toEqual([
        ["3", "State"],
      ]);
      expect(await userTypes(db)).toEqual(["public.status", "shop.interval", "shop.status"]);
    },
  );

  test.each([migrateEnums, exportEnums])("schemas, types and members stay text in the SQL (%#)", async (write) => {
    const db = await newDatabase();
    for (const text of [...AWKWARD, "a.b", "%s %I %L", "$enumux$", "a\r\nb"]) {
      const quoted = `"${text.replaceAll('"', '""')}"`;
      const names = { Status: `${quoted}.${quoted}` };
      await db.run(write([status(["first"])], "postgres", { names }));
      await db.run(script([status(["first", text], { description: text })], { names }));
      expect(await userTypes(db)).toEqual([`${text}.${text}`]);
      expect(await db.labels(names.Status)).toEqual(["first", text]);
      await db.run(`DROP SCHEMA ${quoted} CASCADE`);
    }
  });
});

describe("a run with nothing to do", () => {
  const names = { Perm: "shop.perm" };
  const release = (members, description) =>
    script([status(members, { description }), defineFlags("Perm", members, { description })], { names });
  const [OLD, NEW] = [release(["open"], "Old"), release(["open", "closed"], "New")];

  /** A second connection, which fails instead of waiting for a lock. */
  async function impatient(db, role?) {
    const connection = await db.connect(role);
    await connection.run("SET lock_timeout = '200ms'");
    return connection;
  }

  test("passes for a role that owns nothing, with a notice for each description", async () => {
    const db = await newDatabase();
    await db.run(`${NEW} CREATE ROLE app LOGIN`);
    await db.run("SELECT pg_advisory_lock(hashtext('enumux migrate'))");
    const app = await impatient(db, "app");
    expect(await app.run(NEW)).toEqual([]);
    expect((await app.run(OLD)).filter((line) => line.includes("description"))).toEqual([
      expect.stringMatching(/^NOTICE: shop.perm: .* may not change it/),
      expect.stringMatching(/^NOTICE: Status: .* may not change it/),
    ]);

    await db.run("SELECT pg_advisory_unlock_all()");
    await expect(app.run(script([status(["open", "closed", "more"])]))).rejects.toThrow("must be owner");
  });

  test("passes on a read-only connection, and a role that owns the type does change the description", async () => {
    const db = await newDatabase();
    const description = async () => (await db.rows("SELECT obj_description('shop.perm'::regtype)"))[0][0];
    await db.run(NEW);
    await db.run(`BEGIN READ ONLY; ${OLD} COMMIT`);
    expect(await description()).toBe("New");
    await db.run(
      `CREATE ROLE keeper LOGIN; ALTER DOMAIN shop.perm OWNER TO keeper; GRANT USAGE ON SCHEMA shop TO keeper`,
    );
    await (await db.connect("keeper")).run(OLD);
    expect(await description()).toBe("Old");
  });

  test("does not wait for a migration that has not committed, although a run with changes does", async () => {
    const db = await newDatabase();
    await db.run(OLD);
    await db.run(`BEGIN; ${NEW}`);
    const other = await impatient(db);
    expect(await other.run(OLD)).toEqual([]);
    await expect(other.run(NEW)).rejects.toThrow("lock timeout");
  });

  test.each([
    ["create the types", "SELECT"],
    ["add members", OLD],
  ])("is what runs that waited to %s turn into", async (_, before) => {
    const db = await newDatabase();
    await db.run(before);
    await db.run(`BEGIN; ${NEW}`);
    const others = await Promise.all([db.connect(), db.connect(), db.connect()]);
    const runs = Promise.all(others.map((other) => other.run(NEW)));
    await waitFor(async () => (await db.rows("SELECT FROM pg_locks WHERE NOT granted")).length === others.length);
    await db.run("COMMIT");
    expect(await runs).toEqual([[], [], []]);
    expect(await db.labels('"Status"')).toEqual(["open", "closed"]);
  });
});
