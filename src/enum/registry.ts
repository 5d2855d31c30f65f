import type { EnumBase } from "./base.ts";
import type { EnumCache } from "./cache.ts";
import { defineEnum, type Enum } from "./enum.ts";
import { defineFlags, type Flags, type MaskOf } from "./flags.ts";
import { fail, reject, show } from "./issue.ts";
import type { Id, Known, KnownOf, Member, Members } from "./member.ts";
import type { EnumOptions } from "./table.ts";

type Shared = "kind" | "typeName" | "options" | "members" | "names" | "ids" | "is" | "nameOf" | "parse" | "tryParse";

/** An enum, flags or a cache, whatever its members. */
export interface AnyEnum extends Pick<EnumBase<Known, unknown, string, Id>, Shared | "~standard">, Iterable<string> {
  idOf(name: string): Id;
  member(name: string): Member<Id>;
  label(name: string, locale: string): string;
  fromLabel(text: string, locale: string): string | undefined;
  /** @internal */
  readonly table: EnumBase<Known, unknown, string, Id>["table"];
}

/** One enum as plain JSON data. A bigint id is written in digits, and `meta` is left out. */
export interface EnumSnapshot extends EnumOptions {
  readonly kind: AnyEnum["kind"];
  readonly members: (Omit<Member, "id" | "meta"> & { readonly id: number | string })[];
}

/** The enum of that name if the registry's type knows it, else `Otherwise`. */
export type Registered<E, Name, Otherwise> = string extends Name
  ? Otherwise
  : [Extract<E, { typeName: Name }>] extends [never]
    ? Otherwise
    : Extract<E, { typeName: Name }>;

/** Enums, flags and caches by type name. `E` gains each one that `register` makes known to the type checker. */
export class EnumRegistry<E extends AnyEnum = AnyEnum> {
  #enums = new Map<string, AnyEnum>();
  #finalized = false;

  /** `defineEnum`, and registers the result. */
  define<T extends string, const D extends Members>(
    typeName: T,
    members: D,
    options?: EnumOptions,
  ): Enum<KnownOf<D>, T> {
    return this.register(defineEnum(typeName, members, options) as AnyEnum).get(typeName) as never;
  }

  /** `defineFlags`, and registers the result. */
  defineFlags<T extends string, const D extends Members<Id>>(
    typeName: T,
    members: D,
    options?: EnumOptions,
  ): Flags<KnownOf<D>, T, MaskOf<D>> {
    return this.register(defineFlags(typeName, members, options) as AnyEnum).get(typeName) as never;
  }

  /** Adds all of these or none. A second, different enum under one name throws. */
  register<More extends readonly AnyEnum[]>(...enums: More): EnumRegistry<E | More[number]> {
    if (this.#finalized) fail("The registry is finalized.", "finalized");
    const next = new Map(this.#enums);
    for (const entry of enums) {
      if (!entry?.table) reject("register", entry, "an enum");
      const { typeName } = entry;
      if ((next.get(typeName) ?? entry) !== entry) {
        fail(`The registry has another enum named ${show(typeName)}.`, "duplicate_enum");
      }
      next.set(typeName, entry);
    }
    this.#enums = next;
    return this as never;
  }

  has(typeName: string): boolean {
    return this.#enums.has(typeName);
  }

  /** The enum of that name. Throws on an unknown one. */
  get<Name extends string>(typeName: Name): Registered<E, Name, Enum | Flags | EnumCache> {
    return (this.#enums.get(typeName) ??
      fail(`The registry has no enum named ${show(typeName)}.`, "unknown_enum")) as never;
  }

  [Symbol.iterator](): Iterator<Enum | Flags | EnumCache> {
    return this.#enums.values() as never;
  }

  /** Refuses further enums, and finalizes every cache. */
  finalize(): this {
    this.#finalized = true;
    for (const entry of this) if (entry.kind === "cache") entry.finalize();
    return this;
  }

  /** Every enum as it stands now, by type name. */
  snapshot(): Record<string, EnumSnapshot> {
    const snapshot = [...this.#enums].map(([typeName, { kind, options, members }]) => [
      typeName,
      {
        kind,
        ...options,
        members: members.map(({ meta, id, ...member }) => ({ ...member, id: typeof id === "bigint" ? `${id}` : id })),
      },
    ]);
    return Object.fromEntries(snapshot);
  }
}
