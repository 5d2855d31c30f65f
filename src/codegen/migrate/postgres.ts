// The script is a table of the enums, and one fixed program that compares each row with the catalog. A user's text is
// only ever in that table, and reaches a statement through `format` or `quote_ident`.

import { postgresLiteral } from "../sql/postgres.ts";
import { declaredBits, isSqlText, list } from "../sql/text.ts";
import { program } from "./postgres-program.ts";
import type { WantedType } from "./wanted-types.ts";

/** Line breaks are escaped, so that a checkout that converts the file's line ends changes no name. */
function text(value: string | undefined): string {
  if (value === undefined) return "NULL";
  const escaped = postgresLiteral(value).replaceAll("\r", "\\r").replaceAll("\n", "\\n");
  return /[\r\n]/.test(value) && !escaped.startsWith("E") ? `E${escaped}` : escaped;
}

const array = (items: readonly string[]) => (items.length ? `ARRAY[${items.map(text).join(", ")}]` : "'{}'::text[]");

const mask = (bits: bigint | undefined) => (bits === undefined ? "NULL::bigint" : `'${bits}'::bigint`);

/** The columns of the table, which the program reads as `code.NAME`. */
const COLUMNS =
  "schema_name, type_name, stated, dropped, names, aliases, alias_of, ignore_case, bits, description, initial_labels, initial_bits";

function row({ type, entry, initial }: WantedType): string {
  const members = entry && entry.kind !== "flags" ? entry.members : [];
  const aliases = members.flatMap(({ name, aliases }) => aliases.filter(isSqlText).map((alias) => ({ alias, name })));
  const isFlags = typeof initial === "bigint";
  const cells = [
    text(type.schema),
    text(type.name),
    `${type.stated}`,
    `${!entry}`,
    array(members.map(({ name }) => name)),
    array(aliases.map(({ alias }) => alias)),
    array(aliases.map(({ name }) => name)),
    `${entry?.options.ignoreCase === true}`,
    mask(entry?.kind === "flags" ? declaredBits(entry) : undefined),
    text(entry?.options.description || undefined),
    array(isFlags ? [] : initial),
    mask(isFlags ? initial : undefined),
  ];
  return `(${cells.join(", ")})`;
}

/** Text between dollar quotes, with a tag that it does not hold. */
function dollarQuoted(body: string): string {
  let tag = "$enumux$";
  for (let n = 1; body.includes(tag); n++) tag = `$enumux${n}$`;
  return `${tag}\n${body}\n${tag}`;
}

/** One statement, so it is all or nothing with or without a transaction around it. */
export function migratePostgres(types: readonly WantedType[], rename: boolean): string {
  const table = `(VALUES\n${list(types.map(row), "      ")}\n    ) AS enums (${COLUMNS})`;
  return `DO ${dollarQuoted(program(table, rename))};`;
}
