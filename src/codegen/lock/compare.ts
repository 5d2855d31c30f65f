import { type AnyEnum, fold } from "../../schema/index.ts";
import { isBit } from "../bits.ts";
import { distinctEnums } from "../collect.ts";
import { show } from "../error.ts";
import type { Lock, LockedEnum, LockedMember } from "./file.ts";

/** A change that would make stored ids or names, or those that clients send, fail or mean something else. */
export interface BreakingChange {
  readonly code: "id_moved" | "id_reused" | "name_removed" | "enum_removed" | "kind_changed";
  readonly typeName: string;
  readonly message: string;
}

/** The enums as they stand. Caches are left out: their members come from data, and differ from place to place. */
export function toLock(enums: Iterable<AnyEnum>): Lock {
  const lock = new Map<string, LockedEnum>();
  for (const { typeName, kind, members, options } of distinctEnums(enums)) {
    if (kind === "cache") continue;
    const locked = members.map(({ id, name, aliases }) => ({
      id: `${id}`,
      name,
      aliases,
      formerNames: [],
      retired: false,
    }));
    lock.set(typeName, { kind, members: locked, ignoreCase: options.ignoreCase });
  }
  return lock;
}

type Finding = [code: BreakingChange["code"], message: string];

const spellings = ({ name, aliases }: LockedMember) => [name, ...aliases];

/** Finds the member that reads a text. Under `ignoreCase`, a name that only changed its case needs no alias. */
function readerOf({ members, ignoreCase }: LockedEnum): (text: string) => LockedMember | undefined {
  const key = (text: string) => (ignoreCase ? fold(text) : text);
  const bySpelling = new Map(
    members.flatMap((member) => spellings(member).map((text) => [key(text), member] as const)),
  );
  return (text) => bySpelling.get(key(text));
}

/** The ids of the flags, such as `all`, that only combine other flags. A stored mask is read as those other flags. */
function shorthands({ kind, members }: LockedEnum): Set<string> {
  const masks = kind === "flags" ? members.map(({ id }) => BigInt(id)) : [];
  const named = masks.filter(isBit).reduce((all, bit) => all | bit, 0n);
  return new Set(masks.filter((mask) => mask && !isBit(mask) && !(mask & ~named)).map(String));
}

function* compareEnum(before: LockedEnum, now: LockedEnum | undefined): Generator<Finding> {
  const wasLive = before.members.some(({ retired }) => !retired);
  if (!now) {
    if (wasLive) yield ["enum_removed", "it is locked, but the module no longer exports it."];
    return;
  }
  if (wasLive && now.kind !== before.kind)
    yield ["kind_changed", `its kind was "${before.kind}" and is "${now.kind}".`];

  const byId = new Map(now.members.map((member) => [member.id, member]));
  const read = readerOf(now);
  const short = shorthands(before);
  for (const member of before.members) {
    const { id, name } = member;
    const holder = short.has(id) ? undefined : byId.get(id);
    if (member.retired) {
      // Bringing the same member back is harmless.
      if (holder && read(name) !== holder) {
        yield [
          "id_reused",
          `id ${id} was retired with ${show(name)}, and ${show(holder.name)} uses it. Take a new id.`,
        ];
      }
      continue;
    }
    for (const text of spellings(member)) {
      const owner = read(text);
      if (owner?.id === id) continue;
      if (owner && short.has(id)) {
        if (BigInt(id) & ~BigInt(owner.id)) yield ["id_moved", `${show(text)} lost bits: ${id} is now ${owner.id}.`];
      } else if (owner) {
        const effect = holder ? `read as ${show(holder.name)}` : "no longer read";
        yield ["id_moved", `${show(text)} moved from id ${id} to ${owner.id}, so a stored ${id} would ${effect}.`];
      } else if (text !== name) {
        yield ["name_removed", `the alias ${show(text)} of ${show(name)} is gone.`];
      } else if (holder) {
        const advice = `If that is a rename, keep ${show(name)} as an alias.`;
        yield ["id_reused", `id ${id} was ${show(name)} and is now ${show(holder.name)}. ${advice}`];
      } else {
        yield ["name_removed", `${show(name)} (id ${id}) is gone. Keep it, and mark it deprecated.`];
      }
    }
  }
}

export function breakingChanges(before: Lock, now: Lock): BreakingChange[] {
  return [...before].flatMap(([typeName, locked]) =>
    Array.from(compareEnum(locked, now.get(typeName)), ([code, message]) => ({
      code,
      typeName,
      message: `${typeName}: ${message}`,
    })),
  );
}

/** A line for each member that has another name than the locked one, and still reads that. */
export function renamesOf(before: Lock, now: Lock): string[] {
  return [...now].flatMap(([typeName, present]) => {
    const read = readerOf(present);
    return (before.get(typeName)?.members ?? []).flatMap(({ id, name }) => {
      const member = read(name);
      if (member?.id !== id || member.name === name) return [];
      // The next lock file will not guard the old spelling, and does not record options.
      const advice = spellings(member).includes(name)
        ? ""
        : ` Only ignoreCase still reads ${show(name)}: make it an alias, so that the lock file guards it.`;
      return `${typeName}: ${show(name)} is renamed to ${show(member.name)}.${advice}`;
    });
  });
}

/** Adds to each member the names that were locked under its id, and that no member has now. */
function withFormerNames(members: readonly LockedMember[], locked: LockedEnum): LockedMember[] {
  const present = new Set(members.flatMap(spellings));
  const everUsed = new Map(locked.members.map((member) => [member.id, [...member.formerNames, ...spellings(member)]]));
  return members.map((member) => ({
    ...member,
    formerNames: everUsed.get(member.id)?.filter((name) => !present.has(name)) ?? [],
  }));
}

/** The present members, and as retired every id that was ever locked and is now free. */
export function merge(before: Lock, now: Lock): Lock {
  const merged = new Map(now);
  for (const [typeName, locked] of before) {
    const { kind, members } = now.get(typeName) ?? { kind: locked.kind, members: [] };
    const ids = new Set([...members.map(({ id }) => id), ...shorthands(locked)]);
    const retired = locked.members.filter(({ id }) => !ids.has(id)).map((member) => ({ ...member, retired: true }));
    const all = [...members, ...retired];
    // A database type holds the names of an enum, but only the bits of flags.
    merged.set(typeName, { kind, members: kind === "flags" ? all : withFormerNames(all, locked) });
  }
  return merged;
}
