import { fail, reject, show } from "../issue.ts";
import { type Id, isDigits, type Member } from "./member.ts";
import type { Table } from "./table.ts";

// Masks are bigints throughout, because JavaScript's bit operators cut a number to 32 bits.

/** The bits of a name or a list of names. */
export function encodeMask(table: Table, names: unknown): bigint {
  if (!Array.isArray(names)) return BigInt(table.get(names).id);
  let mask = 0n;
  for (const name of names) mask |= encodeMask(table, name);
  return mask;
}

/** Reads a mask given as a bigint, a safe integer or digits. `signed` reads a negative one as 64 bits. */
export function toMask(table: Table, value: unknown, signed?: boolean): bigint {
  if (isDigits(value)) {
    const mask = BigInt(value);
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
  const take = (member: Member<Id>) => {
    const bits = BigInt(member.id);
    const isWithinMask = (bits & ~mask) === 0n;
    if (isWithinMask && (bits & left) !== 0n) {
      names.push(member.name);
      left &= ~bits;
    }
  };
  for (let bit = 1n; bit <= mask; bit *= 2n) {
    const member = mask & bit ? table.withId(bit) : undefined;
    if (member) take(member);
  }
  if (left === 0n) return names;
  // Highest first, so that a composite inside another one is not named as well.
  for (const member of table.lists.members.toSorted((a, b) => (a.id < b.id ? 1 : -1))) take(member);
  if (left !== 0n) {
    fail(`${show(value)} has bits that are not declared in ${table.typeName}: ${show(left)}.`, "invalid_value");
  }
  return names;
}
