import { fail, reject } from "../issue.ts";
import { decodeMask, encodeMask, toMask } from "../members/mask.ts";
import { type Id, isDigits, type Known, type MemberOptions, toMember } from "../members/member.ts";
import { type EnumOptions, Table } from "../members/table.ts";
import { isKeyed } from "../values.ts";
import { SingleEnum } from "./base.ts";

/** An id as database drivers return it. */
type StoredId = Id | string;

type Columns = Omit<MemberOptions, "id" | "name" | "deprecated"> & { readonly deprecated?: boolean | string | number };

/** `[id, name]`, or a row with `id`, `name` and any other member option, which may be NULL. Other columns are ignored. */
export type CacheEntry =
  | readonly [id: StoredId, name: string]
  | ({ readonly [Column in keyof Columns]: Columns[Column] | null } & { readonly id: StoredId; readonly name: string });

const FOR_A_MAP = "For a Map, pass Object.fromEntries(map)";

function toOptions(typeName: string, entry: CacheEntry): MemberOptions {
  if (typeof entry !== "object" || entry === null) reject(typeName, entry, "an [id, name] pair or a row");
  const row: Record<string, unknown> = Array.isArray(entry) ? { id: entry[0], name: entry[1] } : { ...entry };
  for (const column in row) row[column] ??= undefined;
  // Anything but digits is left as it is, to be rejected with its own spelling.
  if (isDigits(`${row.id}`)) row.id = Number(row.id);
  return row;
}

/** An enum that is filled at run time, from a lookup table say. Each change is whole or nothing, and seen at once. */
export class EnumCache<TypeName extends string = string> extends SingleEnum<Known, TypeName> {
  readonly kind = "cache";
  #finalized = false;

  constructor(typeName: TypeName, options?: EnumOptions) {
    super(new Table(typeName, options, []));
  }

  /** Checks entries on their own, before anything changes. */
  #read(entries: Iterable<CacheEntry>): Table {
    const { typeName } = this;
    if (this.#finalized) fail(`${typeName} is finalized.`, "finalized");
    if (!entries?.[Symbol.iterator]) reject(typeName, entries, "a list of members");
    const members = [...entries].map((entry) => toMember(typeName, toOptions(typeName, entry)));
    return new Table(typeName, this.options, members);
  }

  #merge(entries: CacheEntry[]): this {
    const batch = this.#read(entries);
    const [only, second] = batch.byId.values();
    if (only && !second && !this.table.withId(only.id) && !this.is(only.name)) {
      // A plain addition needs no rebuild, so filling a cache row by row stays linear.
      this.table.add(only);
      return this;
    }
    const next = new Map(this.table.byId);
    for (const [id, { name }] of next) {
      const nameMoves = batch.named(name) && !batch.withId(id);
      if (nameMoves) next.delete(id);
    }
    for (const [id, member] of batch.byId) {
      // A pair that is there already keeps its aliases and labels.
      if (next.get(id)?.name !== member.name) next.set(id, member);
    }
    this.table = new Table(this.typeName, this.options, next.values());
    return this;
  }

  /** Pairs an id with a name. An earlier pair with either of them goes, so the two directions always agree. */
  set(id: StoredId, name: string): this {
    return this.#merge([[id, name]]);
  }

  /** `set` for each of `{ name: id }`. */
  setAllIdByName(record: Readonly<Record<string, StoredId>>): this {
    if (!isKeyed(record)) reject(this.typeName, record, `an object of ids by name. ${FOR_A_MAP}`);
    return this.#merge(Object.entries(record).map(([name, id]) => [id, name]));
  }

  /** `set` for each of `{ id: name }`. */
  setAllNameById(record: Readonly<Record<number, string>>): this {
    if (!isKeyed(record) && !Array.isArray(record))
      reject(this.typeName, record, `an object of names by id. ${FOR_A_MAP}`);
    return this.#merge(Object.entries(record));
  }

  /** Makes these the only members. Bad data throws and changes nothing. */
  replace(entries: Iterable<CacheEntry>): this {
    this.table = this.#read(entries);
    return this;
  }

  /** Rejects every later change. */
  finalize(): this {
    this.#finalized = true;
    return this;
  }

  /** The ids, lowest first. */
  sortIds(): number[] {
    return this.ids.toSorted((a, b) => a - b);
  }

  /** The names in code-unit order. */
  sortNames(): string[] {
    return this.names.toSorted();
  }

  /** The mask of these names, for a table whose ids are bits. */
  encodeBinaryMap(names: readonly string[]): number {
    return Number(toMask(this.table, encodeMask(this.table, names)));
  }

  /** The names in a mask, in bit order. Throws on undeclared bits. */
  decodeBinaryMap(mask: Id): string[] {
    return decodeMask(this.table, mask);
  }
}
