import type { AnyEnum } from "../../schema/index.ts";
import { checkNoClashes } from "../clashes.ts";
import { fail, show } from "../error.ts";
import { isBuiltInType } from "./postgres-types.ts";
import { isSqlText, literal } from "./text.ts";
import { type PostgresName, postgresName, qualified, type TypeNames } from "./type-names.ts";

/** PostgreSQL rejects a longer enum label, and cuts a longer identifier without failing. */
const MAX_BYTES = 63;

const fits = (text: string) => Buffer.byteLength(text) <= MAX_BYTES;

/** Whether PostgreSQL can hold this text as an identifier or as an enum's label. */
export const canBeName = (text: string) => fits(text) && isSqlText(text);

/** Whether a column would get one of PostgreSQL's own types in place of this one. */
export const isShadowed = ({ schema, name }: PostgresName) => schema === undefined && isBuiltInType(name);

/** `E''` reads a backslash the same way whatever `standard_conforming_strings` is set to. */
export const postgresLiteral = (text: string) =>
  text.includes("\\") ? `E${literal(text.replaceAll("\\", "\\\\"))}` : literal(text);

/** Rejects names that PostgreSQL cannot hold or would take for its own, and two enums in one type. */
export function checkPostgresNames(enums: readonly AnyEnum[], typeNames: TypeNames): void {
  for (const { typeName, kind, names } of enums) {
    const type = postgresName(typeName, typeNames);
    if (isShadowed(type)) {
      const effect = "and a column would get that one in place of the enum";
      const advice = "Rename the enum, or give its type another name with --name.";
      fail("unsupported_export", `PostgreSQL has a built-in type ${type.name}, ${effect}. ${advice}`);
    }
    for (const text of [type.schema ?? "", type.name, ...(kind === "flags" ? [] : names)]) {
      if (fits(text)) continue;
      fail("unsupported_export", `${typeName}: ${show(text)} is over PostgreSQL's ${MAX_BYTES} bytes for a name.`);
    }
  }
  const types = enums.map(({ typeName }) => [typeName, qualified(postgresName(typeName, typeNames))] as const);
  checkNoClashes("PostgreSQL", types, "Give each its own type.");
}
