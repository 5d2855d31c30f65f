import type { AnyEnum } from "../../schema/index.ts";
import { checkPostgresNames, postgresLiteral } from "../sql/postgres.ts";
import { checkSqliteNames, tableComments, tableDefinition } from "../sql/sqlite.ts";
import { declaredBits, identifier, list, literal, onlyBits, storedId } from "../sql/text.ts";
import { postgresName, qualified, type TypeNames } from "../sql/type-names.ts";
import { type ExportOptions, HEADER } from "./shared.ts";

function postgresType(entry: AnyEnum, typeNames: TypeNames): string {
  const { typeName, kind, names, options } = entry;
  const type = `${kind === "flags" ? "DOMAIN" : "TYPE"} ${qualified(postgresName(typeName, typeNames))}`;
  const definition =
    kind === "flags"
      ? `bigint ${onlyBits("VALUE", declaredBits(entry))}`
      : `ENUM (\n${list(names.map(postgresLiteral), "  ")}\n)`;
  const remark = options.description ? `\nCOMMENT ON ${type} IS ${postgresLiteral(options.description)};` : "";
  return `CREATE ${type} AS ${definition};${remark}`;
}

/** `public` is left out: every new database has it, and even `IF NOT EXISTS` needs the right to create a schema. */
function postgresSchemas(enums: readonly AnyEnum[], typeNames: TypeNames): string[] {
  const schemas = new Set(enums.flatMap(({ typeName }) => postgresName(typeName, typeNames).schema ?? []));
  schemas.delete("public");
  return [...schemas].map((schema) => `CREATE SCHEMA IF NOT EXISTS ${identifier(schema)};`);
}

/** An enum type for each enum, and a domain over `bigint` for each set of flags. */
export function toPostgres(enums: readonly AnyEnum[], { names = {} }: ExportOptions): string {
  checkPostgresNames(enums, names);
  const types = enums.map((entry) => postgresType(entry, names));
  return [`-- ${HEADER}`, ...postgresSchemas(enums, names), ...types].join("\n\n");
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
