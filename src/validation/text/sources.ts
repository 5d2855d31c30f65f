// Finds the text that a request gives for each declared field: in its query, form, headers or path.

import type { IncomingMessage } from "node:http";
import { repairLatin1 } from "../../encoding/index.ts";

/** A part of a multipart form. Whether it is text, a file or JSON is for its field's declaration to decide. */
export interface Part {
  /** `undefined` if it has none. It may be `""`. */
  readonly fileName: string | undefined;
  /** Whether it has a file name or a type, which a plain text field has not. */
  readonly mayBeFile: boolean;
  /** Whether its type is one that is not text. */
  readonly isBinary: boolean;
  readonly isJson: boolean;
  /** These two throw an `HttpError` that names the part. */
  text(): string;
  json(): unknown;
  file(): File;
}

/** A form's names and values. */
export type Pairs = Iterable<readonly [name: string, value: string | Part]>;

export interface Item {
  readonly value: string | Part;
  /** What follows the field's own name: `""`, or steps in brackets, such as `[0][by]`. */
  readonly rest: string;
}

/** One plain text, which is the usual case, or all that came for a name. */
export type Given = string | Item[];

/** Up to this many names, comparing each is quicker than hashing text that is fresh from a request. */
const FEW_NAMES = 8;

const ENDS_IN_INDEX = /^(.+)\[\d*\]$/s;

/** The position of each declared name among the fields. */
export class Slots {
  readonly names: readonly string[];
  readonly #byName: Map<string, number> | undefined;
  readonly #nested: ReadonlySet<string>;
  /** The nested fields whose own names hold a bracket, longest first. */
  readonly #bracketed: readonly string[];

  /** `nested` has the names of the fields that take any steps after their name, and not only an index. */
  constructor(names: readonly string[], nested: readonly string[]) {
    this.names = names;
    this.#byName = names.length > FEW_NAMES ? new Map(names.map((name, slot) => [name, slot])) : undefined;
    this.#nested = new Set(nested);
    this.#bracketed = nested.filter((name) => name.includes("[")).sort((a, b) => b.length - a.length);
  }

  /** -1 for a name that is not declared. */
  of(name: string): number {
    return this.#byName ? (this.#byName.get(name) ?? -1) : this.names.indexOf(name);
  }

  declares(key: string): boolean {
    return this.of(key) >= 0 || this.ownerOf(key) !== undefined;
  }

  /** The declared name that a name with brackets belongs to, if there is one: `sort` for `sort[0][by]`. */
  ownerOf(key: string): string | undefined {
    if (!key.endsWith("]")) return undefined;
    const listed = ENDS_IN_INDEX.exec(key)?.[1];
    if (listed !== undefined && this.of(listed) >= 0) return listed;
    const name = this.#bracketed.find((own) => key.startsWith(own) && key[own.length] === "[") ?? rootOf(key);
    return this.#nested.has(name) ? name : undefined;
  }
}

/** A name without any of its steps. */
export const rootOf = (key: string): string => (key.endsWith("]") ? (key.split("[", 1)[0] as string) : key);

/** A name without a last index. */
export const withoutIndex = (key: string): string => ENDS_IN_INDEX.exec(key)?.[1] ?? key;

/** A part of a request that holds text by name. */
export interface Source<From> {
  /** What was given for each slot. */
  find(from: From, slots: Slots): (Given | undefined)[];
  /** Every name that was given. */
  names(from: From): string[];
}

function add(given: (Given | undefined)[], slot: number, value: string | Part, rest = ""): void {
  const earlier = given[slot];
  if (earlier === undefined) given[slot] = typeof value === "string" && rest === "" ? value : [{ value, rest }];
  else if (typeof earlier === "object") earlier.push({ value, rest });
  else
    given[slot] = [
      { value: earlier, rest: "" },
      { value, rest },
    ];
}

function addPair(given: (Given | undefined)[], slots: Slots, key: string, value: string | Part): void {
  const slot = slots.of(key);
  if (slot >= 0) {
    add(given, slot, value);
    return;
  }
  const owner = slots.ownerOf(key);
  if (owner !== undefined) add(given, slots.of(owner), value, key.slice(owner.length));
}

export const FORM: Source<Pairs> = {
  find(pairs, slots) {
    const given = new Array<Given | undefined>(slots.names.length);
    for (const [key, value] of pairs) addPair(given, slots, key, value);
    return given;
  },
  names: (pairs) => Array.from(pairs, ([key]) => key),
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

/** Under `text: "exact"` a name with no "=" is blank, which `scanQuery` does not tell from absent. */
export const EXACT_QUERY: Source<string> = {
  find: (search, slots) => FORM.find(new URLSearchParams(search), slots),
  names: QUERY.names,
};

/** The names in `slots` are in lower case. */
export const HEADERS: Source<IncomingMessage> = {
  find({ headers, rawHeaders }, slots) {
    const given = new Array<Given | undefined>(slots.names.length);
    for (const [slot, name] of slots.names.entries()) {
      const value = Object.hasOwn(headers, name) ? `${headers[name] ?? ""}` : "";
      if (value === "") continue;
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
