import { fail, show } from "./issue.ts";
import type { Table } from "./table.ts";

// Masks are bigints throughout, because JavaScript's bit operators cut a number to 32 bits.

export function encodeMask(table: Table, names: Iterable<unknown>): bigint {
  let mask = 0n;
  for (const name of names) mask |= toMask(table, table.get(name).id);
  return mask;
}

/** Reads a mask given as a bigint, a safe integer or digits. `signed` reads a negative one as 64 bits. */
export function toMask(table: Table, value: unknown, signed = false): bigint {
  const exact = typeof value === "bigint" || typeof value === "string" || Number.isSafeInteger(value);
  if (exact && /^-?\d{1,999}$/.test(`${value}`)) {
    const mask = BigInt(value as string);
    if (mask >= 0) return mask;
    if (signed && mask >= -(2n ** 63n)) return mask + 2n ** 64n;
  }
  return fail("invalid_value", `${show(value)} is not an exact mask of ${table.typeName}.`);
}

/** Single-bit names in bit order, then each composite that covers a bit with no name of its own. */
export function decodeMask(table: Table, value: unknown, signed?: boolean): string[] {
  const mask = toMask(table, value, signed);
  const names: string[] = [];
  let left = mask;
  for (let bit = 1n; bit <= mask; bit *= 2n) {
    const member = mask & bit && table.withId(bit);
    if (!member) continue;
    names.push(member.name);
    left ^= bit;
  }
  for (const { name, id } of left ? table.lists.members : []) {
    const bits = BigInt(id);
    if (!(bits & left) || bits & ~mask) continue;
    names.push(name);
    left &= ~bits;
  }
  if (left) fail("invalid_value", `${show(value)} has bits that ${table.typeName} does not declare: ${left}.`);
  return names;
}
