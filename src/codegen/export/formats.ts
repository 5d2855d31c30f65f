import type { AnyEnum } from "../../enum/index.ts";
import { distinctEnums } from "../collect.ts";
import { fail, show } from "../error.ts";
import { toGraphql } from "./graphql.ts";
import { toJsonSchema } from "./json-schema.ts";
import { toProto } from "./proto.ts";
import { toPostgres, toSqlite } from "./sql.ts";

/** A system that enums can be exported to. */
export type ExportFormat = "postgres" | "sqlite" | "graphql" | "proto" | "json-schema";

const FORMATS: Record<ExportFormat, (enums: readonly AnyEnum[]) => string> = {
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
export function exportEnums(enums: Iterable<AnyEnum>, format: ExportFormat): string {
  const write = FORMATS[toFormat(format)];
  const filled = distinctEnums(enums).filter(({ names }) => names.length);
  if (!filled.length) fail("invalid_module", "There is no enum with members to export.");
  return `${write(filled)}\n`;
}
