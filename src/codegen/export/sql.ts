import type { AnyEnum } from "../../schema/index.ts";
import { checkPostgresNames, postgresLiteral } from "../sql/postgres.ts";
import { checkSqliteNames, tableComments, tableDefinition } from "../sql/sqlite.ts";
import { declaredBits, identifier, list, literal, onlyBits, storedId } from "../sql/text.ts";
import { HEADER } from "./shared.ts";

function postgresType(entry: AnyEnum): string {
  const { typeName, kind, names, options } = entry;
  const type = `${kind === "flags" ? "DOMAIN" : "TYPE"} ${identifier(typeName)}`;
  const definition =
    kind === "flags"
      ? `bigint ${onlyBits("VALUE", declaredBits(entry))}`
      : `ENUM (\n${list(names.map(postgresLiteral), "  ")}\n)`;
  const remark = options.description ? `\nCOMMENT ON ${type} IS ${postgresLiteral(options.description)};` : "";
  return `CREATE ${type} AS ${definition};${remark}`;
}

/** An enum type for each enum, and a domain over `bigint` for each set of flags. */
export function toPostgres(enums: readonly AnyEnum[]): string {
  checkPostgresNames(enums);
  return [`-- ${HEADER}`, ...enums.map(postgresType)].join("\n\n");
}

function sqliteTable(entry: AnyEnum): string {
  const rows = entry.members.map(({ id, name }) => `(${storedId(entry, id)}, ${literal(name)})`);
  const onlyNames = ` CHECK (name IN (\n${list(entry.names.map(literal), "    ")}\n  ))`;
  return [
    ...tableComments(entry),
    `CREATE TABLE ${tableDefinition(entry, onlyNames)};`,
    `INSERT INTO ${identifier(entry.typeName)} (id, name) VALUES\n${list(rows, "  ")};`,
  ].join("\n");
}

/** SQLite has no enum type, so each is a lookup table for a foreign key to point at, by id or by name. */
export function toSqlite(enums: readonly AnyEnum[]): string {
  checkSqliteNames(enums);
  const header = `-- ${HEADER}\n-- A column that REFERENCES these tables is checked under PRAGMA foreign_keys = ON.`;
  return [header, ...enums.map(sqliteTable)].join("\n\n");
}
