// A path, a query, a header, a form or the environment holds only text. This turns it into the value that JSON
// would have held, and from there on the two are checked alike.

import type { ListSpec, Spec } from "./spec.ts";

/** What separates the names of flags in text. */
export const FLAG_SEPARATOR = /[,|]/;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

const OUTER_SPACES = /^[^\S\ufeff]+|(?<![^\S\ufeff])[^\S\ufeff]+$/g;

/** For free text. `trim()` also drops U+FEFF, which is no space, and there is the sender's own. */
export function trimSpaces(text: string): string {
  return text.includes("\ufeff") ? text.replace(OUTER_SPACES, "") : text.trim();
}

/** The finite number that text in decimal notation stands for. */
export function numberFromText(text: string): number | undefined {
  const number = DECIMAL.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(number) ? number : undefined;
}

export function booleanFromText(text: string): boolean | undefined {
  if (/^(true|1|on)$/i.test(text)) return true;
  if (/^(false|0|off)$/i.test(text)) return false;
  return undefined;
}

/** What to check for one piece of text. Text that stands for no value stays as it is, and so is rejected. */
export function fromText(spec: Spec, text: string): unknown {
  if (!("trim" in spec)) return text;
  let trimmed = text;
  if (spec.trim) trimmed = spec.kind === "string" ? trimSpaces(text) : text.trim();
  if (trimmed === "") return undefined;
  return spec.convert?.(trimmed) ?? trimmed;
}

/** `undefined` for a blank item. With no spec, it is for another library's list. */
function itemOf(text: string, spec: Spec | undefined): unknown {
  if (spec && "trim" in spec) return fromText(spec, text);
  return (spec ? text.trim() : trimSpaces(text)) || undefined;
}

/** `split` is a call into the runtime, which is slow for short text that is fresh from a request. */
function splitAtCommas(text: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let comma = text.indexOf(","); comma >= 0; comma = text.indexOf(",", start)) {
    pieces.push(text.slice(start, comma));
    start = comma + 1;
  }
  pieces.push(text.slice(start));
  return pieces;
}

/** What a list's spec says of how its text is split. */
export type Splitting = Pick<ListSpec, "item" | "source" | "canonical">;

/** Splits text such as `a, b` into the items of a list. A name that itself holds a separator stays whole. */
export function splitItems(values: readonly unknown[], list?: Splitting): unknown[] {
  const items: unknown[] = [];
  for (const value of values) {
    if (typeof value !== "string" || list?.source?.table.find(value)) {
      items.push(value);
      continue;
    }
    for (const part of list?.canonical ? value.split(FLAG_SEPARATOR) : splitAtCommas(value)) {
      const item = itemOf(part, list?.item);
      if (item !== undefined) items.push(item);
    }
  }
  return items;
}
