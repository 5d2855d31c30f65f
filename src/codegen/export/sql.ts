import type { AnyEnum } from "../../enum/index.ts";
import { fail, show } from "../error.ts";
import { comment } from "../text.ts";
import { HEADER, refuseClashes } from "./shared.ts";

/** PostgreSQL refuses a longer enum label, and cuts a longer identifier without failing. */
const MAX_POSTGRES_BYTES = 63;

function enclose(mark: string, text: string): string {
  if (/[\0\p{Cs}]/u.test(text))
    fail("unsupported_export", `SQL cannot hold the NUL or half character in ${show(text)}.`);
  return mark + text.replaceAll(mark, mark + mark) + mark;
}

const identifier = (text: string) => enclose('"', text);
const literal = (text: string) => enclose("'", text);

/** `E''` reads a backslash the same way whatever `standard_conforming_strings` is set to. */
const postgresLiteral = (text: string) =>
  text.includes("\\") ? `E${literal(text.replaceAll("\\", "\\\\"))}` : literal(text);

/** An id as its codec stores it: bit 63 of flags is the sign of a BIGINT. */
function stored({ typeName }: AnyEnum, id: number | bigint): bigint {
  if (id >= 2n ** 64n) fail("unsupported_export", `${typeName} has more bits than the 64 of an SQL integer.`);
  return BigInt.asIntN(64, BigInt(id));
}

/** The condition that a mask has declared bits only. */
function onlyDeclaredBits(flags: AnyEnum, column: string): string {
  const all = flags.ids.reduce<bigint>((mask, id) => mask | BigInt(id), 0n);
  return `CHECK ((${column} & ~(${stored(flags, all)})) = 0)`;
}

const list = (items: readonly string[], indent: string) => items.map((item) => indent + item).join(",\n");

function postgresType(entry: AnyEnum): string {
  const { typeName, kind, names, options } = entry;
  for (const text of kind === "flags" ? [typeName] : [typeName, ...names]) {
    if (Buffer.byteLength(text) <= MAX_POSTGRES_BYTES) continue;
    fail(
      "unsupported_export",
      `${typeName}: ${show(text)} is over PostgreSQL's ${MAX_POSTGRES_BYTES} bytes for a name.`,
    );
  }
  const type = `${kind === "flags" ? "DOMAIN" : "TYPE"} ${identifier(typeName)}`;
  const definition =
    kind === "flags"
      ? `bigint ${onlyDeclaredBits(entry, "VALUE")}`
      : `ENUM (\n${list(names.map(postgresLiteral), "  ")}\n)`;
  const remark = options.description ? `\nCOMMENT ON ${type} IS ${postgresLiteral(options.description)};` : "";
  return `CREATE ${type} AS ${definition};${remark}`;
}

/** An enum type for each enum, and a domain over `bigint` for each set of flags. */
export const toPostgres = (enums: readonly AnyEnum[]) => [`-- ${HEADER}`, ...enums.map(postgresType)].join("\n\n");

function sqliteTable(entry: AnyEnum): string {
  const { typeName, kind, names, members, options } = entry;
  if (/^sqlite_/i.test(typeName)) fail("unsupported_export", `SQLite keeps names such as ${typeName} for itself.`);
  const table = identifier(typeName);
  const rows = members.map(({ id, name }) => `(${stored(entry, id)}, ${literal(name)})`);
  return [
    ...comment("--", options.description),
    ...(kind === "flags" ? [`-- For a column of masks: mask INTEGER ${onlyDeclaredBits(entry, "mask")}`] : []),
    `CREATE TABLE ${table} (`,
    "  id INTEGER PRIMARY KEY,",
    `  name TEXT NOT NULL UNIQUE CHECK (name IN (\n${list(names.map(literal), "    ")}\n  ))`,
    ");",
    `INSERT INTO ${table} (id, name) VALUES\n${list(rows, "  ")};`,
  ].join("\n");
}

/** SQLite has no enum type, so each is a lookup table for a foreign key to point at, by id or by name. */
export function toSqlite(enums: readonly AnyEnum[]): string {
  const asciiLower = (text: string) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  refuseClashes(
    "SQLite",
    enums.map(({ typeName }) => [typeName, asciiLower(typeName)]),
  );
  const header = `-- ${HEADER}\n-- A column that REFERENCES these tables is checked under PRAGMA foreign_keys = ON.`;
  return [header, ...enums.map(sqliteTable)].join("\n\n");
}
