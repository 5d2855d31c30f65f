import { fold } from "../enum/index.ts";
import { fail, type Place, show } from "./error.ts";
import { isTypeName, type Naming, nameFrom } from "./naming.ts";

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

export const isSafe = (id: bigint) => Number.isSafeInteger(Number(id));

/** Gives each member its name and id. An omitted id follows the one before, as in `defineEnum` and `defineFlags`. */
function fillIn({ members, naming }: Draft): SettledMember[] {
  const taken = new Set(members.map(({ id }) => id));
  const after = (id: bigint) => (naming.flags && id > 0n ? 1n << BigInt(id.toString(2).length) : id + 1n);
  let last = 0n;
  return members.map((member) => {
    let { id } = member;
    if (id === undefined) {
      id = after(last);
      while (taken.has(id)) id = after(id);
      taken.add(id);
    }
    last = id;
    checkId(member, id, naming);
    const name = member.name ?? nameFrom(member.key, naming);
    if (!name.trim()) fail("invalid_source", `${show(member.key)} ends up with an empty name.`, member.place);
    return { ...member, name, id, aliases: [...new Set(member.aliases)].filter((alias) => alias && alias !== name) };
  });
}

const MAX_FLAG_BITS = 1024;

function checkId({ key, place }: DraftMember, id: bigint, { flags }: Naming): void {
  const refuse = (why: string) => fail("invalid_source", `The id of ${show(key)} ${why}.`, place);
  if (flags && id < 0n) refuse(`is ${id}, but flags cannot be negative`);
  if (flags && id >> BigInt(MAX_FLAG_BITS)) refuse(`needs more than ${MAX_FLAG_BITS} bits`);
  if (!flags && !isSafe(id)) refuse("is too large for a number to hold exactly. Only flags may pass 2^53");
}

/** Completes a draft and refuses what its definition would, here where the lines of both members are still known. */
export function settle(draft: Draft): Draft<SettledMember> {
  const { typeName, naming } = draft;
  if (!isTypeName(typeName)) fail("invalid_source", `${show(typeName)} cannot name a type.`, draft.place);
  if (!draft.members.length) fail("invalid_source", `${typeName} has no members.`, draft.place);

  const members = fillIn(draft);
  const byName = new Map<string, SettledMember>();
  const byId = new Map<string, SettledMember>();
  const clash = (first: SettledMember, second: SettledMember, what: string) => {
    const at = ({ file, line }: Place) => (file === second.place.file ? `line ${line}` : `${file}:${line}`);
    const both = `${show(first.key)} (${at(first.place)}) and ${show(second.key)} (${at(second.place)})`;
    fail("invalid_source", `${typeName}: ${both} both have ${what}.`, second.place);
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
  }
  return { ...draft, members };
}
