import { reject } from "../issue.ts";

/** Converts between values and what a database column holds. Both directions check, and both pass `null`. */
export interface Codec<Value, Stored> {
  toDb(value: Readonly<Value>): Stored;
  toDb(value: Readonly<Value> | null): Stored | null;
  fromDb(stored: number | bigint | string | Uint8Array | readonly unknown[]): Value;
  fromDb(stored: unknown): Value | null;
}

export interface CodecOptions<Name extends string = string> {
  /** The member that `fromDb` gives for an undeclared name or id, such as one that a newer process stored. */
  readonly fallback?: Name | undefined;
}

export type Storage = "id" | "name";

/** The two directions of a codec, for a value that is not `null`. */
export interface Conversion {
  write(value: unknown): unknown;
  read(stored: unknown): unknown;
}

export function checkStorage(storage: unknown): void {
  if (storage !== "id" && storage !== "name") reject("codec", storage, '"id" or "name"');
}

/** A `char(n)` column pads its text with spaces. */
export const unpadded = (stored: unknown): unknown =>
  typeof stored === "string" ? stored.replace(/(?<! ) +$/, "") : stored;

/** Some drivers give a text column as bytes. */
function decode(stored: unknown): unknown {
  if (!ArrayBuffer.isView(stored)) return stored;
  return new TextDecoder().decode(new Uint8Array(stored.buffer, stored.byteOffset, stored.byteLength));
}

export function createCodec<Value, Stored>({ write, read }: Conversion): Codec<Value, Stored> {
  // The types follow from the way of storing, which the caller's signature states.
  return {
    toDb: (value: unknown) => (value === null ? null : write(value)),
    fromDb: (stored: unknown) => (stored === null ? null : read(decode(stored))),
  } as Codec<Value, Stored>;
}

/** An array of one dimension as Postgres writes it. Its bounds come first if they do not start at 1. */
const ARRAY = /^(?:\[-?\d+:-?\d+\]=)?\{(.*)\}$/s;
/** One item, in quotes or bare, with the comma that parts it from the next. */
const ITEM = /(?:"((?:[^"\\]|\\.)*)"|([^"\\{},]+))(?:,(?!$)|$)/gsy;

/** The items of text such as `{open,"on hold",NULL}`, or `undefined` if it is no such array. */
function parseArray(text: string): (string | null)[] | undefined {
  const inner = ARRAY.exec(text)?.[1];
  if (inner === undefined) return undefined;
  const items: (string | null)[] = [];
  let length = 0;
  for (const [whole, quoted, bare] of inner.matchAll(ITEM)) {
    length += whole.length;
    if (quoted !== undefined) items.push(quoted.replace(/\\(.)/gs, "$1"));
    else items.push(bare === "NULL" ? null : `${bare}`);
  }
  return length === inner.length ? items : undefined;
}

/** The conversion of an array column, from that of its items. */
export function eachItem(typeName: string, item: Conversion): Conversion {
  return {
    write(value) {
      if (!Array.isArray(value)) reject(typeName, value, "a list of names", "invalid_type");
      return Array.from(value, item.write);
    },
    read(stored) {
      const items = typeof stored === "string" ? parseArray(stored) : stored;
      if (!Array.isArray(items)) reject(typeName, stored, "an array, or the text of one such as {a,b}", "invalid_type");
      return Array.from(items, (one) => item.read(decode(one)));
    },
  };
}
