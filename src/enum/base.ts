import { Field, type FieldSpec } from "./field.ts";
import { fail, reject, show } from "./issue.ts";
import type { Id, Known, Member } from "./member.ts";
import type { AnyEnum } from "./registry.ts";
import { type EnumOptions, fold, type Table } from "./table.ts";

/** Converts between values and what a database column holds. Both directions check, and both pass `null`. */
export interface Codec<Value, Stored> {
  toDb(value: Readonly<Value>): Stored;
  toDb(value: Readonly<Value> | null): Stored | null;
  fromDb(stored: number | bigint | string | Uint8Array): Value;
  fromDb(stored: unknown): Value | null;
}

export type Storage = "id" | "name";

/** Builds the codec for one way of storing. Bytes from a driver are read as text. */
export function createCodec(
  storage: Storage,
  ways: Record<Storage, [toDb: (value: never) => unknown, fromDb: (stored: never) => unknown]>,
): never {
  const [toDb, fromDb] = ways[storage] ?? reject("codec", storage, '"id" or "name"');
  return {
    toDb: (value: never) => (value === null ? null : toDb(value)),
    fromDb: (stored: unknown) =>
      stored === null
        ? null
        : fromDb((ArrayBuffer.isView(stored) ? new TextDecoder().decode(stored as Uint8Array) : stored) as never),
  } as never;
}

/** What enums, flags and caches share: named members with ids and labels. */
export abstract class EnumBase<M extends Known, Value, TypeName extends string, I extends Id> extends Field<Value> {
  abstract readonly kind: "enum" | "flags" | "cache";
  declare readonly typeName: TypeName;
  /** `ignoreCase`, `acceptIds` and `description`, as given. */
  declare readonly options: EnumOptions;
  /** @internal Replaced whole when a cache changes. */
  declare table: Table;

  /** @internal */
  constructor(table: Table, spec = (source: AnyEnum): FieldSpec => ({ source })) {
    super(spec);
    this.table = table;
    this.typeName = table.typeName as TypeName;
    this.options = table.options;
  }

  get members(): readonly (Member<I> & M)[] {
    return this.table.lists.members as never;
  }

  get names(): readonly M["name"][] {
    return this.table.lists.names;
  }

  get ids(): readonly I[] {
    return this.table.lists.ids as never;
  }

  [Symbol.iterator](): Iterator<M["name"]> {
    return this.names.values();
  }

  /** Whether a value is a canonical name. Aliases, other cases and ids are not. */
  readonly is = (value: unknown): value is M["name"] => !!this.table.named(value);

  /** The id of a name. Throws on an unknown one. */
  // Typed as a method although it is bound, so that a particular enum still counts as an `Enum`.
  readonly idOf: { idOf(name: M["name"]): I }["idOf"] = (name) => this.table.get(name).id as I;

  /** The name of an id. Throws on an unknown one. */
  readonly nameOf = (id: Id): M["name"] =>
    this.table.withId(id)?.name ?? reject(this.typeName, id, "a declared id", "invalid_value");

  /** All that is declared of a member, with its `meta` typed. */
  member<N extends M["name"]>(name: N): Member<I> & (string extends M["name"] ? M : Extract<M, { name: N }>) {
    return this.table.get(name) as never;
  }

  /** The member's label for `de-AT`, else for `de`, else its name. */
  label(name: M["name"], locale: string): string {
    const tag = (text: string) => `${text}-`.toLowerCase().replaceAll("_", "-");
    const { labels } = this.table.get(name);
    const [best] = Object.keys(labels)
      .filter((key) => labels[key] && tag(locale).startsWith(tag(key)))
      .sort((a, b) => b.length - a.length);
    return best ? (labels[best] as string) : name;
  }

  /** The name whose label this is, in any case, or `undefined`. Throws if two members share the label. */
  fromLabel(text: string, locale: string): M["name"] | undefined {
    const folded = fold(text.trim());
    const loose = this.names.filter((name) => fold(this.label(name, locale).trim()) === folded);
    const exact = loose.filter((name) => this.label(name, locale) === text);
    const [name, other] = exact.length ? exact : loose;
    if (other)
      fail(`${this.typeName}: ${show(text)} stands for both ${show(name)} and ${show(other)}.`, "invalid_value");
    return name;
  }
}

/** An enum or a cache: its value is one name. */
export abstract class SingleEnum<M extends Known, TypeName extends string> extends EnumBase<
  M,
  M["name"],
  TypeName,
  number
> {
  /** Stores a value as its id or its name. A stored alias still reads, so a member can be renamed. */
  codec<S extends Storage = "id">(storage: S = "id" as S): Codec<M["name"], S extends "id" ? number : M["name"]> {
    return createCodec(storage, {
      id: [this.idOf, this.nameOf],
      name: [
        (name) => this.table.get(name).name,
        (text) => (this.table.find(text, false) ?? this.table.get(text)).name,
      ],
    });
  }
}
