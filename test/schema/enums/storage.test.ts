import { defineEnum, defineFlags } from "enumux/enum";
import sqlite from "node-sqlite3-wasm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { emptyPostgres } from "../../support/postgres.ts";
import { errorOf, Perm } from "../support.ts";

const Post = defineEnum("Post", { draft: 0, live: { id: 1, aliases: ["public"] } }, { acceptIds: true });
const Wide = defineFlags("Wide", { low: 1, b31: 2 ** 31, b32: 2 ** 32, b62: 2n ** 62n, top: 2n ** 63n });
const Safe = defineFlags("Safe", { low: 1, b31: 2 ** 31, b52: 2 ** 52 });

type Value = string | number | bigint | null;
interface Database {
  query(sql: string, values?: Value[]): Promise<Record<string, unknown>[]>;
  close?(): unknown;
}

function openSqlite(): Database {
  const db = new sqlite.Database(":memory:");
  return { query: async (sql, values) => db.all(sql.replaceAll("$", "?"), values), close: () => db.close() };
}

async function openPostgres(): Promise<Database> {
  const db = await emptyPostgres();
  return {
    query: async (sql, values) => (await db.query<Record<string, unknown>>(sql, values)).rows,
  };
}

describe.each([
  ["SQLite", openSqlite],
  ["PostgreSQL", openPostgres],
])("%s", (_, open) => {
  let db: Database;
  beforeAll(async () => {
    db = await open();
    await db.query("CREATE TABLE cells (small INTEGER, big BIGINT, word TEXT)");
  });
  afterAll(() => db.close?.());

  /** Writes one cell and reads it back, both as the driver gives it and as the database prints it. */
  async function store(column: string, value: Value) {
    await db.query("DELETE FROM cells");
    await db.query(`INSERT INTO cells (${column}) VALUES ($1)`, [value]);
    const [row] = await db.query(`SELECT ${column} AS value, CAST(${column} AS TEXT) AS printed FROM cells`);
    return row as { value: unknown; printed: string | null };
  }

  test.each([
    ["id", "small", "draft", "0"],
    ["id", "big", "live", "1"],
    ["id", "small", null, null],
    ["name", "word", "live", "live"],
    ["name", "word", null, null],
  ] as const)("an enum by %s in a %s column: %s", async (storage, column, value, printed) => {
    const { toDb, fromDb } = Post.codec(storage);
    const row = await store(column, toDb(value));
    expect(row.printed).toBe(printed);
    expect(fromDb(row.value)).toBe(value);
  });

  test.each([
    [[], "0"],
    [["b31", "b32"], "6442450944"],
    [["low", "b62"], "4611686018427387905"],
    [["top"], "-9223372036854775808"],
    [["low", "b31", "b32", "b62", "top"], "-4611686011984936959"],
    [null, null],
  ] as const)("a 64-bit mask: %j", async (value, printed) => {
    const { toDb, fromDb } = Wide.codec("id");
    const row = await store("big", toDb(value));
    expect(row.printed).toBe(printed);
    expect(fromDb(row.value)).toEqual(value);
    expect(fromDb(row.printed)).toEqual(value);
  });

  test("SQL can test the top bit", async () => {
    const { toDb } = Wide.codec("id");
    await store("big", toDb(["low", "top"]));
    const having = (name: "top" | "b62") => db.query("SELECT big FROM cells WHERE big & $1 <> 0", [toDb([name])]);
    expect([(await having("top")).length, (await having("b62")).length]).toEqual([1, 0]);
  });

  test("flags as a number and as text", async () => {
    for (const [storage, column, printed] of [
      ["id", "big", "4503601774854145"],
      ["name", "word", "low|b31|b52"],
    ] as const) {
      const { toDb, fromDb } = Safe.codec(storage);
      const row = await store(column, toDb(Safe.names));
      expect([row.printed, fromDb(row.value)]).toEqual([printed, Safe.names]);
    }
  });

  test.each([
    [Post.codec("id"), "small", 7, "Post: 7 is not a declared id."],
    [Post.codec("name"), "word", "gone", '"gone" is not a Post. Allowed: draft, live.'],
    [Wide.codec("id"), "big", 2n ** 61n, `${2n ** 61n} has bits that are not declared in Wide: ${2n ** 61n}.`],
  ])("an unknown stored value names the enum and the value (%#)", async (codec, column, stored, message) => {
    const { value } = await store(column, stored);
    expect(errorOf(() => codec.fromDb(value))).toMatchObject({ code: "invalid_value", message });
  });
});

describe("a codec", () => {
  test("stores ids unless told otherwise", () => {
    expect([Post.codec().toDb("live"), Perm.codec().toDb(["all"])]).toEqual([1, 7]);
    expect(errorOf(() => Post.codec("key" as never)).message).toBe('codec: "key" is not "id" or "name".');
  });

  test.each([1, 1n, "1", Buffer.from("1"), new TextEncoder().encode("01").subarray(1)])("reads the id %o", (stored) => {
    expect(Post.codec("id").fromDb(stored)).toBe("live");
    expect(Perm.codec("id").fromDb(stored)).toEqual(["read"]);
  });

  test.each(["live", "public", Buffer.from("live")])("reads the name %o", (stored) => {
    expect(Post.codec("name").fromDb(stored)).toBe("live");
  });

  test("does not take one way of storing for the other", () => {
    expect(errorOf(() => Post.codec("id").fromDb("live")).code).toBe("invalid_value");
    expect(errorOf(() => Post.codec("name").fromDb("1")).code).toBe("invalid_value");
  });

  test.each([undefined, "", "001", 1.5, true, {}])("refuses the stored id %o", (stored) => {
    expect(errorOf(() => Post.codec("id").fromDb(stored)).code).toBe("invalid_value");
  });

  test.each(["junk", "public", 1, undefined])("refuses to write %o", (value) => {
    for (const storage of ["id", "name"] as const) {
      expect(errorOf(() => Post.codec(storage).toDb(value as never)).allowed).toEqual(Post.names);
      expect(errorOf(() => Perm.codec(storage).toDb([value as never])).allowed).toEqual(Perm.names);
    }
  });

  test("reads a negative mask only for flags that end at bit 63", () => {
    const Wider = defineFlags("Wider", { b63: 2n ** 63n, b64: 2n ** 64n });
    expect(Wider.codec().toDb(["b63"])).toBe(2n ** 63n);
    expect(errorOf(() => Wider.codec().fromDb(-(2n ** 63n))).code).toBe("invalid_value");
    expect(errorOf(() => Wide.codec().fromDb(-(2n ** 64n))).code).toBe("invalid_value");
    expect(Wide.codec().fromDb(2n ** 63n)).toEqual(["top"]);
  });
});

test("a value that a char(n) column has padded reads as it was stored", () => {
  const State = defineEnum("State", { open: 1, "held ": 2, other: 3 });
  const byName = State.codec("name", { fallback: "other" });
  expect(["open    ", "held ", "newer   "].map(byName.fromDb)).toEqual(["open", "held ", "other"]);
  expect(State.listCodec("name", { fallback: "other" }).fromDb('{"open    "}')).toEqual(["open"]);
  expect(State.codec().fromDb("1   ")).toBe("open");
  const Access = defineFlags("Access", ["read", "write"]);
  expect([Access.codec().fromDb("3  "), Access.codec("name").fromDb("read|write  ")]).toEqual(
    Array(2).fill(["read", "write"]),
  );
});
