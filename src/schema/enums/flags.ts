import { enumSpec } from "../check/enum.ts";
import { listSpec } from "../check/list.ts";
import { FLAG_SEPARATOR } from "../check/text.ts";
import { fail, reject, show } from "../issue.ts";
import { decodeMask, encodeMask } from "../members/mask.ts";
import { type Id, type Known, type KnownOf, type Members, readMembers } from "../members/member.ts";
import { type EnumOptions, Table } from "../members/table.ts";
import { EnumBase } from "./base.ts";
import { type Codec, checkStorage, createCodec, type Storage, unpadded } from "./codec.ts";
import { type ByKey, byKey } from "./enum.ts";

type Names<M extends Known> = readonly M["name"][];
/** Names given one by one, as lists, or both. */
type Operands<M extends Known> = readonly (M["name"] | Names<M>)[];
type IdsIn<V> = V extends { id: infer I } ? I : V;

/** `bigint` if any declared id is one. */
export type MaskOf<D> = [Extract<IdsIn<D extends readonly (infer V)[] ? V : D[keyof D]>, bigint>] extends [never]
  ? number
  : bigint;

/** A set of named bits, made by `defineFlags`. Its value is an array of names. */
export class Flags<M extends Known = Known, TypeName extends string = string, Mask extends Id = Id> extends EnumBase<
  M,
  M["name"][],
  TypeName,
  Mask,
  Names<M>
> {
  readonly kind = "flags";
  /** The names by key: `Permission.enum.read`. */
  readonly enum: ByKey<M>;

  /** @internal */
  constructor(table: Table) {
    super(table, (self) => listSpec(enumSpec(self), {}, self, (names) => decodeMask(table, encodeMask(table, names))));
    this.enum = byKey(table);
    Object.freeze(this);
  }

  #bits(names: unknown): bigint {
    return encodeMask(this.table, names);
  }

  #toMask(names: unknown): Mask {
    const bits = this.#bits(names);
    // `Mask` is the type of the ids, which are all numbers or all bigints.
    return (typeof this.ids[0] === "bigint" ? bits : Number(bits)) as Mask;
  }

  #toText(value: unknown): string {
    const names = this.decode(this.#bits(value));
    if (names.length > 0) return names.join("|");
    return this.table.withId(0)?.name ?? "";
  }

  /** `format`, for text that has to be read again as the same flags. */
  #toCheckedText(value: unknown): string {
    const bits = this.#bits(value);
    const text = this.#toText(value);
    const back = this.tryParse(text);
    if (!back || this.#bits(back) !== bits || back.some((name) => FLAG_SEPARATOR.test(name))) {
      fail(
        `${this.typeName}: ${show(text)} cannot be stored by name, since a name holds "|", "," or an outer space. ` +
          'Rename that flag, or use codec("id").',
        "invalid_value",
      );
    }
    return text;
  }

  // `encode` and `format` are typed as methods although they are bound, so that particular flags still count as `Flags`.

  /** The mask of these names. */
  readonly encode: { encode(names: Names<M>): Mask }["encode"] = (names) => this.#toMask(names);

  /** The names in a mask. Throws on undeclared bits. */
  readonly decode = (mask: Id): M["name"][] => decodeMask(this.table, mask);

  /** `read|write`. No bits give the zero member's name, or `""`. */
  readonly format: { format(value: Names<M>): string }["format"] = (value) => this.#toText(value);

  /** Whether a value holds every bit of these names. */
  has(value: Names<M>, ...names: Operands<M>): boolean {
    return (this.#bits(names) & ~this.#bits(value)) === 0n;
  }

  /** A new value with these bits set. */
  add(value: Names<M>, ...names: Operands<M>): M["name"][] {
    return this.decode(this.#bits(value) | this.#bits(names));
  }

  /** A new value with these bits cleared. */
  remove(value: Names<M>, ...names: Operands<M>): M["name"][] {
    return this.decode(this.#bits(value) & ~this.#bits(names));
  }

  /** A new value with these bits flipped. */
  toggle(value: Names<M>, ...names: Operands<M>): M["name"][] {
    return this.decode(this.#bits(value) ^ this.#bits(names));
  }

  /** Stores a value as its mask, or as `read|write`. Flags that end at bit 63 are stored signed, to fit a BIGINT. */
  codec<S extends Storage = "id">(storage?: S): Codec<M["name"][], S extends "id" ? Mask : string>;
  codec(storage: Storage = "id", options?: unknown): Codec<M["name"][], unknown> {
    checkStorage(storage);
    if (options !== undefined) fail(`${this.typeName}: the codec of flags takes no options, and has no fallback.`);
    if (storage === "name") {
      const spellings = this.members.flatMap(({ name, aliases }) => [name, ...aliases]);
      const mayNotReadBack = spellings.some((text) => FLAG_SEPARATOR.test(text) || text !== text.trim());
      return createCodec({
        write: (names) => (mayNotReadBack ? this.#toCheckedText(names) : this.#toText(names)),
        read: this.parse,
      });
    }
    const signed = this.#bits(this.names) >> 63n === 1n;
    return createCodec({
      write: (names) => (signed ? BigInt.asIntN(64, this.#bits(names)) : this.#toMask(names)),
      read: (mask) => decodeMask(this.table, unpadded(mask), signed),
    });
  }
}

/** The lowest single bit above an id. */
function nextBit(id: Id = 0): Id {
  const bit = id > 0 ? 2n ** BigInt(id.toString(2).length) : 1n;
  return typeof id === "bigint" ? bit : Number(bit);
}

/** Declares bit flags, exact at any width. An omitted id is the next bit. */
export function defineFlags<T extends string, const D extends Members<Id>>(
  typeName: T,
  members: D,
  options?: EnumOptions,
): Flags<KnownOf<D>, T, MaskOf<D>> {
  const given = readMembers(typeName, members, nextBit);
  const convert = given.some(({ id }) => typeof id === "bigint") ? BigInt : Number;
  const masks = given.map((member) => {
    if (member.id < 0) reject(`${typeName}.${member.key}`, member.id, "a mask");
    return Object.freeze({ ...member, id: convert(member.id) });
  });
  return new Flags(new Table(typeName, options, masks));
}
