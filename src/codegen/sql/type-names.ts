// The `names` option: which PostgreSQL type each enum is stored in.
//
//   name = [part "."] part
//   part = text with no dot, which keeps its case | text in double quotes, with "" for a quote
//
// `shop.Status` and `shop."Status"` are the same type, since a shell removes the quotes.

import { isKeyed, type Rule } from "../../schema/index.ts";
import { fail, show, showAll } from "../error.ts";
import { identifier } from "./text.ts";

/** The name of a PostgreSQL type, such as `"shop.status"`, by the type name of its enum. */
export type TypeNames = Readonly<Record<string, string>>;

export interface PostgresName {
  /** Without a schema, the `search_path` decides. */
  readonly schema: string | undefined;
  readonly name: string;
  /** Whether the user gave this name. If not, it is the enum's own. */
  readonly stated: boolean;
}

export const TYPE_NAMES: Rule = [
  'an object of strings, such as { Status: "shop.status" }',
  (value) => isKeyed(value) && Object.values(value).every((name) => typeof name === "string"),
];

const PART = '"(?:[^"]|"")+"|[^".][^.]*';
const NAME = new RegExp(`^(?:(${PART})\\.)?(${PART})$`);

const unquote = (part: string) => (part.startsWith('"') ? part.slice(1, -1).replaceAll('""', '"') : part);

/** The type that an enum is stored in. */
export function postgresName(typeName: string, names: TypeNames): PostgresName {
  const given = Object.hasOwn(names, typeName) ? names[typeName] : undefined;
  if (given === undefined) return { schema: undefined, name: typeName, stated: false };
  const [, schema, name] = NAME.exec(given) ?? [];
  if (name) return { schema: schema && unquote(schema), name: unquote(name), stated: true };
  const advice = "Write TYPE or SCHEMA.TYPE, such as shop.status, with double quotes around a part that holds a dot.";
  return fail("invalid_option", `${typeName}: ${show(given)} is not the name of a PostgreSQL type. ${advice}`);
}

/** The name as SQL. */
export const qualified = ({ schema, name }: PostgresName) =>
  schema === undefined ? identifier(name) : `${identifier(schema)}.${identifier(name)}`;

/** Rejects a name for an enum that does not exist. A misspelt one would create the duplicate that it was to prevent. */
export function checkNamedEnums(names: TypeNames, typeNames: readonly string[]): void {
  const unknown = Object.keys(names).find((typeName) => !typeNames.includes(typeName));
  if (unknown === undefined) return;
  const known = `The enums are ${showAll(typeNames)}.`;
  fail("invalid_option", `A PostgreSQL name is given for ${show(unknown)}, but there is no such enum. ${known}`);
}
