import { fail, reject, show } from "../issue.ts";
import { type Id, type Known, type KnownOf, type Members, readMembers } from "../members/member.ts";
import type { AnyEnum } from "../members/source.ts";
import { type EnumOptions, Table } from "../members/table.ts";
import { type Named, SingleEnum } from "./base.ts";

/** The names by key. */
export type ByKey<M extends Known> = { readonly [E in M as E["key"]]: E["name"] };

type ResultOf<Arm> = Arm extends (name: never) => infer Result ? Result : never;

const nextId = (id: Id = 0) => Number(id) + 1;

/** Builds `enum`. Aliases are in it, unlisted, because the second key of one id in a TypeScript enum becomes one. */
export function byKey<M extends Known>(table: Table): ByKey<M> {
  const { members } = table.lists;
  if (members.length === 0) fail(`${table.typeName} has no members.`);
  const keys = Object.fromEntries(members.map(({ key, name }) => [key, name]));
  for (const { aliases, name } of members) {
    for (const alias of aliases) {
      if (!Object.hasOwn(keys, alias)) Object.defineProperty(keys, alias, { value: name });
    }
  }
  return Object.freeze(keys) as ByKey<M>;
}

/** A fixed set of names, made by `defineEnum`. */
export class Enum<M extends Known = Known, TypeName extends string = string> extends SingleEnum<M, TypeName> {
  readonly kind = "enum";
  /** The names by key: `Status.enum.inProgress`. */
  readonly enum: ByKey<M>;
  /** @internal The enum that `pick` or `omit` took this one from. */
  readonly parent: AnyEnum | undefined;

  /** @internal */
  constructor(table: Table, parent?: AnyEnum) {
    super(table);
    this.enum = byKey(table);
    this.parent = parent;
    Object.freeze(this);
  }

  /** `names`, typed as a tuple with at least one, as Drizzle's `pgEnum` and its like need. */
  get tuple(): readonly [M["name"], ...M["name"][]] {
    // The constructor rejects an enum with no members.
    return this.names as readonly [M["name"], ...M["name"][]];
  }

  /** Calls the arm for any string, or `otherwise` if it is not a name or has no arm. */
  match<Arms extends { [N in M["name"]]?: (name: N) => unknown }, Other>(
    value: string,
    arms: Arms & Record<Exclude<keyof Arms, M["name"]>, never>,
    otherwise: (value: string) => Other,
  ): ResultOf<Arms[keyof Arms]> | Other;
  /** Calls the arm for a value. A missing arm does not compile. */
  match<Arms extends { [N in M["name"]]: (name: N) => unknown }>(
    value: M["name"],
    arms: Arms & Record<Exclude<keyof Arms, M["name"]>, never>,
  ): ReturnType<Arms[M["name"]]>;
  match(value: string, arms: Readonly<Record<string, unknown>>, otherwise?: (value: string) => unknown): unknown {
    if (otherwise === undefined) this.table.get(value);
    else if (typeof otherwise !== "function") reject("match", otherwise, "a function for the other values");
    const arm = this.is(value) && Object.hasOwn(arms, value) ? arms[value] : undefined;
    if (typeof arm === "function") return arm.call(arms, value);
    if (arm !== undefined || !otherwise) fail(`${this.typeName}: match has no arm for ${show(value)}.`);
    return otherwise(value);
  }

  #subset<Kept extends Known>(names: string[], keep: boolean): Enum<Kept, TypeName> {
    const named = new Set(names.map((name) => this.table.get(name)));
    const members = this.table.lists.members.filter((member) => named.has(member) === keep);
    return new Enum(new Table(this.typeName, this.options, members), this.parent ?? this);
  }

  /** Only these members, with their ids and the same type name. */
  pick<N extends M["name"]>(...names: N[]): Enum<Named<M, N>, TypeName> {
    return this.#subset(names, true);
  }

  /** All but these members, with their ids and the same type name. */
  omit<N extends M["name"]>(...names: N[]): Enum<Exclude<M, { name: N }>, TypeName> {
    return this.#subset(names, false);
  }

  /** A new enum with these members after the present ones. An omitted id follows the highest so far. */
  extend<T extends string, const D extends Members>(typeName: T, members: D): Enum<M | KnownOf<D>, T> {
    const highest = this.ids.reduce((a, b) => Math.max(a, b));
    const added = readMembers(typeName, members, nextId, highest);
    return new Enum(new Table(typeName, this.options, [...this.members, ...added]));
  }
}

/** Declares an enum. Its values are its names: plain strings, typed as a union. */
export function defineEnum<T extends string, const D extends Members>(
  typeName: T,
  members: D,
  options?: EnumOptions,
): Enum<KnownOf<D>, T> {
  return new Enum(new Table(typeName, options, readMembers(typeName, members, nextId)));
}
