// The least and the most that a branch allows: of a number, and of the length of a string, a list or a record.

import { numberFromText } from "../../schema/index.ts";
import { type Branch, listedIn, type Type } from "./branch.ts";
import type { Direction } from "./findings.ts";

export interface Bound {
  readonly value: number | bigint;
  readonly isExclusive?: boolean;
}

export interface Range {
  readonly min: Bound;
  readonly max: Bound;
}

export type End = keyof Range;

const SAFE = Number.MAX_SAFE_INTEGER;

/** The characters in the longest text that JavaScript writes for a number. */
const LONGEST_NUMBER = 25;

const FORMAT_LENGTHS = new Map<unknown, number>([
  ["uuid", 36],
  ["date", 10],
]);

/** Whether `bound` lets through a value that `other` stops. */
export function isLooser(end: End, bound: Bound, other: Bound): boolean {
  const [low, high] = end === "min" ? [bound.value, other.value] : [other.value, bound.value];
  return low < high || (low <= high && !bound.isExclusive && !!other.isExclusive);
}

export const holds = ({ min, max }: Range, value: number | bigint): boolean =>
  !isLooser("min", { value }, min) && !isLooser("max", { value }, max);

/** Whether a bound is only the end of what the type can hold. */
export const isNatural = ({ value }: Bound): boolean =>
  typeof value === "number" && (Math.abs(value) === Infinity || Math.abs(value) === SAFE);

const tightest = (end: End, bounds: readonly Bound[]) => bounds.reduce((a, b) => (isLooser(end, a, b) ? b : a));

/** The numbers among some values. A document that was converted from YAML may have them in quotes. */
export const numbers = (values: readonly unknown[]): number[] =>
  values
    .map((value) => (typeof value === "string" ? numberFromText(value) : value))
    .filter((value) => typeof value === "number");

const between = (mins: readonly unknown[], maxes: readonly unknown[]): Range => ({
  min: { value: Math.max(0, ...numbers(mins)) },
  max: { value: Math.min(...numbers(maxes)) },
});

export const isInteger = (branch: Branch): boolean =>
  branch.all("type").some((type) => [type].flat().includes("integer") && ![type].flat().includes("number")) ||
  numbers(branch.all("multipleOf")).some(Number.isInteger);

function numberBound(branch: Branch, end: End): Bound {
  const [inclusive, exclusive, sign] =
    end === "min" ? ["minimum", "exclusiveMinimum", -1] : ["maximum", "exclusiveMaximum", 1];
  const stated = branch.parts.flatMap((part): Bound[] => [
    // In OpenAPI 3.0 the exclusive keyword is a switch on the other one.
    ...numbers([part[inclusive]]).map((value) => ({ value, isExclusive: part[exclusive] === true })),
    ...numbers([part[exclusive]]).map((value) => ({ value, isExclusive: true })),
  ]);
  const bound = tightest(end, [{ value: sign * Infinity }, ...stated]);
  if (!isInteger(branch)) return bound;
  const outward = sign * Number(bound.value);
  const whole = bound.isExclusive ? Math.ceil(outward) - 1 : Math.floor(outward);
  const natural = branch.all("format").includes("int32") ? 2 ** 31 - (end === "max" ? 1 : 0) : SAFE;
  return { value: sign * Math.min(whole, natural) };
}

function bigintBound(branch: Branch, end: End): Bound {
  const stated = branch.all(end === "min" ? "x-minimum" : "x-maximum").filter((text) => /^-?\d+$/.test(`${text}`));
  if (!stated.length) return { value: end === "min" ? -(2n ** 63n) : 2n ** 63n - 1n };
  return tightest(
    end,
    stated.map((text) => ({ value: BigInt(`${text}`) })),
  );
}

export function valueRange(branch: Branch, type: Type): Range {
  const boundOf = type === "bigint" ? bigintBound : numberBound;
  return { min: boundOf(branch, "min"), max: boundOf(branch, "max") };
}

/** The length of a string, or that of a number's text. */
export function lengthRange(branch: Branch, type: Type): Range {
  if (type === "string") {
    const fixed = branch.all("format").map((format) => FORMAT_LENGTHS.get(format));
    const least = branch.all("format").some((format) => /^(email|uri|date-time)$/.test(`${format}`)) ? 1 : 0;
    return between([...branch.all("minLength"), ...fixed, least], [...branch.all("maxLength"), ...fixed]);
  }
  if (type === "number" && !isInteger(branch)) return between([1], [LONGEST_NUMBER]);
  const { min, max } = valueRange(branch, type);
  return between([1], [Math.max(`${min.value}`.length, `${max.value}`.length)]);
}

/** A component that requests and responses share states the default limit of a request by a keyword of its own. */
const requestLimit = (branch: Branch, direction: Direction) =>
  direction === "request" ? branch.all("x-request-limit") : [];

export function itemRange(branch: Branch, direction: Direction): Range {
  return between(branch.all("minItems"), [...branch.all("maxItems"), ...requestLimit(branch, direction)]);
}

export function entryRange(branch: Branch, direction: Direction): Range {
  return between(branch.all("minProperties"), [...branch.all("maxProperties"), ...requestLimit(branch, direction)]);
}

export const isUnique = (branch: Branch): boolean => branch.all("uniqueItems").includes(true);

/** The lengths that a list can really have. Text cannot hold an empty one, which would be written as nothing. */
export function sentItemRange(branch: Branch, direction: Direction, isText: boolean): Range {
  const { min, max } = itemRange(branch, direction);
  const distinct = isUnique(branch) && !branch.tupleLength ? listedIn(branch.items())?.length : undefined;
  return between(
    [min.value, isText ? 1 : 0],
    [max.value, distinct, branch.items().length ? Infinity : branch.tupleLength],
  );
}

/** The same for the entries of an object. The mux leaves out of a response what it does not declare. */
export function sentEntryRange(branch: Branch, direction: Direction, isText: boolean): Range {
  const { min, max } = entryRange(branch, direction);
  const isClosed =
    branch.others()?.length === 0 || (direction === "response" && !branch.all("additionalProperties").length);
  const most = listedIn(branch.keys())?.length ?? (isClosed ? branch.fieldNames.length : undefined);
  return between([min.value, branch.required.size, isText ? 1 : 0], [max.value, most]);
}
