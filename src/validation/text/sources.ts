// Finds the text that a request gives for each declared field: in its query, form, headers or path.

import type { IncomingMessage } from "node:http";
import { repairLatin1 } from "../../encoding/index.ts";

/** A form's names and values. Only a multipart form has files. */
export type Pairs = Iterable<readonly [name: string, value: string | File]>;

export interface Item {
  readonly value: string | File;
  /** What stood between the brackets of its name, if there were any. */
  readonly index: string | undefined;
}

/** One plain text, which is the usual case, or all that came for a name. */
export type Given = string | Item[];

/** Up to this many names, comparing each is quicker than hashing text that is fresh from a request. */
const FEW_NAMES = 8;

/** The position of each declared name among the fields. */
export class Slots {
  readonly names: readonly string[];
  readonly #byName: Map<string, number> | undefined;

  constructor(names: readonly string[]) {
    this.names = names;
    this.#byName = names.length > FEW_NAMES ? new Map(names.map((name, slot) => [name, slot])) : undefined;
  }

  /** -1 for a name that is not declared. */
  of(name: string): number {
    return this.#byName ? (this.#byName.get(name) ?? -1) : this.names.indexOf(name);
  }
}

/** A part of a request that holds text by name. */
export interface Source<From> {
  /** What was given for each slot. */
  find(from: From, slots: Slots): (Given | undefined)[];
  /** Every name that was given. */
  names(from: From): string[];
}

const BRACKETS = /^(.+)\[(\d*)\]$/s;

function add(given: (Given | undefined)[], slot: number, value: string | File, index?: string): void {
  if (value === "") return;
  const earlier = given[slot];
  if (typeof earlier === "object") earlier.push({ value, index });
  else if (earlier !== undefined)
    given[slot] = [
      { value: earlier, index: undefined },
      { value, index },
    ];
  else given[slot] = typeof value === "string" && index === undefined ? value : [{ value, index }];
}

function addPair(given: (Given | undefined)[], slots: Slots, key: string, value: string | File): void {
  const slot = slots.of(key);
  if (slot >= 0) {
    add(given, slot, value);
  } else if (key.endsWith("]")) {
    const [, name = key, index] = BRACKETS.exec(key) ?? [];
    const listed = slots.of(name);
    if (listed >= 0) add(given, listed, value, index);
  }
}

export const FORM: Source<Pairs> = {
  find(pairs, slots) {
    const given = new Array<Given | undefined>(slots.names.length);
    for (const [key, value] of pairs) addPair(given, slots, key, value);
    return given;
  },
  names: (pairs) => Array.from(pairs, ([key]) => BRACKETS.exec(key)?.[1] ?? key),
};

/** Throws a `URIError` on a bad escape. */
function unescaped(text: string): string {
  const spaced = text.includes("+") ? text.replaceAll("+", " ") : text;
  return spaced.includes("%") ? decodeURIComponent(spaced) : spaced;
}

/** One pass, which the benchmark shows as half the time of `URLSearchParams`. A name with no "=" is blank, so absent. */
function scanQuery(search: string, slots: Slots): (Given | undefined)[] {
  const escapes = search.includes("%") || search.includes("+");
  const given = new Array<Given | undefined>(slots.names.length);
  let start = 1;
  for (let equals = search.indexOf("="); equals >= 0; ) {
    const ampersand = search.indexOf("&", start);
    const end = ampersand < 0 ? search.length : ampersand;
    if (equals < end) {
      const key = search.slice(start, equals);
      const value = search.slice(equals + 1, end);
      if (escapes) addPair(given, slots, unescaped(key), unescaped(value));
      else addPair(given, slots, key, value);
      equals = ampersand < 0 ? -1 : search.indexOf("=", end);
    }
    start = end + 1;
  }
  return given;
}

/** `search` starts with its "?". It is read as `c.query` reads it, bad escapes too. */
export const QUERY: Source<string> = {
  find(search, slots) {
    try {
      return scanQuery(search, slots);
    } catch {
      return FORM.find(new URLSearchParams(search), slots);
    }
  },
  names: (search) => FORM.names(new URLSearchParams(search)),
};

/** The names in `slots` are in lower case. */
export const HEADERS: Source<IncomingMessage> = {
  find({ headers, rawHeaders }, slots) {
    const given = new Array<Given | undefined>(slots.names.length);
    for (const [slot, name] of slots.names.entries()) {
      const value = Object.hasOwn(headers, name) ? `${headers[name] ?? ""}` : "";
      // Node joins a repeated header with commas, which would hide that it was repeated.
      const lines = value.includes(",")
        ? rawHeaders.filter((_, i) => i % 2 && rawHeaders[i - 1]?.toLowerCase() === name)
        : [];
      for (const line of lines.length > 1 ? lines : [value]) add(given, slot, repairLatin1(line));
    }
    return given;
  },
  names: ({ headers }) => Object.keys(headers),
};

export const PARAMS: Source<Readonly<Record<string, string>>> = {
  find: (params, { names }) => names.map((name) => (Object.hasOwn(params, name) && params[name]) || undefined),
  names: (params) => Object.keys(params),
};
