// What the PostgreSQL script knows of each type: today's members from the code, and earlier ones from the lock file.

import type { AnyEnum } from "../../schema/index.ts";
import { merge, toLock } from "../lock/compare.ts";
import type { Lock, LockedEnum, LockedMember } from "../lock/file.ts";
import { canBeName, isShadowed } from "../sql/postgres.ts";
import { declaredBits } from "../sql/text.ts";
import { type PostgresName, postgresName, qualified, type TypeNames } from "../sql/type-names.ts";

export interface WantedType {
  readonly type: PostgresName;
  /** None for an enum that only the lock file still has. */
  readonly entry: AnyEnum | undefined;
  /** What the type is created with, if it is missing: an enum's labels, or the bits of a set of flags. */
  readonly initial: readonly string[] | bigint;
}

type Spelled = Pick<LockedMember, "name" | "aliases"> & Partial<Pick<LockedMember, "formerNames" | "retired">>;

/** Every name that the members ever had. The older ones come first, as they do in a type that saw each rename. */
function everyLabel(members: readonly Spelled[]): string[] {
  const live = new Set(members.filter(({ retired }) => !retired).map(({ name }) => name));
  const labels = members.flatMap(({ name, aliases, formerNames = [], retired }) => {
    // An alias may be written for people, and be too long for any type to have held it.
    const others = [...formerNames, ...aliases, ...(retired ? [name] : [])].filter(canBeName);
    return [...others.filter((label) => !live.has(label)), ...(retired ? [] : [name])];
  });
  return [...new Set(labels)];
}

/** Every bit that the flags ever had, of the 64 that a column can hold. */
function everyBit({ members }: LockedEnum): bigint {
  const masks = members.map(({ id }) => BigInt(id)).filter((mask) => mask > 0n);
  return BigInt.asIntN(
    64,
    masks.reduce((all, mask) => all | mask, 0n),
  );
}

const everythingIn = (locked: LockedEnum) => (locked.kind === "flags" ? everyBit(locked) : everyLabel(locked.members));

function initialOf(entry: AnyEnum, history: Lock | undefined): WantedType["initial"] {
  const today = entry.kind === "flags" ? declaredBits(entry) : entry.names;
  if (!history) return today;
  // A cache is not locked, but it may have aliases.
  const locked = entry.kind === "cache" ? undefined : history.get(entry.typeName);
  return locked ? everythingIn(locked) : everyLabel(entry.members);
}

/** The types of the enums, and after them those of the enums that the lock file has and the code has dropped. */
export function wantedTypes(enums: readonly AnyEnum[], names: TypeNames, lock: Lock | undefined): WantedType[] {
  const history = lock && merge(lock, toLock(enums));
  const live = enums.map((entry) => ({
    type: postgresName(entry.typeName, names),
    entry,
    initial: initialOf(entry, history),
  }));
  const taken = new Set(live.map(({ type }) => qualified(type)));
  const dropped = [...(history ?? [])].flatMap(([typeName, locked]) => {
    const type = postgresName(typeName, names);
    const couldExist = canBeName(type.name) && !isShadowed(type);
    return couldExist && !taken.has(qualified(type)) ? { type, entry: undefined, initial: everythingIn(locked) } : [];
  });
  return [...live, ...dropped];
}
