import { type Codec, createCodec, EnumBase, type Storage } from "./base.ts";
import { type ByKey, byKey } from "./enum.ts";
import { reject } from "./issue.ts";
import { decodeMask, encodeMask } from "./mask.ts";
import { freeze, type Id, type Known, type KnownOf, type Members, readMembers } from "./member.ts";
import { type EnumOptions, Table } from "./table.ts";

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
  Mask
> {
  readonly kind = "flags";
  /** The names by key: `Permission.enum.read`. */
  declare readonly enum: ByKey<M>;

  /** @internal */
  constructor(table: Table) {
    super(table, (source) => ({
      source,
      item: { source },
      canonical: (names) => this.decode(this.#bits(names)),
    }));
    this.enum = byKey(table);
    freeze(this);
  }

  #bits(names: Operands<M>): bigint {
    return encodeMask(this.table, names);
  }

  // `encode` and `format` are typed as methods although they are bound, so that particular flags still count as `Flags`.

  /** The mask of these names. */
  readonly encode: { encode(names: Names<M>): Mask }["encode"] = (names) =>
    (typeof this.ids[0] === "bigint" ? this.#bits(names) : Number(this.#bits(names))) as Mask;

  /** The names in a mask. Throws on undeclared bits. */
  readonly decode = (mask: Id): M["name"][] => decodeMask(this.table, mask);

  /** `read|write`. No bits give the zero member's name, or `""`. */
  readonly format: { format(value: Names<M>): string }["format"] = (value) =>
    this.decode(this.#bits(value)).join("|") || (this.table.withId(0)?.name ?? "");

  /** Whether a value holds every bit of these names. */
  has(value: Names<M>, ...names: Operands<M>): boolean {
    return !(this.#bits(names) & ~this.#bits(value));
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
  codec<S extends Storage = "id">(storage: S = "id" as S): Codec<M["name"][], S extends "id" ? Mask : string> {
    const signed = this.#bits(this.names) >> 63n === 1n;
    return createCodec(storage, {
      id: [
        (names) => (signed ? BigInt.asIntN(64, this.#bits(names)) : this.encode(names)),
        (mask) => decodeMask(this.table, mask, signed),
      ],
      name: [this.format, this.parse],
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
  const masks = given.map((member) =>
    freeze({
      ...member,
      id: member.id < 0 ? reject(`${typeName}.${member.key}`, member.id, "a mask") : convert(member.id),
    }),
  );
  return new Flags(new Table(typeName, options, masks));
}
