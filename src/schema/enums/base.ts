import { enumSpec } from "../check/enum.ts";
import { Field, INSPECT } from "../check/field.ts";
import type { OwnSpec } from "../check/spec.ts";
import { fail, reject, show } from "../issue.ts";
import { fallbacksOf, labelOf } from "../members/label.ts";
import { type Id, isDigits, type Known, type Member } from "../members/member.ts";
import type { AnyEnum } from "../members/source.ts";
import { type EnumOptions, fold, type Table } from "../members/table.ts";
import { checkOptions, TEXT } from "../options.ts";
import {
  type Codec,
  type CodecOptions,
  type Conversion,
  checkStorage,
  createCodec,
  eachItem,
  type Storage,
  unpadded,
} from "./codec.ts";

/** The members with these names. Of an enum whose names the compiler does not know, that is any member. */
export type Named<M extends Known, N> = string extends M["name"] ? M : Extract<M, { name: N }>;

/**
 * What enums, flags and caches share: named members with ids and labels. A table has no type parameters, so the
 * casts here are where its members take on the types that their declaration gave.
 */
export abstract class EnumBase<
  M extends Known,
  Value,
  TypeName extends string,
  I extends Id,
  Sent = Value,
> extends Field<Value, Value, Sent> {
  abstract readonly kind: "enum" | "flags" | "cache";
  readonly typeName: TypeName;
  /** The options, as given. */
  readonly options: EnumOptions;
  /** @internal Replaced whole when a cache changes. */
  table: Table;

  /** @internal */
  constructor(table: Table, spec: (self: AnyEnum) => OwnSpec = enumSpec) {
    super(spec);
    this.table = table;
    this.typeName = table.typeName as TypeName;
    this.options = table.options;
  }

  get members(): readonly (Member<I> & M)[] {
    return this.table.lists.members as readonly (Member<I> & M)[];
  }

  get names(): readonly M["name"][] {
    return this.table.lists.names;
  }

  get ids(): readonly I[] {
    return this.table.lists.ids as readonly I[];
  }

  [Symbol.iterator](): Iterator<M["name"]> {
    return this.names.values();
  }

  /** Whether a value is a canonical name. Aliases, other cases and ids are not. */
  readonly is = (value: unknown): value is M["name"] => this.table.named(value) !== undefined;

  /** The id of a name. Throws on an unknown one. */
  // Typed as a method although it is bound, so that a particular enum still counts as an `Enum`.
  readonly idOf: { idOf(name: M["name"]): I }["idOf"] = (name) => this.table.get(name).id as I;

  /** The name of an id. Throws on an unknown one. */
  readonly nameOf = (id: Id): M["name"] => {
    const member = this.table.withId(id);
    if (!member) reject(this.typeName, id, "a declared id", "invalid_value");
    return member.name;
  };

  /** All that is declared of a member, with its `meta` typed. */
  member<N extends M["name"]>(name: N): Member<I> & Named<M, N> {
    return this.table.get(name) as Member<I> & Named<M, N>;
  }

  /** The member's label for `de-AT`, else for `de`, else its name. */
  label(name: M["name"], locale: string): string {
    return labelOf(this.table.get(name), fallbacksOf(`${locale}`));
  }

  /** The name whose label this is, in any case, or `undefined`. Throws if two members share the label. */
  fromLabel(text: string, locale: string): M["name"] | undefined {
    const folded = fold(text.trim());
    const loose = this.names.filter((name) => fold(this.label(name, locale).trim()) === folded);
    const exact = loose.filter((name) => this.label(name, locale) === text);
    const [name, other] = exact.length > 0 ? exact : loose;
    if (other !== undefined) {
      fail(`${this.typeName}: ${show(text)} stands for both ${show(name)} and ${show(other)}.`, "invalid_value");
    }
    return name;
  }

  /** What `JSON.stringify` writes. A registry's `snapshot` has all the rest. */
  override toJSON(): { kind: AnyEnum["kind"]; typeName: string; names: readonly string[] } {
    return { kind: this.kind, typeName: this.typeName, names: this.names };
  }

  /** @internal */
  override [INSPECT](): string {
    const { names, allowed } = this.table.lists;
    const shown = allowed.map(show);
    if (names.length > allowed.length) shown.push(`... ${names.length - allowed.length} more`);
    return `${this.kind} ${this.typeName} [${shown.join(", ")}]`;
  }
}

function checkFallback(source: AnyEnum, place: string, name: unknown): void {
  if (typeof name !== "string") reject(place, name, "the name of a member");
  // A cache may be filled later, so its fallback is checked on use.
  if (source.kind !== "cache") source.table.get(name);
}

function conversionOf(source: AnyEnum, storage: Storage = "id", options: CodecOptions = {}): Conversion {
  checkStorage(storage);
  checkOptions("codec", options, { fallback: TEXT });
  const { fallback } = options;
  if (fallback !== undefined) checkFallback(source, "codec", fallback);
  // A value of the wrong type is no newer member but a wrong column, so it is rejected in spite of a fallback.
  if (storage === "name") {
    return {
      write: (name) => source.table.get(name).name,
      read: (stored) => {
        const member = source.table.find(stored, false) ?? source.table.find(unpadded(stored), false);
        if (member) return member.name;
        return source.table.get(typeof stored === "string" ? (fallback ?? stored) : stored).name;
      },
    };
  }
  return {
    write: (name) => source.table.get(name).id,
    read: (padded) => {
      const stored = unpadded(padded);
      const member = source.table.withId(stored);
      if (member) return member.name;
      if (fallback !== undefined && isDigits(stored)) return source.table.get(fallback).name;
      return reject(source.typeName, stored, "a declared id", "invalid_value");
    },
  };
}

/** An enum or a cache: its value is one name. */
export abstract class SingleEnum<M extends Known, TypeName extends string> extends EnumBase<
  M,
  M["name"],
  TypeName,
  number
> {
  /** A field that reads any undeclared name or id as this member. */
  fallback(name: M["name"]): Field<M["name"], string, string> {
    checkFallback(this, "fallback", name);
    return new Field(enumSpec(this, name));
  }

  /** Stores a value as its id or its name. A stored alias still reads, so a member can be renamed. */
  codec<S extends Storage = "id">(
    storage?: S,
    options?: CodecOptions<M["name"]>,
  ): Codec<M["name"], S extends "id" ? number : M["name"]> {
    return createCodec(conversionOf(this, storage, options));
  }

  /** The codec of an array column. `fromDb` takes an array, or Postgres's text for one: `{open,"on hold"}`. */
  listCodec<S extends Storage = "id">(
    storage?: S,
    options?: CodecOptions<M["name"]>,
  ): Codec<M["name"][], (S extends "id" ? number : M["name"])[]> {
    return createCodec(eachItem(this.typeName, conversionOf(this, storage, options)));
  }
}
