import type { AnyEnum } from "../../schema/index.ts";
import { fail, show } from "../error.ts";

/** Whether SQL can hold this text: it has no NUL, and no half of a surrogate pair. */
export const isSqlText = (text: string) => !/[\0\p{Cs}]/u.test(text);

function enclose(mark: string, text: string): string {
  if (!isSqlText(text)) fail("unsupported_export", `SQL cannot hold the NUL or half character in ${show(text)}.`);
  return mark + text.replaceAll(mark, mark + mark) + mark;
}

export const identifier = (text: string) => enclose('"', text);
export const literal = (text: string) => enclose("'", text);

/** Items separated by commas, one a line. */
export const list = (items: readonly string[], indent: string) => items.map((item) => indent + item).join(",\n");

/** An id as its codec stores it: bit 63 of flags is the sign of a BIGINT. */
export function storedId({ typeName }: AnyEnum, id: number | bigint): bigint {
  if (id >= 2n ** 64n) fail("unsupported_export", `${typeName} has more bits than the 64 of an SQL integer.`);
  return BigInt.asIntN(64, BigInt(id));
}

/** Every bit that some member has, as one stored mask. */
export function declaredBits(flags: AnyEnum): bigint {
  const all = flags.ids.reduce<bigint>((mask, id) => mask | BigInt(id), 0n);
  return storedId(flags, all);
}

/** The constraint that a column's mask has no bits but these. */
export const onlyBits = (column: string, bits: bigint | string) => `CHECK ((${column} & ~(${bits})) = 0)`;
