// Finds the text that a request gives for each declared field: in its query, form, headers or path.

import { isUtf8 } from "node:buffer";
import type { IncomingMessage } from "node:http";

/** One plain value, or all the values of a name that came twice or with brackets. */
export type Given =
  string | { readonly items: { readonly order: number; readonly text: string }[]; bracketed: boolean };

/** The position of each declared name among the fields. */
export type Slots = ReadonlyMap<string, number>;

const BRACKETS = /^(.+)\[(\d*)\]$/s;

/** The name that a key such as `s[]` or `s[0]` stands for. */
export const nameOfKey = (key: string): string => BRACKETS.exec(key)?.[1] ?? key;

/** `index` is what stood between the brackets, if there were any. */
function add(given: (Given | undefined)[], slot: number, text: string, index?: string): void {
  if (text === "") return;
  const earlier = given[slot];
  if (earlier === undefined && index === undefined) {
    given[slot] = text;
    return;
  }
  const several =
    typeof earlier === "object" ? earlier : { items: earlier ? [{ order: -1, text: earlier }] : [], bracketed: false };
  several.items.push({ order: index ? Number(index) : -1, text });
  several.bracketed ||= index !== undefined;
  given[slot] = several;
}

function addPair(given: (Given | undefined)[], slots: Slots, key: string, text: string): void {
  const slot = slots.get(key);
  if (slot !== undefined) {
    add(given, slot, text);
  } else if (key.endsWith("]")) {
    const [, name = key, index] = BRACKETS.exec(key) ?? [];
    const listed = slots.get(name);
    if (listed !== undefined) add(given, listed, text, index);
  }
}

export function fromPairs(pairs: Iterable<[string, string]>, slots: Slots): (Given | undefined)[] {
  const given = new Array<Given | undefined>(slots.size);
  for (const [key, text] of pairs) addPair(given, slots, key, text.trim());
  return given;
}

/** `search` starts with its "?". One pass reads a query with no escapes, which has no spaces to drop either. */
export function fromQuery(search: string, slots: Slots): (Given | undefined)[] {
  if (search.includes("%") || search.includes("+")) return fromPairs(new URLSearchParams(search), slots);
  const given = new Array<Given | undefined>(slots.size);
  let start = 1;
  for (let equals = search.indexOf("="); equals >= 0; ) {
    const ampersand = search.indexOf("&", start);
    const end = ampersand < 0 ? search.length : ampersand;
    if (equals < end) {
      addPair(given, slots, search.slice(start, equals), search.slice(equals + 1, end));
      equals = search.indexOf("=", end);
    }
    start = end + 1;
  }
  return given;
}

/** Node reads a header as Latin-1, and most clients write UTF-8. */
function headerText(value: string): string {
  const bytes = /[\x80-\xff]/.test(value) && Buffer.from(value, "latin1");
  return (bytes && isUtf8(bytes) ? bytes.toString() : value).trim();
}

/** The names in `slots` are in lower case. */
export function fromHeaders({ headers, rawHeaders }: IncomingMessage, slots: Slots): (Given | undefined)[] {
  const given = new Array<Given | undefined>(slots.size);
  for (const [name, slot] of slots) {
    const value = Object.hasOwn(headers, name) ? `${headers[name] ?? ""}` : "";
    // Node joins a repeated header with commas, which would hide that it was repeated.
    const lines = value.includes(",")
      ? rawHeaders.filter((_, i) => i % 2 && rawHeaders[i - 1]?.toLowerCase() === name)
      : [];
    for (const line of lines.length > 1 ? lines : [value]) add(given, slot, headerText(line));
  }
  return given;
}

export const fromParams = (params: Readonly<Record<string, string>>, slots: Slots): (Given | undefined)[] =>
  Array.from(slots.keys(), (name) => (Object.hasOwn(params, name) && params[name]) || undefined);
