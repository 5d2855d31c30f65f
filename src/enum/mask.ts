import { fail, reject, show } from "./issue.ts";
import type { Id, Member } from "./member.ts";
import type { Table } from "./table.ts";

// Masks are bigints throughout, because JavaScript's bit operators cut a number to 32 bits.

/** The bits of a name or a list of names. */
export function encodeMask(table: Table, names: unknown): bigint {
  return Array.isArray(names)
    ? names.reduce((mask: bigint, name) => mask | encodeMask(table, name), 0n)
    : BigInt(table.get(names).id);
}

/** Reads a mask given as a bigint, a safe integer or digits. `signed` reads a negative one as 64 bits. */
export function toMask(table: Table, value: unknown, signed?: boolean): bigint {
  if (
    typeof value === "bigint" ||
    Number.isSafeInteger(value) ||
    (typeof value === "string" && /^-?\d+$/.test(value))
  ) {
    const mask = BigInt(value as string);
    if (mask >= 0) return mask;
    if (signed && BigInt.asIntN(64, mask) === mask) return BigInt.asUintN(64, mask);
  }
  return reject(table.typeName, value, "an exact mask", "invalid_value");
}

/** Single-bit names in bit order, then each composite that covers a bit with no name of its own. */
export function decodeMask(table: Table, value: unknown, signed?: boolean): string[] {
  const mask = toMask(table, value, signed);
  const names: string[] = [];
  let left = mask;
  const take = (member?: Member<Id>) => {
    const bits = BigInt(member?.id ?? 0);
    if (member && bits & left && !(bits & ~mask)) {
      names.push(member.name);
      left &= ~bits;
    }
  };
  for (let bit = 1n; bit <= mask; bit *= 2n) if (mask & bit) take(table.withId(bit));
  // Highest first, so that a composite inside another one is not named as well.
  if (left) table.lists.members.toSorted((a, b) => (a.id < b.id ? 1 : -1)).forEach(take);
  if (left) fail(`${show(value)} has bits that are not declared in ${table.typeName}: ${show(left)}.`, "invalid_value");
  return names;
}
