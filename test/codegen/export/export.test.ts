import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import { type ExportFormat, exportEnums, lockEnums } from "enumux/codegen";
import { type AnyEnum, defineEnum, defineFlags, EnumCache, EnumRegistry } from "enumux/enum";
import { buildSchema, type GraphQLEnumType, validateSchema } from "graphql";
import sqlite from "node-sqlite3-wasm";
import protobuf from "protobufjs";
import { expect, onTestFinished, test } from "vitest";
import { emptyPostgres } from "../../support/postgres.ts";
import { AWKWARD, errorOf } from "../support.ts";

const PROSE = `${AWKWARD.join(" ")}\r; DROP TABLE x`;
const ODD_NAME = 'Odd "one"; --';
const Odd = defineEnum(
  ODD_NAME,
  AWKWARD.map((name) => ({ name, description: PROSE, deprecated: PROSE })),
  { description: PROSE },
);
const Order = defineEnum("Order", {
  open: { id: 5, description: "Not started" },
  inProgress: { id: 0, name: "in-progress" },
  void: { id: -1, deprecated: true },
});
const Perm = defineFlags("Perm", { read: 1, write: 2, exec: 8 });
const Wide = defineFlags("Wide", { low: 1n, top: 2n ** 63n });

test("PostgreSQL takes every member and rejects anything else", async () => {
  const db = await emptyPostgres();
  await db.exec(exportEnums([Odd, Order, Perm, Wide], "postgres"));
  await db.exec('CREATE TABLE t (o "Order", p "Perm", w "Wide")');
  const type = '"Odd ""one""; --"';
  const labels = await db.query<{ name: string }>(`SELECT unnest(enum_range(NULL::${type}))::text AS name`);
  expect(labels.rows.map(({ name }) => name)).toEqual(AWKWARD);
  const remark = await db.query("SELECT obj_description($1::text::regtype) AS text", [type]);
  expect(remark.rows).toEqual([{ text: PROSE }]);

  const row = ["in-progress", Perm.encode(["read", "exec"]), Wide.codec().toDb(["low", "top"])];
  expect((await db.query("INSERT INTO t VALUES ($1, $2, $3)", row)).affectedRows).toBe(1);
  await expect(db.exec("INSERT INTO t (o) VALUES ('junk')")).rejects.toThrow(/invalid input value for enum/);
  await expect(db.exec("INSERT INTO t (p) VALUES (4)")).rejects.toThrow(/check constraint/);
  await expect(db.exec("INSERT INTO t (w) VALUES (2)")).rejects.toThrow(/check constraint/);
});

test("SQLite takes every member and rejects anything else", () => {
  const db = new sqlite.Database();
  onTestFinished(() => db.close());
  const sql = exportEnums([Odd, Order, Perm, Wide], "sqlite");
  db.exec(sql);
  expect(db.all('SELECT name FROM "Odd ""one""; --" ORDER BY id').map(({ name }) => name)).toEqual(AWKWARD);

  const mask = /column of masks: (.*)/.exec(sql)?.[1];
  db.exec(`PRAGMA foreign_keys = ON;
    CREATE TABLE t (id INTEGER REFERENCES "Order", name TEXT REFERENCES "Order" (name), ${mask})`);
  expect(db.run("INSERT INTO t VALUES (-1, 'in-progress', 9)").changes).toBe(1);
  expect(() => db.run("INSERT INTO t (id) VALUES (1)")).toThrow(/FOREIGN KEY/);
  expect(() => db.run("INSERT INTO t (name) VALUES ('junk')")).toThrow(/FOREIGN KEY/);
  expect(() => db.run("INSERT INTO t (mask) VALUES (4)")).toThrow(/CHECK/);
  expect(() => db.run(`INSERT INTO "Order" VALUES (9, 'junk')`)).toThrow(/CHECK/);
});

test("graphql builds a valid schema with every member", () => {
  const schema = buildSchema(`${exportEnums([Odd, Order, Perm], "graphql")}type Query { order: Order }`);
  expect(validateSchema(schema)).toEqual([]);
  expect((schema.getType("Order") as GraphQLEnumType).getValues()).toMatchObject([
    { name: "open", description: "Not started" },
    { name: "inProgress" },
    { name: "void", deprecationReason: expect.any(String) },
  ]);
  const odd = Object.values(schema.getTypeMap()).find(({ name }) => name.startsWith("Odd")) as GraphQLEnumType;
  const values = odd.getValues();
  expect(values.map(({ description, deprecationReason }) => [description, deprecationReason])).toEqual(
    AWKWARD.map(() => [PROSE, PROSE]),
  );
  expect(values.map(({ name }) => name)).toEqual(expect.arrayContaining(["true_", "_007", "in_progress", "NA"]));
});

