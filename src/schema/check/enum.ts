import type { AnyEnum } from "../members/source.ts";
import type { JsonSchema } from "../standard.ts";
import type { EnumSpec } from "./spec.ts";

/** The spec of one member's name. With `fallback`, an undeclared name or id is read as that member. */
export function enumSpec(source: AnyEnum, fallback?: string): EnumSpec {
  return {
    kind: "enum",
    source,
    fallback,
    read(value, report) {
      const { table } = source;
      const member = table.find(value);
      if (member) return member.name;
      const isId = typeof value === "bigint" || Number.isInteger(value);
      if (fallback === undefined || !(isId || typeof value === "string")) return report.refuse(table.issue(value));
      // A declared id is never taken for an undeclared one, even where ids are not accepted otherwise.
      const declared = isId ? table.withId(value) : undefined;
      // A cache may lack its fallback at any time.
      return (declared ?? table.named(fallback))?.name ?? report.refuse(table.issue(fallback));
    },
    schema({ side }): JsonSchema {
      if (fallback !== undefined && side === "input") return { type: "string" };
      // JSON Schema has no empty `enum`, and a cache starts empty.
      return source.names.length > 0 ? { type: "string", enum: [...source.names] } : { type: "string", not: {} };
    },
  };
}
