// A zod record with a `zodEnum` for its keys gives a name and its alias one key, and would lose one of their values.

import { excerpt, show } from "../issue.ts";
import { MAX_ISSUES } from "../limits.ts";
import type { AnyEnum } from "../members/source.ts";
import { isRecord } from "../values.ts";
import { followZod, type Place, pathTo } from "./zod-follow.ts";
import type { LibraryIssue } from "./zod-issues.ts";
import { type ZodPart, zodPartsOf } from "./zod-parts.ts";

function keyEnumOf({ _zod: { def } }: ZodPart): AnyEnum | undefined {
  const spec = def.type === "record" ? def.keyType?._zod.def.enumux : undefined;
  return spec?.kind === "enum" ? spec.source : undefined;
}

export const hasEnumRecord = (schema: ZodPart): boolean => zodPartsOf(schema).some(keyEnumOf);

/** The first key that names a member which an earlier key has named. */
function firstRepeat(source: AnyEnum, value: object): { key: string; name: string } | undefined {
  const seen = new Set<string>();
  for (const key of Object.keys(value)) {
    const name = source.table.find(key)?.name;
    if (name === undefined) continue;
    if (seen.has(name)) return { key, name };
    seen.add(name);
  }
  return undefined;
}

/** An issue for each record that names a member twice, like the one that `record` gives. */
export function repeatedKeys(schema: ZodPart, whole: Pick<Place, "given" | "output">): LibraryIssue[] {
  const issues: LibraryIssue[] = [];
  followZod(schema, whole, (part, place) => {
    const source = keyEnumOf(part);
    const repeat = source && place.certain && isRecord(place.given) && firstRepeat(source, place.given);
    if (!repeat || issues.length >= MAX_ISSUES) return;
    const message = `${show(repeat.name)} is repeated.`;
    const path = [...pathTo(place, "sent"), repeat.key];
    issues.push({ message, path, enumux: { code: "repeated", received: excerpt(repeat.key), message } });
  });
  return issues;
}
