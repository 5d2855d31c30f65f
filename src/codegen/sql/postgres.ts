import type { AnyEnum } from "../../schema/index.ts";
import { fail, show } from "../error.ts";
import { isBuiltInType } from "./postgres-types.ts";
import { literal } from "./text.ts";

/** PostgreSQL rejects a longer enum label, and cuts a longer identifier without failing. */
const MAX_BYTES = 63;

/** `E''` reads a backslash the same way whatever `standard_conforming_strings` is set to. */
export const postgresLiteral = (text: string) =>
  text.includes("\\") ? `E${literal(text.replaceAll("\\", "\\\\"))}` : literal(text);

/** Rejects names that PostgreSQL cannot hold, or would take for its own. */
export function checkPostgresNames(enums: readonly AnyEnum[]): void {
  for (const { typeName, kind, names } of enums) {
    if (isBuiltInType(typeName)) {
      const effect = "and a column would get that one in place of the enum";
      fail("unsupported_export", `PostgreSQL has a built-in type ${typeName}, ${effect}. Rename the enum.`);
    }
    for (const text of kind === "flags" ? [typeName] : [typeName, ...names]) {
      if (Buffer.byteLength(text) <= MAX_BYTES) continue;
      fail("unsupported_export", `${typeName}: ${show(text)} is over PostgreSQL's ${MAX_BYTES} bytes for a name.`);
    }
  }
}
