// A zod record with a `zodEnum` for its keys gives a name and its alias one key, and would lose one of their values.

import { excerpt, show } from "../issue.ts";
import type { AnyEnum } from "../members/source.ts";
import { isRecord } from "../values.ts";
import { followZod, type Place } from "./zod-follow.ts";
import type { LibraryIssue } from "./zod-issues.ts";
import { type ZodPart, zodPartsOf } from "./zod-parts.ts";

function keyEnumOf({ _zod: { def } }: ZodPart): AnyEnum | undefined {
  const spec = def.type === "record" ? def.keyType?._zod.def.enumux : undefined;
  return spec?.kind === "enum" ? spec.source : undefined;
}

export const hasEnumRecord = (schema: ZodPart): boolean => zodPartsOf(schema).some(keyEnumOf);

/** An issue for each key that names a member which an earlier key of its record has named, as `record` gives. */
export function repeatedKeys(schema: ZodPart, whole: Pick<Place, "given" | "output">): LibraryIssue[] {
  const issues: LibraryIssue[] = [];
  followZod(schema, whole, (part, { given, sent, certain }) => {
    const source = keyEnumOf(part);
    if (!source || !certain || !isRecord(given)) return;
    const seen = new Set<string>();
    for (const key of Object.keys(given)) {
      const name = source.table.find(key)?.name;
      if (name === undefined) continue;
      if (seen.has(name)) {
        const message = `${show(name)} is repeated.`;
        issues.push({ message, path: [...sent, key], enumux: { code: "repeated", received: excerpt(key), message } });
        // One for each record bounds the work, however many spellings a name has.
        return;
      }
      seen.add(name);
    }
  });
  return issues;
}