test("a protobuf parser reads every id, with zero first", () => {
  const { root } = protobuf.parse(exportEnums([Odd, Order, Perm], "proto"));
  root.resolveAll();
  const valuesOf = (name: string) => Object.entries(root.lookupEnum(name).values);
  expect(valuesOf("Order")).toEqual([
    ["ORDER_IN_PROGRESS", 0],
    ["ORDER_OPEN", 5],
    ["ORDER_VOID", -1],
  ]);
  expect(valuesOf("Perm")[0]).toEqual(["PERM_UNSPECIFIED", 0]);
  expect(valuesOf(root.nestedArray[0]?.name ?? "").map(([, id]) => id)).toEqual([0, ...Odd.ids]);
});

test("protobuf values are unique across the file", () => {
  const enums = [
    defineEnum("A", ["b_c", "mb", "MB", "unspecified"]),
    defineEnum("AB", ["c"]),
    defineEnum("A_b", ["c"]),
  ];
  const { root } = protobuf.parse(exportEnums(enums, "proto"));
  const values = enums.flatMap(({ typeName }) => Object.keys(root.lookupEnum(typeName).values));
  expect(new Set(values).size).toBe(9);
});

test.each([
  ["Status", ["_", "status"], ["STATUS_UNSPECIFIED", "STATUS__1", "STATUS_STATUS"]],
  ["Status", ["status", "_"], ["STATUS_UNSPECIFIED", "STATUS_STATUS", "STATUS__2"]],
  ["Status", ["_", "open"], ["STATUS_UNSPECIFIED", "STATUS_", "STATUS_OPEN"]],
  ["Unspecified", ["_"], ["UNSPECIFIED_UNSPECIFIED", "UNSPECIFIED__1"]],
  ["service", ["a"], ["SERVICE_UNSPECIFIED", "SERVICE_A"]],
])("protobuf values of %s %j differ without their prefix too, as protoc demands", (typeName, names, values) => {
  const { root } = protobuf.parse(exportEnums([defineEnum(typeName, names)], "proto"));
  expect(Object.keys(root.lookupEnum(typeName).values)).toEqual(values);
});

test.each([
  ["draft 7", Ajv],
  ["2020-12", Ajv2020],
])("Ajv compiles the JSON Schema strictly as %s", (_, Validator) => {
  const schema = JSON.parse(exportEnums([Odd, Order, Perm], "json-schema"));
  const ajv = new Validator({ strict: true }).addSchema(schema, "enums");
  const accepts = (typeName: string) => (value: unknown) =>
    ajv.validate(`enums#/$defs/${encodeURIComponent(typeName)}`, value);
  expect(AWKWARD.filter(accepts(ODD_NAME))).toEqual(AWKWARD);
  expect(["open", "junk", 5].map(accepts("Order"))).toEqual([true, false, false]);
  expect([["read", "exec"], ["junk"], "read"].map(accepts("Perm"))).toEqual([true, false, false]);
});

test("takes a registry in any order, whole enums for subsets, and caches once they are filled", () => {
  const filled = new EnumCache("Team").set(1, "core");
  const registry = new EnumRegistry().register(filled, new EnumCache("Empty"), Order.pick("open"));
  expect(exportEnums(registry, "postgres")).toBe(exportEnums([Order, Order.omit("void"), filled], "postgres"));
  expect(exportEnums(registry, "postgres")).toMatch(/'void'.*'core'/s);
});

test.each<[ExportFormat, AnyEnum[], string, RegExp]>([
  ["postgres", [defineEnum("E", ["é".repeat(32)])], "unsupported_export", /63 bytes/],
  ["postgres", [defineEnum("E".repeat(64), ["a"])], "unsupported_export", /63 bytes/],
  ["postgres", [defineFlags("E", { a: 2n ** 64n })], "unsupported_export", /64/],
  ["sqlite", [defineEnum("E", ["a\0b"])], "unsupported_export", /NUL/],
  ["sqlite", [defineEnum("E", ["a"]), defineEnum("e", ["a"])], "unsupported_export", /"E" and "e"/],
  ["graphql", [defineEnum("E", ["a-b", "a_b"])], "unsupported_export", /"a-b" and "a_b"/],
  ["graphql", [defineEnum("String", ["a"])], "unsupported_export", /own type/],
  ["graphql", [defineEnum("Query", ["a"])], "unsupported_export", /Query for a root type/],
  ["graphql", [defineEnum("Mutation", ["a"])], "unsupported_export", /Mutation for a root type/],
  ["graphql", [defineEnum("Subscription", ["a"])], "unsupported_export", /Subscription for a root type/],
  ["graphql", [defineEnum("E", { a: { description: "\ud83d" } })], "unsupported_export", /half character/],
  ["proto", [defineEnum("bytes", ["a"])], "unsupported_export", /own type bytes/],
  ["proto", [defineEnum("message", ["a"])], "unsupported_export", /reads message as a keyword/],
  ["proto", [defineEnum("group", ["a"])], "unsupported_export", /reads group as a keyword/],
  ["proto", [defineEnum("E", { a: 2 ** 31 })], "unsupported_export", /32 bits/],
  ["proto", [defineEnum("E", ["a"]), defineEnum("E", ["b"])], "invalid_module", /Two different/],
  ["proto", [], "invalid_module", /no enum/],
  ["xml" as ExportFormat, [Order], "invalid_option", /postgres, sqlite/],
])("rejects what %s cannot hold (%#)", (format, enums, code, message) => {
  expect(errorOf(() => exportEnums(enums, format))).toMatchObject({ code, message: expect.stringMatching(message) });
});

