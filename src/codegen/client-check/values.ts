// Compares the values that hold no others: enum names, strings, numbers, booleans, files and null.

import { booleanFromText, MAX_ITEMS, numberFromText } from "../../schema/index.ts";
import { show, showAll } from "../error.ts";
import { type Branch, namesIn, type Primitive, type Type } from "./branch.ts";
import { type Direction, type Finding, found, notCompared } from "./findings.ts";
import { holds, isInteger, isUnique, itemRange, lengthRange, valueRange } from "./ranges.ts";
import {
  compareNumbers,
  compareRanges,
  compareStrings,
  compareUnread,
  excludedBy,
  formatsOf,
  isMultiple,
  mismatch,
  pastLimit,
  stepsOf,
} from "./rules.ts";

/** How a value travels. A path, a query, a header and a form hold text, in which `1` is both a string and a number. */
export interface Channel {
  readonly direction: Direction;
  readonly isText: boolean;
}

const NOUNS: Record<Type, string> = {
  string: "a string",
  number: "a number",
  boolean: "a boolean",
  null: "null",
  array: "a list",
  object: "an object",
  bigint: "a string of digits",
  file: "a file",
};

/** A receiver takes none of these, each a noun or a value as JSON writes it. */
function unexpected(direction: Direction, what: readonly string[]): Finding[] {
  if (!what.length) return [];
  const listed = what.length > 12 ? [...what.slice(0, 12), `${what.length - 12} more`] : what;
  const all = new Intl.ListFormat("en", { type: "disjunction" }).format(listed);
  return [mismatch(direction, `${direction === "request" ? "no longer takes" : "can now be"} ${all}`)];
}

/** `undefined` if JavaScript cannot read the pattern. */
function toRegExp(pattern: unknown): RegExp | undefined {
  try {
    return new RegExp(`${pattern}`, "u");
  } catch {
    return undefined;
  }
}

/** What any text in these formats has. That is enough to rule out an enum's name, and not enough to accept one. */
const FORMAT_SIGNS = new Map([
  ["uuid", /^[\da-f-]{36}$/i],
  ["email", /@/],
  ["uri", /:/],
  ["date", /^\d{4}-/],
  ["date-time", /^\d{4}-/],
]);

/** Whether a value keeps a receiver's rules, apart from its limits. */
function fits(value: Primitive, receiver: Branch): boolean {
  if (!receiver.hasTypeOf(value) || !receiver.lists(value) || excludedBy(receiver)?.includes(value)) return false;
  if (typeof value === "string") {
    const signs = formatsOf(receiver).map((format) => FORMAT_SIGNS.get(format));
    const patterns = [...signs, ...receiver.all("pattern").map(toRegExp), receiver.role("pattern")?.pattern];
    return patterns.every((pattern) => pattern?.test(value) ?? true);
  }
  if (typeof value !== "number") return true;
  return (
    (!isInteger(receiver) || Number.isInteger(value)) && stepsOf(receiver).every((step) => isMultiple(value, step))
  );
}

function isWithinLimits(value: Primitive, receiver: Branch): boolean {
  if (typeof value === "number") return holds(valueRange(receiver, "number"), value);
  if (typeof value !== "string") return true;
  if (receiver.types.includes("bigint")) return holds(valueRange(receiver, "bigint"), BigInt(value));
  return holds(lengthRange(receiver, "string"), [...value].length);
}

/** All that a receiver may read a value as. */
function readings(value: Primitive, receiver: Branch, { direction, isText }: Channel): Primitive[] {
  if (isText)
    return [`${value}`, numberFromText(`${value}`), booleanFromText(`${value}`)].filter((one) => one !== undefined);
  const isDigits = direction === "request" && receiver.types.includes("bigint") && Number.isSafeInteger(value);
  return [isDigits ? `${value}` : value];
}

export const takes = (receiver: Branch, value: Primitive, channel: Channel): boolean =>
  readings(value, receiver, channel).some((reading) => fits(reading, receiver) && isWithinLimits(reading, receiver));

/** The values that a branch gives one by one. Text has no null. */
function countableIn(branch: Branch, { isText }: Channel): Primitive[] {
  const values = branch.values ?? [true, false, null].filter((value) => branch.hasTypeOf(value));
  return values.filter((value) => !isText || value !== null);
}

/** Whether a receiver has a rule that a single value is not tried against. */
function hasUntriedRule(receiver: Branch, sent: Branch): boolean {
  if (receiver.values) return false;
  const hasOtherFormat =
    receiver.types.includes("string") && formatsOf(receiver).some((one) => !formatsOf(sent).includes(one));
  const isOnlyExclusion = receiver.all("not").length > 0 && excludedBy(receiver) !== undefined;
  const hasUnread = !isOnlyExclusion && compareUnread(sent, receiver).length > 0;
  return hasOtherFormat || hasUnread || !receiver.all("pattern").every(toRegExp);
}

