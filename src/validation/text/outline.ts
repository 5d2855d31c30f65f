// Text does not say whether `s=a` is one value or a list of one, whether `1` is a number, or whether `m[0]` is an item
// or a key. The declaration must, and an outline is the part of it that says so. Our own fields and Standard Schemas
// are both turned into outlines, so one reader serves them all. The outline of a recursive shape refers to itself.

import { MAX_ITEMS, type Splitting, trimSpaces } from "../../schema/index.ts";

/** The keys that an object takes. */
export interface Keys {
  readonly fields: ReadonlyMap<string, Outline>;
  readonly required: readonly string[];
  /** The value of any other key, if other keys are kept. */
  readonly others: Outline | undefined;
  /** Whether other keys are rejected, so the check has to see them. */
  readonly strict: boolean;
  /** For variants, whose only field is the tag: the keys that go with each tag. */
  readonly variantFor: ((tag: string) => Keys | undefined) | undefined;
}

export interface Outline {
  /** False if the schema does not say what it takes. It is then taken to accept anything. */
  readonly known: boolean;
  /** What a single piece of text can be: free text, an enum's name, another value such as a number, or nothing. */
  readonly text: "free" | "enum" | "value" | "none";
  readonly trim: (text: string) => string;
  /** For our own fields: the value that some text stands for, if that is not a string. */
  readonly convert: ((text: string) => unknown) | undefined;
  /** For a Standard Schema: the types that text is converted to, once the schema has rejected the text itself. */
  readonly retryAs: readonly ("number" | "boolean")[];
  /** Whether `""` can be the value. */
  readonly takesEmpty: boolean;
  readonly nullable: boolean;
  /** `undefined` if it may take a file, and may take other values too. */
  readonly file: boolean | undefined;
  /** `undefined` if it takes both a list and other values. */
  readonly list: boolean | undefined;
  /** Any item, if it can be a list. */
  readonly item: Outline | undefined;
  /** The first items of a tuple. */
  readonly leading: readonly Outline[];
  /** The most items to hand to a Standard Schema. Our own lists check their own limit. */
  readonly maxItems: number;
  /** How the text of a list of our own fields or enums is split. */
  readonly splitting: Splitting | undefined;
  /** Set if it can be an object. */
  readonly keys: Keys | undefined;
  /** Whether the schema changes the value before it checks it, as `z.preprocess` does. */
  readonly preprocessed: boolean;
  /** The name of the only type that it takes, if no request can hold that type: "Date", for example. */
  readonly unsendable: string | undefined;
}

/** The formats of strings that are not free text: they hold no comma, and no space at either end. */
export const VALUE_FORMATS = /^(date|date-time|time|duration|bigint|uuid|email|ipv4|ipv6)$/;

/** Every outline is made here, so that they all have one hidden class. */
export function toOutline(facts: Partial<Outline> = {}): Outline {
  return {
    known: true,
    text: "none",
    trim: trimSpaces,
    convert: undefined,
    retryAs: [],
    takesEmpty: false,
    nullable: false,
    file: false,
    list: false,
    item: undefined,
    leading: [],
    maxItems: Infinity,
    splitting: undefined,
    keys: undefined,
    preprocessed: false,
    unsendable: undefined,
    ...facts,
  };
}

const ANY_TEXT = { known: false, text: "free", takesEmpty: true, file: undefined } as const;

/** One piece of text or a list of them, with nothing nested. */
export const UNDECLARED = toOutline({ ...ANY_TEXT, list: undefined, item: toOutline(ANY_TEXT), maxItems: MAX_ITEMS });

/** Whether a value can hold an object or a list within a list, and so needs names such as `a[b]` or `a[0][1]`. */
export const nests = ({ keys, item }: Outline): boolean => !!(keys ?? item?.keys ?? item?.item);

/** Whether a value can only be an object. */
export const isObject = ({ known, keys, text, list }: Outline): boolean =>
  known && !!keys && text === "none" && list === false;

export const itemAt = (outline: Outline, index: number): Outline | undefined => outline.leading[index] ?? outline.item;

export const fieldAt = ({ keys }: Outline, key: string): Outline | undefined => keys?.fields.get(key) ?? keys?.others;

/** Every outline within this one, itself included. It does not look into those for which `enters` is false. */
export function outlinesIn(outline: Outline, enters = (_: Outline) => true): Outline[] {
  const found = new Set([outline]);
  for (const next of found) {
    if (!enters(next)) continue;
    for (const part of [next.item, ...next.leading, ...(next.keys?.fields.values() ?? []), next.keys?.others]) {
      if (part) found.add(part);
    }
  }
  return [...found];
}
