// Finds the rules that a receiver has and a sender does not keep: limits, formats, patterns and the like.

import { isDeepStrictEqual } from "node:util";
import { show } from "../error.ts";
import type { Schema } from "../openapi-json.ts";
import { type Branch, listedIn, type Type, valuesIn } from "./branch.ts";
import { type Direction, type Finding, found, notCompared } from "./findings.ts";
import { type Bound, isInteger, isLooser, isNatural, lengthRange, numbers, type Range, valueRange } from "./ranges.ts";

/** A receiver takes less than a sender gives. */
export const mismatch = (direction: Direction, text: string): Finding =>
  found({ code: direction === "request" ? "value_narrowed" : "value_widened", text });

/** Says how a rule has changed. The clients send a request, so there the sender's rule is the earlier one. */
function changeOf(direction: Direction, rule: string, sent: string | undefined, received: string): string {
  if (sent === undefined) return `${direction === "request" ? "now" : "no longer"} has the ${rule} ${received}`;
  const [then, now] = direction === "request" ? [sent, received] : [received, sent];
  return `the ${rule} is now ${now}, and was ${then}`;
}

/** A wider limit in a response only warns, since few clients check one. */
export const pastLimit = (direction: Direction, text: string): Finding =>
  direction === "request" ? mismatch(direction, text) : found({ code: "limit_widened", text });

const spell = ({ value, isExclusive }: Bound) => `${value}${isExclusive ? " (exclusive)" : ""}`;

/** `measure` is what is counted, such as "length". A number's own range has none. */
export function compareRanges(direction: Direction, sent: Range, received: Range, measure?: string): Finding[] {
  return (["min", "max"] as const)
    .filter((end) => isLooser(end, sent[end], received[end]))
    .map((end) => {
      const isUnlimited = isNatural(sent[end]) || (measure && end === "min" && sent.min.value === 0);
      const rule = `${end}imum${measure ? ` ${measure}` : ""}`;
      return pastLimit(
        direction,
        changeOf(direction, rule, isUnlimited ? undefined : spell(sent[end]), spell(received[end])),
      );
    });
}

/** "password" only hides the text in a viewer. */
export const formatsOf = (branch: Branch): string[] =>
  branch
    .all("format")
    .map(String)
    .filter((format) => !/^(password|int64)$/.test(format));

function comparePatterns(direction: Direction, sent: Branch, type: Type, receiver: Branch): Finding[] {
  // A document leaves out a pattern that JSON Schema would read in another way. Release 0.2 wrote some of those.
  const unlisted = (branch: Branch) => branch.role("pattern")?.pattern;
  const kept = [...sent.all("pattern").map(String), ...(unlisted(sent) ? [`${unlisted(sent)?.source}`] : [])];
  const isRestricted = kept.length > 0 || type !== "string" || formatsOf(sent).length > 0;
  const findings = receiver
    .all("pattern")
    .map(String)
    .filter((pattern) => !kept.includes(pattern))
    .map((pattern) => {
      const text = changeOf(direction, "pattern", kept.map(show)[0], show(pattern));
      // Whether one pattern allows all that another does cannot be told in general.
      return isRestricted ? notCompared(kept.length ? text : `it ${text}`) : mismatch(direction, text);
    });
  const hidden = unlisted(receiver);
  if (!hidden || kept.includes(hidden.source)) return findings;
  return [...findings, notCompared(`a document cannot show its pattern, ${show(`${hidden}`)}`)];
}

/** `type` is that of the value which is sent. In text, a number is a string too. */
export function compareStrings(direction: Direction, sent: Branch, type: Type, receiver: Branch): Finding[] {
  const kept = type === "string" ? formatsOf(sent) : [];
  const lost = formatsOf(receiver).filter((format) => !kept.includes(format));
  // A format implies a length, which needs no line of its own.
  if (lost.length)
    return lost.map((format) => mismatch(direction, changeOf(direction, "format", kept.map(show)[0], show(format))));
  return [
    ...compareRanges(direction, lengthRange(sent, type), lengthRange(receiver, "string"), "length"),
    ...comparePatterns(direction, sent, type, receiver),
  ];
}

/** With room for the error of binary fractions, in which 0.3 is not three times 0.1. */
export const isMultiple = (value: number, step: number): boolean =>
  Math.abs(value / step - Math.round(value / step)) < 1e-9;

export const stepsOf = (branch: Branch): number[] => numbers(branch.all("multipleOf"));

/** Either side may be a number or a bigint. */
export function compareNumbers(direction: Direction, sent: Branch, type: Type, receiver: Branch, as: Type): Finding[] {
  const isWhole = type === "bigint" || isInteger(sent);
  if (!isWhole && (as === "bigint" || isInteger(receiver))) {
    return [mismatch(direction, direction === "request" ? "now takes only integers" : "can now be a fraction")];
  }
  const kept = stepsOf(sent);
  const lost = stepsOf(receiver).filter(
    (step) => ![...kept, ...(isWhole ? [1] : [])].some((own) => isMultiple(own, step)),
  );
  return [
    ...compareRanges(direction, valueRange(sent, type), valueRange(receiver, as)),
    ...lost.map((step) => mismatch(direction, changeOf(direction, "multipleOf", kept[0]?.toString(), `${step}`))),
  ];
}

/** The keywords that restrict a value in ways that are not followed. */
const UNREAD =
  /^(not|if|then|else|(min|max)?[cC]ontains|patternProperties|dependen(cies|tRequired|tSchemas)|unevaluated\w+|additionalItems|\$(dynamic|recursive)Ref)$/;

/** The values that a `not` rules out, if it lists them, as that of an extensible enum's future tag does. */
export const excludedBy = (branch: Branch) =>
  listedIn(branch.all("not").flatMap((schema) => branch.side.branchesOf(schema)));

const LIMIT = /^((min|max)(imum|Length|Items|Properties)|multipleOf)$/;

function isUnread(part: Schema, keyword: string): boolean {
  if (keyword === "enum" || keyword === "const" || keyword === "not") return !valuesIn(part);
  if (LIMIT.test(keyword)) return !numbers([part[keyword]]).length;
  return UNREAD.test(keyword) || (keyword === "items" && Array.isArray(part.items));
}

const unreadIn = ({ parts }: Branch) =>
  parts.flatMap((part) => Object.entries(part).filter(([keyword]) => isUnread(part, keyword)));

/** Warns of each keyword that is not followed, unless both sides have it alike. */
export function compareUnread(sent: Branch, receiver: Branch): Finding[] {
  const [kept, wanted] = [unreadIn(sent), unreadIn(receiver)];
  const isIn = (others: readonly unknown[], entry: unknown) =>
    // What a reference leads to may have changed.
    others.some((other) => isDeepStrictEqual(other, entry)) && !/"\$(ref|\w+Ref)"/.test(JSON.stringify(entry));
  return [
    ...wanted.filter((entry) => !isIn(kept, entry)),
    // These two let a sender give more, where the others only hold it back.
    ...kept.filter((entry) => /^(patternProperties|items)$/.test(entry[0]) && !isIn(wanted, entry)),
  ].map(([keyword]) => notCompared(`the check cannot follow its ${show(keyword)}`));
}