/** Compares enum names and the other values that can be tried one by one. */
export function compareCountable(sent: readonly Branch[], received: readonly Branch[], channel: Channel): Finding[] {
  const { direction } = channel;
  const [rejected, outside, untried] = [new Set<Primitive>(), new Set<Primitive>(), new Set<Primitive>()];
  for (const branch of sent) {
    for (const value of countableIn(branch, channel)) {
      const takers = received.filter((receiver) => takes(receiver, value, channel));
      if (!takers.length)
        (direction === "response" && received.some((one) => fits(value, one)) ? outside : rejected).add(value);
      else if ((typeof value === "string" || channel.isText) && takers.every((taker) => hasUntriedRule(taker, branch)))
        untried.add(value);
    }
  }
  // A response that was not an enum has no names to widen.
  const isName = (value: Primitive): value is string =>
    typeof value === "string" && (direction === "request" || namesIn(received).length > 0);
  const names = [...rejected].filter(isName);
  const spell = (values: Iterable<Primitive>) =>
    Array.from(values, (value) => (typeof value === "string" ? show(value) : `${value}`));
  const findings = unexpected(direction, spell([...rejected].filter((value) => !isName(value))));
  if (names.length) findings.unshift(unknownNames(direction, names));
  if (outside.size)
    findings.push(pastLimit(direction, `can now be ${spell(outside)[0]}, which is past its earlier limit`));
  if (untried.size) findings.push(notCompared(`its rules cannot be tried on ${showAll(Array.from(untried, String))}`));
  return findings;
}

const unknownNames = (direction: Direction, names: readonly string[]): Finding =>
  direction === "request"
    ? found({ code: "request_narrowed", text: "no longer takes", names, scope: "both" })
    : found({ code: "answer_widened", text: "can now hold", names, scope: "both" });

/** Any string may be sent where the receiver takes only these names. */
export function unlistedString(direction: Direction, names: readonly string[]): Finding[] {
  if (direction === "response")
    return [found({ code: "answer_widened", text: "can now hold any string", scope: "both" })];
  return [
    mismatch(direction, `took any string, and now takes only ${showAll(names)}`),
    notCompared("the clients may send any string, and the mux takes only names", "enums"),
  ];
}

/** The types that a receiver may read a value of this type as. */
function typesReading(type: Type, { direction, isText }: Channel): Type[] {
  if (type === "bigint") return isText ? ["bigint", "string", "number"] : ["bigint", "string"];
  if (type !== "number" || direction === "response") return [type];
  return isText ? ["number", "bigint", "string"] : ["number", "bigint"];
}

/** One comparison for each receiver that takes this type, which is a string, a number, a bigint or a file. */
export function openComparisons(
  sent: Branch,
  type: Type,
  received: readonly Branch[],
  channel: Channel,
): (() => Finding[])[] {
  const compare = (receiver: Branch, as: Type) => {
    if (as === "file")
      return compareRanges(channel.direction, lengthRange(sent, "string"), lengthRange(receiver, "string"), "size");
    if (as === "string") return compareStrings(channel.direction, sent, type, receiver);
    return compareNumbers(channel.direction, sent, type, receiver, as);
  };
  return typesReading(type, channel).flatMap((as) =>
    received
      .filter((receiver) => receiver.isOpenTo(as))
      .map((receiver) => () => [...compare(receiver, as), ...compareUnread(sent, receiver)]),
  );
}

/** No receiver takes every value of this type. */
export function unreceived(direction: Direction, type: Type, received: readonly Branch[]): Finding[] {
  const names = namesIn(received);
  if (names.length && (type === "string" || type === "bigint")) return unlistedString(direction, names);
  const hasSome =
    type === "number" && received.some(({ values }) => values?.some((value) => typeof value === "number"));
  if (!hasSome) return unexpected(direction, [NOUNS[type]]);
  return [
    mismatch(direction, direction === "request" ? "now takes only some listed numbers" : "can now be any number"),
  ];
}

/** One value has become a list, in text. Free text is now split at its commas, and the pieces may break the list's rules. */
export function splitText(sent: readonly Branch[], lists: readonly Branch[]): Finding[] {
  const isFree = (branch: Branch) => !branch.isAnything && branch.isOpenTo("string") && !formatsOf(branch).length;
  const hasRule = (item: Branch) => item.all("pattern").length > 0 || lengthRange(item, "string").min.value > 1;
  const isLimited = (list: Branch) =>
    isUnique(list) || itemRange(list, "request").max.value < MAX_ITEMS || list.items().some(hasRule);
  return sent.some(isFree) && lists.length && lists.every(isLimited)
    ? [notCompared("text with a comma is now split into items")]
    : [];
}

/** Two names that have become one member cannot both stand in a record or in a list of unique items. */
export function mergedNames(sent: readonly Branch[], received: readonly Branch[]): Finding[] {
  const firsts = new Map<string, string>();
  for (const name of namesIn(sent)) {
    const member = received.map((receiver) => receiver.canonical(name)).find((read) => read !== name) ?? name;
    const first = firsts.get(member);
    if (first !== undefined)
      return [mismatch("request", `no longer takes both ${show(first)} and ${show(name)}, which are now one member`)];
    firsts.set(member, name);
  }
  return [];
}
