import { isBit } from "../../bits.ts";
import { fail, locate, type Place, show } from "../../error.ts";
import type { Naming } from "../../naming.ts";
import { type DraftMember, nameOf } from "../draft/draft.ts";
import type { Job } from "../draft/options.ts";
import { readMember } from "./comments.ts";
import type { Constants, EnumEntry } from "./constants.ts";
import { textOf } from "./source-file.ts";

/** One key of an enum or a map, or one string of a union. Those with the same value are one member. */
export interface Entry extends DraftMember {
  readonly value: string | number;
  /** Whether the first key for the value names the member even if it is deprecated, since programs rely on that. */
  readonly keepsFirst: boolean;
}

/** The enum that is being read. */
interface Subject {
  readonly typeName: string;
  readonly naming: Naming;
  readonly place: Place;
}

/** Whether ids read as bits: they are written as shifts, or most are single bits and they are no plain count. */
function looksLikeFlags(keys: readonly EnumEntry[], entries: readonly Entry[]): boolean {
  const shifts = keys.filter(
    ({ file, node }) => node.initializer && /^\(?[12]\s*(<<|\*\*)/.test(textOf(file, node.initializer)),
  );
  const ids = [...new Set(entries.flatMap(({ id }) => id || []))];
  const bits = ids.filter(isBit).length;
  return shifts.length > 1 || (bits > 2 && bits > 2 * (ids.length - bits) && ids.some((id) => id > ids.length));
}

/** The entries of a TypeScript enum. A string is the name, and a number is the id. */
export function readEnum(
  all: ReadonlyMap<string, EnumEntry>,
  constants: Constants,
  subject: Subject,
  job: Job,
): Entry[] {
  const { typeName, naming, place } = subject;
  // An excluded key needs no value that can be read.
  const keys = new Map([...all].filter(([key]) => !job.exclusions.covers(typeName, key)));
  const entries = Array.from(keys, ([key, entry]): Entry => {
    const member = readMember(entry.file, entry.node, key, naming);
    const value = constants.valueOf(entry);
    if (typeof value === "string") {
      // Line comments may give one string two names, and those stay two members.
      return { ...member, name: member.name ?? value, value: JSON.stringify([value, member.name]), keepsFirst: false };
    }
    // Past 2^53 only a single bit is sure to be the number that was written.
    if (!Number.isSafeInteger(value) && !/^10+$/.test(value.toString(2))) {
      fail("invalid_source", `${show(key)} is ${value}, and an id must be an exact whole number.`, member.place);
    }
    return { ...member, id: BigInt(value), value, keepsFirst: true };
  });

  const declared = [...keys.values()];
  if (declared.some(({ file, owner, node }) => file.ambient && !owner.const && !node.initializer)) {
    job.onWarning?.(
      locate(`${typeName} is declared without all its values, so those are a guess: they count up.`, place),
    );
  }
  if (naming.flags === undefined && looksLikeFlags(declared, entries)) {
    const advice = "If they combine, pass --flags or tag it `@enum flags`. `@enum flags=false` says that they do not.";
    job.onWarning?.(locate(`The ids of ${typeName} look like bits. ${advice}`, place));
  }
  return entries;
}

/** The member that the entries with one value make. The other keys for a number are its aliases. */
function join(same: readonly [Entry, ...Entry[]], { typeName, naming }: Subject, job: Job): DraftMember {
  const [first] = same;
  const live = same.find(({ deprecated }) => !deprecated) ?? first;
  const lead = first.keepsFirst && !job.preferLive ? first : live;
  if (lead.key !== live.key) {
    const why = `${typeName}: the deprecated ${show(lead.key)} stands for the live ${show(live.key)}, as it comes first.`;
    job.onWarning?.(locate(`${why} Pass --prefer-live to turn that round.`, lead.place));
  }
  return { ...lead, aliases: lead.id === undefined ? [] : same.map((entry) => nameOf(entry, naming)) };
}

export function toMembers(entries: readonly Entry[], subject: Subject, job: Job): DraftMember[] {
  const { typeName, naming } = subject;
  const byValue = new Map<Entry["value"], [Entry, ...Entry[]]>();
  for (const entry of entries) {
    const { key, name, id, value, place } = entry;
    if (job.exclusions.covers(typeName, key, nameOf(entry, naming))) continue;
    if (name?.trim() === "") {
      job.onWarning?.(locate(`${typeName}: ${show(key)} is left out, because a name cannot be blank.`, place));
      continue;
    }
    if (/(^|_)UNRECOGNIZED$/.test(key) && (id === -1n || name === key)) {
      const why = `${typeName}: ${show(key)} is how ts-proto reads an unknown value, and requests could send it.`;
      job.onWarning?.(locate(`${why} Pass --exclude ${key} to go without it.`, place));
    }
    const earlier = byValue.get(value);
    if (earlier) earlier.push(entry);
    else byValue.set(value, [entry]);
  }
  return Array.from(byValue.values(), (same) => join(same, subject, job));
}
