import { reject } from "../issue.ts";
import { checkDeclared, type Rule, TEXT } from "../options.ts";
import { isKeyed, isRecord } from "../values.ts";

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

/** Whether a value is a whole number in any of the forms that database drivers give. */
export function isDigits(value: unknown): value is Id | string {
  if (typeof value === "string") return /^-?\d+$/.test(value);
  return typeof value === "bigint" || Number.isSafeInteger(value);
}

function checkName(typeName: string, text: unknown): asserts text is string {
  if (typeof text !== "string" || text.trim() === "") reject(typeName, text, "a name");
}

/** Checks a member, fills in its defaults and freezes it. */
export function toMember(typeName: string, options: MemberOptions<Id>): Member<Id> {
  const { name, id, aliases = [], description, labels, meta, deprecated } = options;
  checkName(typeName, name);
  const key = options.key ?? name;
  if (!Array.isArray(aliases)) reject(`${typeName}.${key}`, aliases, "a list of aliases");
  for (const alias of aliases) checkName(typeName, alias);
  if (id === undefined || (typeof id !== "bigint" && !Number.isSafeInteger(id))) {
    reject(`${typeName}.${key}`, id, "a safe integer id");
  }
  return Object.freeze({
    key,
    name,
    id,
    aliases: Object.freeze([...aliases]),
    description,
    labels: Object.freeze({ ...labels }),
    // Only a plain object survives being copied.
    meta: meta?.constructor === Object ? Object.freeze({ ...meta }) : meta,
    // A database may give a boolean as 0 or 1.
    deprecated: typeof deprecated === "string" ? deprecated : Boolean(deprecated),
  });
}

/** For an option that `toMember` checks, or that may hold anything. */
const ANY: Rule = ["anything", () => true];

const MEMBER_RULES: Record<keyof Member, Rule> = {
  key: TEXT,
  name: ANY,
  id: ANY,
  aliases: ANY,
  description: TEXT,
  labels: ['text by locale, such as { de: "Offen" }', isKeyed],
  meta: ANY,
  deprecated: ANY,
};

/** In a declaration, a string is a member's name and a number its id. */
function toOptions(place: string, value: unknown): MemberOptions<Id> {
  if (typeof value === "string") return { name: value };
  if (typeof value === "number" || typeof value === "bigint") return { id: value };
  if (value === undefined || value === null) return {};
  if (!isRecord(value)) reject(place, value, "a name, an id or an object of options");
  return value;
}

/** Reads any form of declaration, in declared order. `after` gives an omitted id, and `last` is the id before them. */
export function readMembers(typeName: string, members: Members<Id>, after: (id?: Id) => Id, last?: Id): Member<Id>[] {
  const listed = Array.isArray(members);
  if (!listed && !isKeyed(members)) reject(typeName, members, "a list or object of members");
  const entries = new Map<string, unknown>(Object.entries(members));
  // A TypeScript enum also maps each numeric id back to a key: { A: 1, 1: "A" }.
  const isReverse = (id: Id | string) => {
    const key = entries.get(`${id}`);
    return typeof key === "string" && entries.get(key) === Number(id);
  };
  const native = [...entries.keys()].some(isReverse);
  // Of a TypeScript enum only: there a repeated id is an alias, and a string member takes an id that is still free.
  const aliasesById = new Map<Id, string[]>();
  const declared: MemberOptions<Id>[] = [];
  let previous = last;
  for (const [key, value] of entries) {
    if (isReverse(key)) continue;
    const options = toOptions(`${typeName}.${key}`, value);
    let id = options.id;
    if (id === undefined) {
      id = after(previous);
      while (isReverse(id) || aliasesById.has(id)) id = after(id);
    }
    const aliases = aliasesById.get(id);
    if (aliases) {
      aliases.push(key);
      continue;
    }
    if (native) aliasesById.set(id, []);
    previous = id;
    const derived = listed ? {} : { key, name: key };
    declared.push({ aliases: aliasesById.get(id), ...derived, ...options, id });
  }
  return declared.map((options) => {
    checkDeclared(typeName, options, MEMBER_RULES);
    return toMember(typeName, options);
  });
}