test("rejects every name with which a PostgreSQL column would get a built-in type", async () => {
  const db = await emptyPostgres();
  const { rows } = await db.query("SELECT typname FROM pg_type WHERE typnamespace = 'pg_catalog'::regnamespace");
  const names = [...rows.map(({ typname }) => typname), "serial", "bigserial", "smallserial", "serial8"];
  expect(names).toContain("interval");
  for (const name of names) {
    expect(errorOf(() => exportEnums([defineEnum(name, ["a"])], "postgres")).message).toContain(
      `built-in type ${name}`,
    );
  }
});

test.each(["Interval", "integer", "user", "pg_mode"])("a PostgreSQL column gets the enum %s", async (name) => {
  const db = await emptyPostgres();
  await db.exec(`${exportEnums([defineEnum(name, ["a"])], "postgres")} CREATE TABLE t (c "${name}")`);
  await expect(db.exec("INSERT INTO t VALUES ('1')")).rejects.toThrow("invalid input value for enum");
});

test("names that GraphQL has as keywords or for introspection give a valid schema", () => {
  const values = ["enum", "on", "query", "true", "false", "null", "__typename"];
  const types = ["enum", "query", "schema", "__Type"].map((name) => defineEnum(name, values));
  const schema = buildSchema(`${exportEnums(types, "graphql")}type Query { a: enum, b: _Type }`);
  expect(validateSchema(schema)).toEqual([]);
  expect((schema.getType("_Type") as GraphQLEnumType).getValues()).toHaveLength(values.length);
});

const Earlier = defineEnum("Order", {
  none: 0,
  open: 1,
  held: { id: 2, aliases: ["on hold"] },
  void: -1,
  far: 2 ** 40,
});
const Later = defineEnum("Order", { open: 1, shipped: 3 });

test.each([
  ["has retired them", lockEnums([Later], lockEnums([Earlier]), { acceptBreaking: true })],
  ["still has them", lockEnums([Earlier])],
])("protobuf reserves the ids and names that are gone, if the lock file %s", (_, lock) => {
  const proto = exportEnums([Later], "proto", { lock, package: "shop.v1" });
  const { values, reserved } = protobuf.parse(proto).root.lookupEnum("shop.v1.Order");
  expect({ ...values }).toEqual({ ORDER_UNSPECIFIED: 0, ORDER_OPEN: 1, ORDER_SHIPPED: 3 });
  expect(reserved).toEqual([[-1, -1], [2, 2], "ORDER_FAR", "ORDER_HELD", "ORDER_NONE", "ORDER_ON_HOLD", "ORDER_VOID"]);
});

test("protobuf does not reserve a name that a member has", () => {
  const lock = lockEnums([defineEnum("E", { unspecified: 1, "a-b": 2 })]);
  const proto = exportEnums([defineEnum("E", { a_b: 3 })], "proto", { lock });
  expect(protobuf.parse(proto).root.lookupEnum("E").reserved).toEqual([
    [1, 1],
    [2, 2],
  ]);
});

test.each<[ExportFormat, object, string, RegExp]>([
  ["proto", { lock: lockEnums([defineEnum("Order", { lost: 3 })]) }, "breaking_change", /id 3 was "lost"/],
  ["proto", { lock: "enums.lock.json" }, "invalid_lock", /not valid JSON/],
  ["proto", { package: "a; import" }, "invalid_option", /not a protobuf package/],
  ["proto", { package: "shop..v1" }, "invalid_option", /not a protobuf package/],
  ["proto", { pakage: "shop" }, "invalid_option", /Unknown option "pakage"/],
  ["graphql", { package: "shop" }, "invalid_option", /for the proto format/],
])("rejects %s with %j", (format, options, code, message) => {
  const error = errorOf(() => exportEnums([Later], format, options));
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test.each(["postgres", "sqlite", "graphql", "proto", "json-schema"] as const)(
  "%s is byte for byte what users have committed",
  async (format) => {
    const Described = defineEnum("Text", ["it's", "back\\slash", "Größe"], { description: "One\ntwo" });
    const text = exportEnums([Described, Order, Perm], format);
    await expect(text).toMatchFileSnapshot(`../fixtures/exports/${format}.txt`);
  },
);
