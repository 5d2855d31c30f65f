import { INSPECT } from "../check/field.ts";
import { fail, reject, show } from "../issue.ts";
import type { Id, KnownOf, Member, Members } from "../members/member.ts";
import { type AnyEnum, isEnum, type Registered } from "../members/source.ts";
import type { EnumOptions } from "../members/table.ts";
import type { EnumCache } from "./cache.ts";
import { defineEnum, type Enum } from "./enum.ts";
import { defineFlags, type Flags, type MaskOf } from "./flags.ts";

/** One enum as plain JSON data. A bigint id is written in digits, and `meta` is left out. */
export interface EnumSnapshot extends EnumOptions {
  readonly kind: AnyEnum["kind"];
  readonly members: (Omit<Member, "id" | "meta"> & { readonly id: number | string })[];
}

function snapshotOf({ kind, options, members }: AnyEnum): EnumSnapshot {
  return {
    kind,
    ...options,
    members: members.map(({ meta, id, ...member }) => ({ ...member, id: typeof id === "bigint" ? `${id}` : id })),
  };
}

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
    const defined = defineEnum(typeName, members, options);
    this.register(defined);
    return defined;
  }

  /** `defineFlags`, and registers the result. */
  defineFlags<T extends string, const D extends Members<Id>>(
    typeName: T,
    members: D,
    options?: EnumOptions,
  ): Flags<KnownOf<D>, T, MaskOf<D>> {
    const defined = defineFlags(typeName, members, options);
    this.register(defined);
    return defined;
  }

  /** Adds all of these or none. A second, different enum under one name throws. */
  register<More extends readonly AnyEnum[]>(...enums: More): EnumRegistry<E | More[number]> {
    if (this.#finalized) fail("The registry is finalized.", "finalized");
    const next = new Map(this.#enums);
    for (const entry of enums) {
      if (!isEnum(entry)) reject("register", entry, "an enum");
      const { typeName } = entry;
      if (next.has(typeName) && next.get(typeName) !== entry) {
        fail(`The registry has another enum named ${show(typeName)}.`, "duplicate_enum");
      }
      next.set(typeName, entry);
    }
    this.#enums = next;
    return this;
  }

  has(typeName: string): boolean {
    return this.#enums.has(typeName);
  }

  /** The enum of that name. Throws on an unknown one. */
  get<Name extends string>(typeName: Name): Registered<E, Name, Enum | Flags | EnumCache> {
    const found = this.#enums.get(typeName);
    if (!found) fail(`The registry has no enum named ${show(typeName)}.`, "unknown_enum");
    // The map does not know which type goes with which name. `E` does.
    return found as Registered<E, Name, Enum | Flags | EnumCache>;
  }

  [Symbol.iterator](): Iterator<Enum | Flags | EnumCache> {
    // These three are all the kinds of `AnyEnum` that there are.
    return this.#enums.values() as Iterator<Enum | Flags | EnumCache>;
  }

  /** Rejects further enums, and finalizes every cache. */
  finalize(): this {
    this.#finalized = true;
    for (const entry of this) {
      if (entry.kind === "cache") entry.finalize();
    }
    return this;
  }

  /** Every enum as it stands now, by type name. */
  snapshot(): Record<string, EnumSnapshot> {
    return Object.fromEntries(Array.from(this.#enums, ([typeName, entry]) => [typeName, snapshotOf(entry)]));
  }

  /** What `JSON.stringify` writes: the names of each enum, by type name. */
  toJSON(): Record<string, readonly string[]> {
    return Object.fromEntries(Array.from(this.#enums, ([typeName, { names }]) => [typeName, names]));
  }

  /** @internal */
  [INSPECT](): string {
    return `EnumRegistry [${[...this.#enums.keys()].join(", ")}]`;
  }
}
