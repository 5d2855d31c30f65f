// Turns what was given for one field into the value that its outline declares. From there on it is checked as JSON is.
//
// The reader follows the declaration, not the names: at each level it takes one step off each name, and hands the
// names with the same step to the outline of that key or item. For `sort[0][by]=due&sort[0][up]=1`, the list sees the
// step `0` twice, and its item sees `by` and `up`. So the work is linear in the text, an undeclared name is never taken
// apart, and an index only puts items in order.

import { excerpt, splitItems } from "../../schema/index.ts";
import { contentOf, holdsWholeList, jsonOf } from "./content.ts";
import { isObject, itemAt, type Keys, type Outline } from "./outline.ts";
import type { Given, Item, Part } from "./sources.ts";
import { invalidType, Unreadable } from "./unreadable.ts";

/** `"header"` is like `"trimmed"`, but always splits a list at commas: HTTP lets a proxy join repeated headers with them. */
export type Mode = "trimmed" | "exact" | "header";

/** Only a recursive shape, or a schema that does not say what it takes, can reach this. */
const MAX_DEPTH = 32;

const INDEX = /^\d*$/;
const STARTS_WITH_INDEX = /^\[\d*\](?:\[|$)/;

function blankOf({ takesEmpty, nullable }: Outline, mode: Mode): unknown {
  if (mode !== "exact") return undefined;
  return takesEmpty ? "" : nullable ? null : undefined;
}

/** Spaces around a number or an enum's name mean nothing, so even `"exact"` keeps only those of free text. */
function trimmed(outline: Outline, text: string, mode: Mode): string {
  return mode === "exact" && outline.text === "free" ? text : outline.trim(text);
}

function fromText(outline: Outline, given: string, mode: Mode): unknown {
  const text = trimmed(outline, given, mode);
  if (text === "") return blankOf(outline, mode);
  return outline.convert?.(text) ?? text;
}

/** Whether some content says nothing, and so may stand beside a value without repeating it. */
function isBlank(outline: Outline, content: unknown, mode: Mode): boolean {
  return typeof content === "string" && trimmed(outline, content, mode) === "" && blankOf(outline, mode) !== "";
}

/** Takes the first step off what follows a name: `[a][b]` gives `a` and `[b]`. */
function stepOf({ value, rest }: Item): [step: string, inner: Item] {
  const end = rest.indexOf("][");
  return end < 0
    ? [rest.slice(1, -1), { value, rest: "" }]
    : [rest.slice(1, end), { value, rest: rest.slice(end + 1) }];
}

function readOne(outline: Outline, items: readonly Item[], mode: Mode): unknown {
  const given = items
    .map(({ value, rest }) => ({ content: contentOf(outline, value), rest }))
    .filter(({ content }) => !isBlank(outline, content, mode));
  const [first] = given;
  if (!first) return blankOf(outline, mode);
  if (given.length === 1 && first.rest === "") {
    return typeof first.content === "string" ? fromText(outline, first.content, mode) : first.content;
  }
  if (given.some(({ rest }) => rest !== "" && !STARTS_WITH_INDEX.test(rest))) {
    return invalidType("Expected one value, got an object.");
  }
  const texts = given.map(({ content }) => (typeof content === "string" ? outline.trim(content) : undefined));
  const received = texts.includes(undefined) ? undefined : excerpt(texts.join());
  return new Unreadable(
    given.length > 1
      ? { code: "repeated", received, message: `Expected one value, got ${given.length}.` }
      : { code: "invalid_type", received, message: "Expected one value, got a list." },
  );
}

/** Whether commas separate a list's items. `alone` is for a name that is given once, with no index. */
function splitsAtCommas({ list, item }: Outline, mode: Mode, alone: boolean): boolean {
  if (!list || !item || item.text === "none") return false;
  if (mode === "exact") return item.text === "enum";
  return item.text !== "free" || alone || mode === "header";
}

const split = (outline: Outline, text: string) => splitItems([outline.trim(text)], outline.splitting);

function toList({ maxItems }: Outline, values: unknown[]): unknown {
  if (values.length <= maxItems) return values.length > 0 ? values : undefined;
  return new Unreadable({
    code: "too_many",
    message: `Expected a list of at most ${maxItems} items, got ${values.length}.`,
  });
}

/** A list whose name is given once, with no index. */
function listFromText(outline: Outline, text: string, mode: Mode): unknown {
  const isEmpty = trimmed(outline.item ?? outline, text, mode) === "";
  if (splitsAtCommas(outline, mode, true) && !isEmpty) return toList(outline, split(outline, text));
  const value = outline.item && fromText(outline.item, text, mode);
  // Where no item can be "", a blank is the whole list's: a select with nothing chosen sends it.
  if (isEmpty && value !== "" && (outline.nullable || value !== null)) return blankOf(outline, mode);
  return value === undefined ? undefined : [value];
}

/** What was given for each item of a list, in order. Names with the same index belong to one item if that nests. */
function entriesOf(outline: Outline, items: readonly Item[]): Item[][] | Unreadable {
  if (items.every(({ rest }) => rest === "")) return items.map((item) => [item]);
  const entries: { order: number; items: Item[] }[] = [];
  const byIndex = new Map<string, Item[]>();
  for (const item of items) {
    if (item.rest !== "" && !STARTS_WITH_INDEX.test(item.rest)) {
      return invalidType("Expected a list, got an object. Give each item an index, as in name[0][key].");
    }
    const [index, inner] = stepOf(item);
    // Which of `s[][a]=1&s[][b]=2` go together would be a guess.
    if (index === "" && inner.rest !== "") return invalidType("Expected an index for each item, as in name[0][key].");
    const earlier = byIndex.get(index);
    if (earlier) {
      earlier.push(inner);
      continue;
    }
    const own = [inner];
    entries.push({ order: index === "" ? -1 : Number(index), items: own });
    if (inner.rest !== "" || (index !== "" && outline.item?.list)) byIndex.set(index, own);
  }
  return entries.sort((a, b) => a.order - b.order).map((entry) => entry.items);
}

function readList(outline: Outline, item: Outline, items: readonly Item[], mode: Mode, depth: number): unknown {
  const entries = entriesOf(outline, items);
  if (entries instanceof Unreadable) return entries;
  const splits = splitsAtCommas(outline, mode, false);
  const values: unknown[] = [];
  for (const entry of entries) {
    const own = itemAt(outline, values.length) ?? item;
    const [first] = entry;
    const text = splits && first?.rest === "" ? contentOf(own, first.value) : undefined;
    if (typeof text === "string" && trimmed(own, text, mode) !== "") {
      for (const piece of split(outline, text)) values.push(piece);
      continue;
    }
    const value = readItems(own, entry, mode, depth + 1);
    if (value instanceof Unreadable) return value.under(values.length);
    if (value !== undefined) values.push(value);
    // A blank keeps its place, where the item's own rule then decides on it.
    else if (mode === "exact" && !own.file) values.push(emptyOf(own));
  }
  return toList(outline, values);
}

/**
 * The empty object that an outline takes, if it takes one. Text cannot write an object that holds nothing, so this
 * stands for one that is required and absent.
 */
export function emptyOf(outline: Outline, within: readonly Outline[] = []): object | undefined {
  const { keys } = outline;
  if (!keys || !isObject(outline) || within.includes(outline)) return undefined;
  const values: Record<string, unknown> = {};
  for (const name of keys.required) {
    const field = keys.fields.get(name);
    values[name] = field && emptyOf(field, [...within, outline]);
    if (values[name] === undefined) return undefined;
  }
  return values;
}

/** The keys of the variant that a tag names, or else the keys as they are. */
function variantOf(keys: Keys, byKey: ReadonlyMap<string, Item[]>, mode: Mode): Keys {
  if (!keys.variantFor) return keys;
  const [name, outline] = [...keys.fields][0] as [string, Outline];
  const tag = readOne(outline, byKey.get(name) ?? [], mode);
  return (typeof tag === "string" && keys.variantFor(tag)) || keys;
}

function readObject(declared: Keys, items: readonly Item[], mode: Mode, depth: number): unknown {
  const byKey = new Map<string, Item[]>();
  for (const item of items) {
    if (item.rest === "" && item.value === "") continue;
    if (item.rest === "") return invalidType("Expected an object or one value, got both.");
    const [key, inner] = stepOf(item);
    const earlier = byKey.get(key);
    if (earlier) earlier.push(inner);
    // As in JSON, this key is dropped.
    else if (key !== "__proto__") byKey.set(key, [inner]);
  }
  const { fields, others, strict, required } = variantOf(declared, byKey, mode);
  const values: Record<string, unknown> = {};
  let isAbsent = true;
  for (const [key, inner] of byKey) {
    const outline = fields.get(key) ?? others;
    if (!outline && INDEX.test(key)) return invalidType("Expected an object, got a list.");
    // A strict object rejects an undeclared key whatever its value. Of an unknown variant, only the tag is in error.
    const value = outline ? readItems(outline, inner, mode, depth + 1) : strict || declared.variantFor ? "" : undefined;
    if (value instanceof Unreadable) return value.under(key);
    if (value === undefined) continue;
    values[key] = value;
    isAbsent = false;
  }
  if (isAbsent) return undefined;
  for (const name of required) {
    const empty = Object.hasOwn(values, name) ? undefined : emptyOf(fields.get(name) as Outline);
    if (empty) values[name] = empty;
  }
  return values;
}

/** A list whose one part, in a multipart form, holds either its text or the whole list as JSON. */
function listFromPart(outline: Outline, item: Outline, part: Part, mode: Mode): unknown {
  if (holdsWholeList(outline, part)) return jsonOf(part);
  const content = contentOf(item, part);
  if (typeof content === "string") return listFromText(outline, content, mode);
  return content instanceof Unreadable ? content.under(0) : [content];
}

function readItems(outline: Outline, items: readonly Item[], mode: Mode, depth: number): unknown {
  if (depth > MAX_DEPTH) return invalidType(`Expected a name that is nested at most ${MAX_DEPTH} levels deep.`);
  const { keys, item, list } = outline;
  const [first] = items;
  if (first?.rest === "" && items.length === 1) {
    if (typeof first.value === "string") return readValue(outline, first.value, mode);
    return list && item ? listFromPart(outline, item, first.value, mode) : readOne(outline, items, mode);
  }
  const isKey = ({ rest }: Item) => rest !== "" && !(item && STARTS_WITH_INDEX.test(rest));
  if (keys && items.some(isKey)) return readObject(keys, items, mode, depth);
  if (!item) return readOne(outline, items, mode);
  // What takes both a list and one value gets one value, unless the request shows that it is a list.
  const said = list ? undefined : items.filter(({ value }) => !isBlank(outline, value, mode));
  if (said?.length === 1 && said[0]?.rest === "") return readOne(outline, said, mode);
  return readList(outline, item, items, mode, depth);
}

/** The value that a request gives for a field, `undefined` if it is absent, or an `Unreadable`. */
export function readValue(outline: Outline, given: Given, mode: Mode): unknown {
  if (typeof given !== "string") return readItems(outline, given, mode, 0);
  return outline.list ? listFromText(outline, given, mode) : fromText(outline, given, mode);
}
