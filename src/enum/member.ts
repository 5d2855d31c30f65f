import { reject } from "./issue.ts";

/** An id or mask. Only flags have bigints. */
export type Id = number | bigint;

/** One member of an enum: `key` in code, `name` on the wire, `id` in storage. */
export interface Member<I extends Id = number> {
  readonly key: string;
  readonly name: string;
  readonly id: I;
  /** Other spellings that parse to `name`. */
  readonly aliases: readonly string[];
  readonly description?: string;
  /** Text for people, by locale. */
  readonly labels: Readonly<Record<string, string>>;
  readonly meta?: unknown;
  /** `true`, or a note that says what to use instead. */
  readonly deprecated: boolean | string;
}

/** A member as it is declared. Whatever is left out is derived. */
export type MemberOptions<I extends Id = number> = Partial<Member<I>>;

/** The members of an enum: a list of names or options, an object by key, or a TypeScript `enum`. */
export type Members<I extends Id = number> =
  | readonly (string | (MemberOptions<I> & { readonly name: string }))[]
  | Readonly<Record<string, I | string | MemberOptions<I>>>;

/** What the type checker knows of one member. */
export interface Known {
  readonly key: string;
  readonly name: string;
  readonly meta?: unknown;
}

type Declared<Key, V> = {
  readonly key: V extends { key: infer K extends string } ? K : Key;
  readonly name: V extends string ? `${V}` : V extends { name: infer N extends string } ? N : Key;
  readonly meta: V extends { meta: infer Meta } ? Meta : undefined;
};
type Listed<V> = V extends { name: infer N } ? Declared<N, V> : Declared<V, V>;
type Keyed<D> = { [K in keyof D & string]: Declared<K, D[K]> }[keyof D & string];
type Numbered<D, K = keyof D> = K extends number
  ? number extends K
    ? never
    : Declared<`${K}`, D[K & keyof D]>
  : never;

/** The union of what a declaration says of each member. */
export type KnownOf<D> = Extract<D extends readonly (infer V)[] ? Listed<V> : Keyed<D> | Numbered<D>, Known>;

export const { freeze } = Object;

/** Checks a member, fills in its defaults and freezes it. */
export function toMember(typeName: string, options: MemberOptions<Id>): Member<Id> {
  const { name, key = name, id, aliases = [], description, labels, meta, deprecated } = options;
  if (!Array.isArray(aliases)) reject(`${typeName}.${key}`, aliases, "a list of aliases");
  for (const text of [name, ...aliases]) if (typeof text !== "string" || !text.trim()) reject(typeName, text, "a name");
  if (typeof id !== "bigint" && !Number.isSafeInteger(id)) reject(`${typeName}.${key}`, id, "a safe integer id");
  return freeze({
    key,
    name,
    id,
    aliases: freeze([...aliases]),
    description,
    labels: freeze({ ...labels }),
    // Only a plain object survives being copied.
    meta: meta?.constructor === Object ? freeze({ ...meta }) : meta,
    // A database may give a boolean as 0 or 1.
    deprecated: typeof deprecated === "string" ? deprecated : !!deprecated,
  } as Member<Id>);
}

/** Throws on a key that `known` lacks, since a misspelt option would otherwise do nothing. */
export function checkOptions(typeName: string, options: object | undefined, known: object): void {
  for (const option in options) if (!(option in known)) reject(typeName, option, "an option");
}

/** Reads any form of declaration, in declared order. `after` gives an omitted id. */
export function readMembers(typeName: string, members: Members<Id>, after: (id?: Id) => Id, last?: Id): Member<Id>[] {
  if (Object(members) !== members) reject(typeName, members, "a list or object of members");
  const record = members as Record<string, Id | string | MemberOptions<Id>>;
  // A TypeScript enum also maps each numeric id back to a key: { A: 1, 1: "A" }.
  const isReverse = (id: Id | string) => {
    const key = record[id as string];
    return typeof key === "string" && record[key] === Number(id);
  };
  const native = Object.keys(record).some(isReverse);
  // Of a TypeScript enum only: there a repeated id is an alias, and a string member takes an id that is still free.
  const aliasesById = new Map<Id, string[]>();
  const declared: MemberOptions<Id>[] = [];
  for (const [key, value] of Object.entries(record)) {
    const options = typeof value === "object" ? value : typeof value === "string" ? { name: value } : { id: value };
    let id = options?.id;
    if (isReverse(key) || aliasesById.get(id as Id)?.push(key)) continue;
    if (id === undefined) {
      id = after(last);
      while (isReverse(id) || aliasesById.has(id)) id = after(id);
    }
    if (native) aliasesById.set(id, []);
    last = id;
    declared.push({ aliases: aliasesById.get(id), ...(!Array.isArray(members) && { key, name: key }), ...options, id });
  }
  return declared.map((options) => {
    const member = toMember(typeName, options);
    checkOptions(typeName, options, member);
    return member;
  });
}
