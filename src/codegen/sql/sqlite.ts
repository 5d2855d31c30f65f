import type { AnyEnum } from "../../schema/index.ts";
import { checkNoClashes } from "../clashes.ts";
import { fail } from "../error.ts";
import { comment } from "../text.ts";
import { declaredBits, identifier, onlyBits } from "./text.ts";

export const COLUMNS = ["id INTEGER PRIMARY KEY", "name TEXT NOT NULL UNIQUE"];

/** Rejects type names that SQLite keeps for itself, or cannot tell apart. */
export function checkSqliteNames(enums: readonly AnyEnum[]): void {
  const asciiLower = (text: string) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  checkNoClashes(
    "SQLite",
    enums.map(({ typeName }) => [typeName, asciiLower(typeName)]),
  );
  for (const { typeName } of enums) {
    if (/^sqlite_/i.test(typeName)) fail("unsupported_export", `SQLite keeps names such as ${typeName} for itself.`);
  }
}

/** The comment lines that stand above an enum's table. */
export function tableComments(entry: AnyEnum): string[] {
  const lines = comment("--", entry.options.description);
  if (entry.kind !== "flags") return lines;
  return [...lines, `-- For a column of masks: mask INTEGER ${onlyBits("mask", declaredBits(entry))}`];
}

/** An enum's table, as `CREATE TABLE` takes it. A constraint is put on the name. */
export const tableDefinition = ({ typeName }: AnyEnum, constraint = "") =>
  `${identifier(typeName)} (\n  ${COLUMNS.join(",\n  ")}${constraint}\n)`;
