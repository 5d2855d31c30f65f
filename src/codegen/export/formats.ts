import { type AnyEnum, TEXT } from "../../schema/index.ts";
import { distinctEnums, filledEnums } from "../collect.ts";
import { checkOptionTypes, fail, show } from "../error.ts";
import { checkNamedEnums, TYPE_NAMES } from "../sql/type-names.ts";
import { toGraphql } from "./graphql.ts";
import { toJsonSchema } from "./json-schema.ts";
import { toProto } from "./proto.ts";
import type { ExportOptions } from "./shared.ts";
import { toPostgres, toSqlite } from "./sql.ts";

/** A system that enums can be exported to. */
export type ExportFormat = "postgres" | "sqlite" | "graphql" | "proto" | "json-schema";

const FORMATS: Record<ExportFormat, (enums: readonly AnyEnum[], options: ExportOptions) => string> = {
  postgres: toPostgres,
  sqlite: toSqlite,
  graphql: toGraphql,
  proto: toProto,
  "json-schema": toJsonSchema,
};

export const FORMAT_NAMES = Object.keys(FORMATS).join(", ");

export function toFormat(text: string): ExportFormat {
  if (Object.hasOwn(FORMATS, text)) return text as ExportFormat;
  return fail("invalid_option", `${show(`${text}`)} is not a format. Use one of: ${FORMAT_NAMES}.`);
}

/** Writes enums, or a registry of them, in another system's language. A cache that is still empty is left out. */
export function exportEnums(enums: Iterable<AnyEnum>, format: ExportFormat, options: ExportOptions = {}): string {
  const write = FORMATS[toFormat(format)];
  checkOptionTypes(options, { lock: TEXT, package: TEXT, names: TYPE_NAMES });
  if (format !== "proto" && (options.lock ?? options.package) !== undefined) {
    fail("invalid_option", `A lock file and a package are for the proto format, and mean nothing to ${format}.`);
  }
  if (format !== "postgres" && options.names !== undefined) {
    fail("invalid_option", `Type names are for the postgres format, and mean nothing to ${format}.`);
  }
  const distinct = distinctEnums(enums);
  checkNamedEnums(
    options.names ?? {},
    distinct.map(({ typeName }) => typeName),
  );
  return `${write(filledEnums(distinct), options)}\n`;
}
