import type { DraftMember } from "../draft.ts";
import { fail, show } from "../error.ts";
import { type Naming, nameFrom } from "../naming.ts";
import { readMember } from "./comments.ts";
import type { Constants, EnumEntry } from "./constants.ts";

/** The members of a TypeScript enum. A string is the name, a number is the id, and a repeated id is an alias. */
export function readEnum(entries: ReadonlyMap<string, EnumEntry>, constants: Constants, naming: Naming): DraftMember[] {
  const members: DraftMember[] = [];
  const aliasesById = new Map<number, string[]>();
  for (const [key, entry] of entries) {
    const member = readMember(entry.file, entry.node, key, naming);
    const value = constants.valueOf(entry);
    if (typeof value === "string") {
      members.push({ ...member, name: member.name ?? value });
      continue;
    }
    // Past 2^53 only a single bit is sure to be the number that was written.
    if (!Number.isSafeInteger(value) && !/^10+$/.test(value.toString(2))) {
      fail("invalid_source", `${show(key)} is ${value}, and an id must be an exact whole number.`, member.place);
    }
    if (aliasesById.get(value)?.push(member.name ?? nameFrom(key, naming))) continue;
    const aliases: string[] = [];
    aliasesById.set(value, aliases);
    members.push({ ...member, id: BigInt(value), aliases });
  }
  return members;
}
