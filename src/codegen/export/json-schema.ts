import type { AnyEnum } from "../../schema/index.ts";
import { HEADER } from "./shared.ts";

function schemaOf({ typeName, kind, names, options }: AnyEnum): object {
  const member = { type: "string", enum: names };
  const value = kind === "flags" ? { type: "array", items: member } : member;
  return { title: typeName, description: options.description, ...value };
}

/** There is no `$schema`: these keywords mean the same from draft 7 on, and a validator rejects any other draft than its own. */
export function toJsonSchema(enums: readonly AnyEnum[]): string {
  const $defs = Object.fromEntries(enums.map((entry) => [entry.typeName, schemaOf(entry)]));
  return JSON.stringify({ $comment: HEADER, $defs }, null, 2);
}
