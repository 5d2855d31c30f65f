import { fold } from "../../../schema/index.ts";
import { fail, type Place, show } from "../../error.ts";
import type { Lock } from "../../lock/file.ts";
import { isTypeName, type Naming, nameFrom } from "../../naming.ts";
import { idMistake, idsFromLock, idsInOrder } from "./ids.ts";

/** A member as a source gives it. */
export interface DraftMember {
  /** As the source spells it. */
  readonly key: string;
  /** Set when the source states the name outright. The naming options then leave it alone. */
  readonly name?: string;
  readonly id?: bigint;
  readonly aliases?: readonly string[];
  readonly description?: string;
  readonly labels?: readonly (readonly [locale: string, label: string])[];
  readonly deprecated?: true | string;
  readonly place: Place;
}

/** An enum as a source gives it: what every reader makes. */
export interface Draft<M extends DraftMember = DraftMember> {
  readonly typeName: string;
  readonly description?: string;
  readonly naming: Naming;
  readonly members: readonly M[];
  readonly place: Place;
}

export interface SettledMember extends DraftMember {
  readonly name: string;
  readonly id: bigint;
}

export const nameOf = ({ key, name }: DraftMember, naming: Naming) => name ?? nameFrom(key, naming);

/** Gives each member its name and id. */
function fillIn({ typeName, members, naming }: Draft, lock: Lock | undefined): SettledMember[] {
  const named = members.map((member) => {
    const name = nameOf(member, naming);
    if (!name.trim()) fail("invalid_source", `${show(member.key)} ends up with an empty name.`, member.place);
    return { ...member, name, aliases: [...new Set(member.aliases)].filter((alias) => alias.trim() && alias !== name) };
  });
  const locked = lock?.get(typeName);
  const idOf = locked ? idsFromLock(typeName, named, naming, locked) : idsInOrder(named, naming);
  return named.map((member) => {
    const id = idOf(member);
    const mistake = idMistake(id, naming);
    if (mistake) fail("invalid_source", `The id of ${show(member.key)} ${mistake}.`, member.place);
    return { ...member, id };
  });
}

/** Completes a draft. It rejects what `defineEnum` would, since only here are the lines of clashing members known. */
export function settle(draft: Draft, lock: Lock | undefined): Draft<SettledMember> {
  const { typeName, naming } = draft;
  if (!isTypeName(typeName)) fail("invalid_source", `${show(typeName)} cannot name a type.`, draft.place);
  if (!draft.members.length) fail("invalid_source", `${typeName} has no members.`, draft.place);

  const members = fillIn(draft, lock);
  const byName = new Map<string, SettledMember>();
  const byId = new Map<string, SettledMember>();
  const byKey = new Map<string, SettledMember>();
  const clash = (first: SettledMember, second: SettledMember, what: string) => {
    const at = ({ file, line }: Place) => (file === second.place.file ? `line ${line}` : `${file}:${line}`);
    const both = `${show(first.key)} (${at(first.place)}) and ${show(second.key)} (${at(second.place)})`;
    fail(
      "invalid_source",
      `${typeName}: ${both} both have ${what}. Change one, or leave it out with --exclude.`,
      second.place,
    );
  };
  for (const member of members) {
    for (const text of [member.name, ...(member.aliases ?? [])]) {
      const spelling = naming.ignoreCase ? fold(text) : text.normalize();
      const owner = byName.get(spelling) ?? member;
      if (owner !== member) clash(owner, member, `the name ${show(text)}${naming.ignoreCase ? ", ignoring case" : ""}`);
      byName.set(spelling, member);
    }
    const owner = byId.get(`${member.id}`);
    if (owner) clash(owner, member, `the id ${member.id}`);
    byId.set(`${member.id}`, member);
    const namesake = byKey.get(member.key);
    if (namesake) clash(namesake, member, "that key");
    byKey.set(member.key, member);
  }
  return { ...draft, members };
}
