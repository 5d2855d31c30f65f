import { fail, show } from "./issue.ts";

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
export type MemberOptions<I extends Id = number> = Partial<Member<I>> & { readonly meta?: object };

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

/** Fills in a member's defaults and freezes it. */
export function toMember(typeName: string, options: MemberOptions<Id>): Member<Id> {
  const { name, key = name, id, aliases = [], description, labels, meta, deprecated = false, ...unknown } = options;
  const refuse = (why: string) => fail("invalid_definition", `${typeName}: member ${show(key)} ${why}.`);
  for (const option in unknown) refuse(`has the unknown option ${show(option)}`);
  if (!Array.isArray(aliases) || [name, ...aliases].some((text) => typeof text !== "string" || !text.trim())) {
    refuse("needs a name, and a list of aliases, that are not empty");
  }
  if (typeof id !== "bigint" && !Number.isSafeInteger(id)) refuse(`has the id ${show(id)}, not a safe integer`);
  return freeze({
    key,
    name,
    id,
    aliases: freeze([...aliases]),
    description,
    labels: freeze({ ...labels }),
    meta: meta && freeze({ ...meta }),
    deprecated,
  } as Member<Id>);
}

/** Reads any form of declaration into member options, in declared order. `after` gives an omitted id. */
export function readMembers(members: Members<Id>, after: (id?: Id) => Id, last?: Id): MemberOptions<Id>[] {
  if (Object(members) !== members) fail("invalid_definition", `${show(members)} is not a list or object of members.`);
  const listed = Array.isArray(members);
  const record = members as Record<string, Id | string | MemberOptions<Id>>;
  // A TypeScript enum also maps each numeric id back to a key: { A: 1, 1: "A" }.
  const isReverse = (id: Id | string) => {
    const key = record[id as string];
    return typeof key === "string" && record[key] === Number(id);
  };
  const byId = new Map<Id, string[]>();
  const result: MemberOptions<Id>[] = [];
  for (const [key, value] of Object.entries(record)) {
    if (isReverse(key)) continue;
    const options = typeof value === "object" ? value : typeof value === "string" ? { name: value } : { id: value };
    let id = options?.id;
    let aliases: string[] | undefined;
    if (id === undefined) {
      id = after(last);
      while (isReverse(id)) id = after(id);
    } else if (isReverse(id)) {
      if (byId.get(id)?.push(key)) continue;
      aliases = [];
      byId.set(id, aliases);
    }
    last = id;
    result.push({ aliases, ...((listed || { key, name: key }) as object), ...options, id });
  }
  return result;
}
