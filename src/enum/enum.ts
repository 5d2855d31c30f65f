import { SingleEnum } from "./base.ts";
import { fail, show } from "./issue.ts";
import { freeze, type Id, type Known, type KnownOf, type Members, readMembers } from "./member.ts";
import { type EnumOptions, Table } from "./table.ts";

/** The names by key. */
export type ByKey<M extends Known> = { readonly [E in M as E["key"]]: E["name"] };

const nextId = (id: Id = 0) => Number(id) + 1;

/** Builds `enum`. Aliases are in it, unlisted, because the second key of one id in a TypeScript enum becomes one. */
export function byKey<M extends Known>(table: Table): ByKey<M> {
  const { members } = table.lists;
  if (!members.length) fail(`${table.typeName} has no members.`);
  const keys = Object.fromEntries(members.map(({ key, name }) => [key, name]));
  for (const { aliases, name } of members) {
    for (const alias of aliases) if (!Object.hasOwn(keys, alias)) Object.defineProperty(keys, alias, { value: name });
  }
  return freeze(keys) as ByKey<M>;
}

/** A fixed set of names, made by `defineEnum`. */
export class Enum<M extends Known = Known, TypeName extends string = string> extends SingleEnum<M, TypeName> {
  readonly kind = "enum";
  /** The names by key: `Status.enum.inProgress`. */
  declare readonly enum: ByKey<M>;
  /** @internal The enum that `pick` or `omit` took this one from. */
  declare readonly parent: Enum | undefined;

  /** @internal */
  constructor(table: Table, parent?: Enum) {
    super(table);
    this.enum = byKey(table);
    this.parent = parent;
    freeze(this);
  }

  /** Calls the arm for a value. A missing arm does not compile. */
  match<Arms extends { [N in M["name"]]: (name: N) => unknown }>(
    value: M["name"],
    arms: Arms & Record<Exclude<keyof Arms, M["name"]>, never>,
  ): ReturnType<Arms[M["name"]]> {
    const { name } = this.table.get(value);
    if (!Object.hasOwn(arms, name)) fail(`${this.typeName}: match has no arm for ${show(name)}.`);
    return (arms[value] as (name: string) => never)(name);
  }

  #subset(names: string[], keep: boolean): never {
    const named = new Set(names.map((name) => this.table.get(name)));
    const members = this.table.lists.members.filter((member) => named.has(member) === keep);
    return new Enum(new Table(this.typeName, this.options, members), this.parent ?? (this as unknown as Enum)) as never;
  }

  /** Only these members, with their ids and the same type name. */
  pick<N extends M["name"]>(...names: N[]): Enum<string extends M["name"] ? M : Extract<M, { name: N }>, TypeName> {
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
