import { fold } from "../../../schema/index.ts";
import { isSafe } from "../../bits.ts";
import { fail } from "../../error.ts";
import type { LockedEnum, LockedMember } from "../../lock/file.ts";
import type { Naming } from "../../naming.ts";

/** What decides a member's id. */
interface Named {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly id?: bigint;
}

const MAX_FLAG_BITS = 1024;

/** Why an enum cannot have this id, as the end of a sentence about it. */
export function idMistake(id: bigint, { flags }: Naming): string | undefined {
  if (!flags) return isSafe(id) ? undefined : "is too large for a number to hold exactly. Only flags may pass 2^53";
  if (id < 0n) return `is ${id}, but flags cannot be negative`;
  return id >> BigInt(MAX_FLAG_BITS) ? `needs more than ${MAX_FLAG_BITS} bits` : undefined;
}

const after = (id: bigint, { flags }: Naming) => (flags && id > 0n ? 1n << BigInt(id.toString(2).length) : id + 1n);

/** Gives each member's id in turn. An omitted one follows the one before, as in `defineEnum` and `defineFlags`. */
export function idsInOrder(members: readonly Named[], naming: Naming): (member: Named) => bigint {
  const taken = new Set(members.map(({ id }) => id));
  let last = 0n;
  return ({ id }) => {
    if (id === undefined) {
      id = after(last, naming);
      while (taken.has(id)) id = after(id, naming);
      taken.add(id);
    }
    last = id;
    return id;
  };
}

/** The locked id of each member that has one. No id goes to two members. */
function findLocked(members: readonly Named[], locked: readonly LockedMember[], naming: Naming): Map<Named, bigint> {
  const spelling = (text: string) => (naming.ignoreCase ? fold(text) : text);
  const index = (among: readonly LockedMember[], textsOf: (member: LockedMember) => readonly string[]) => {
    const byText = new Map(among.flatMap((member) => textsOf(member).map((text) => [spelling(text), member])));
    return (text: string) => byText.get(spelling(text));
  };
  const live = locked.filter(({ retired }) => !retired);
  const byName = index(live, ({ name }) => [name]);
  const byAlias = index(live, ({ aliases }) => aliases);
  const gone = locked.filter(({ retired }) => retired);
  const byRetiredName = index(gone, ({ name }) => [name]);
  // The surest match goes first for all members, so that an alias never takes an id from the member of that name.
  const searches: ((member: Named) => (LockedMember | undefined)[])[] = [
    ({ name }) => [byName(name)],
    ({ aliases }) => aliases.map(byName),
    ({ name, aliases }) => [name, ...aliases].map(byAlias),
    // Data stored under a retired id means its old member, so only that member may get the id back.
    ({ name, aliases }) => [name, ...aliases].map(byRetiredName),
  ];
  const ids = new Map<Named, bigint>();
  const claimed = new Set<LockedMember>();
  for (const search of searches) {
    for (const member of members) {
      const match = ids.has(member) ? undefined : search(member).find((found) => found && !claimed.has(found));
      if (!match) continue;
      claimed.add(match);
      ids.set(member, BigInt(match.id));
    }
  }
  return ids;
}

/** Gives each member's id in turn. An omitted one is the lock's, or else lies past every id that was ever used. */
export function idsFromLock(
  typeName: string,
  members: readonly Named[],
  naming: Naming,
  locked: LockedEnum,
): (member: Named) => bigint {
  if ((locked.kind === "flags") !== !!naming.flags && members.some(({ id }) => id === undefined)) {
    const advice = `${naming.flags ? "Drop" : "Pass"} --flags, or generate without --lock to start its ids afresh`;
    fail("breaking_change", `${typeName} is locked with the kind "${locked.kind}", so its ids do not fit. ${advice}.`);
  }
  const known = findLocked(members, locked.members, naming);
  const used = [...locked.members.map(({ id }) => BigInt(id)), ...members.map(({ id = 0n }) => id)];
  let highest = used.reduce((most, id) => (id > most ? id : most), 0n);
  return (member) => {
    const id = member.id ?? known.get(member);
    if (id !== undefined) return id;
    highest = after(highest, naming);
    return highest;
  };
}
