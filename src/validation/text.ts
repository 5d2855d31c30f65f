// Reads the sections that are text: the path, the query, the headers and forms. It turns their text into the value
// that each field declares, one or a list, and from there on they are checked just as JSON is.

import { type EnumIssue, excerpt, MAX_ITEMS, splitItems } from "../enum/index.ts";
import { SetupError } from "../http/index.ts";
import type { Check, Target, Values } from "./check.ts";
import type { Place } from "./errors.ts";
import { type Outline, outlineOf } from "./outline.ts";
import type { Leaf, Node } from "./shape.ts";
import { type Given, nameOfKey, type Slots } from "./sources.ts";

interface TextField extends Pick<Outline, "list" | "maxItems"> {
  readonly name: string;
  /** `undefined` if one schema checks the whole section. */
  readonly leaf: Leaf | undefined;
}

export interface TextSection {
  readonly place: Place;
  readonly fields: readonly TextField[];
  readonly slots: Slots;
  readonly whole: Leaf | undefined;
  /** Whether `whole` is to see the names that it does not declare as well. */
  readonly open: boolean;
}

const AT_SECTION: readonly PropertyKey[] = [];

const slotName = (place: Place, name: string) => (place === "header" ? name.toLowerCase() : name);

function toSection(place: Place, fields: TextField[], whole: Leaf | undefined, open: boolean): TextSection {
  const slots = new Map(fields.map(({ name }, slot) => [slotName(place, name), slot]));
  if (slots.size < fields.length)
    throw new SetupError("invalid_field", "headers names one header twice, in two cases.");
  return { place, fields, slots, whole, open };
}

/** `undefined` if the shape is nested, or is no set of fields at all, and so cannot be written as text. */
export function toTextSection(place: Place, node: Node): TextSection | undefined {
  if (node.kind === "list") return undefined;
  if (node.kind === "leaf") {
    const { list, fields, others } = outlineOf(node.schema);
    if (node.spec || list) return undefined;
    const declared = Object.entries(fields ?? {}).map(([name, { list, maxItems }]) => ({
      name,
      list,
      maxItems,
      leaf: undefined,
    }));
    // Every request has headers that no schema declares.
    return toSection(
      place,
      declared,
      node,
      !fields || others === "kept" || (others === "refused" && place !== "header"),
    );
  }
  const fields: TextField[] = [];
  for (const { name, node: leaf } of node.fields) {
    if (leaf.kind !== "leaf") return undefined;
    const { list, maxItems } = leaf.spec ? { list: !!leaf.spec.item, maxItems: undefined } : outlineOf(leaf.schema);
    fields.push({ name, list, maxItems, leaf });
  }
  return toSection(place, fields, undefined, false);
}

/** An open section, with a field for each other key that this request has. */
export function widen(section: TextSection, keys: Iterable<string>): TextSection {
  const others = [...new Set(Array.from(keys, nameOfKey))]
    .filter((name) => !section.slots.has(name) && name !== "__proto__")
    .map((name) => ({ name, list: undefined, maxItems: undefined, leaf: undefined }));
  return toSection(section.place, [...section.fields, ...others], section.whole, false);
}

/** The value that some text stands for, or why it stands for none. */
function toValue({ list, maxItems = MAX_ITEMS, leaf }: TextField, given: Given): unknown[] | undefined | EnumIssue {
  const texts =
    typeof given === "string" ? [given] : given.items.sort((a, b) => a.order - b.order).map(({ text }) => text);
  if (list === false) {
    return texts.length > 1
      ? { code: "repeated", received: excerpt(texts.join()), message: `Expected one value, got ${texts.length}.` }
      : { code: "invalid_type", received: excerpt(texts[0]), message: "Expected one value, got a list." };
  }
  const items = list ? splitItems(texts, leaf?.spec) : texts;
  // An enum's list has its own limit. Another library's gets the usual one, unless it states a higher.
  const max = Math.max(maxItems, MAX_ITEMS);
  if (!leaf?.spec && items.length > max) {
    return { code: "too_many", message: `Expected a list of at most ${max} items, got ${items.length}.` };
  }
  return items.length ? items : undefined;
}

/** Checks a section and puts its values in `input[key]`. `given` has the text for each of its fields. */
export function checkText(
  check: Check,
  section: TextSection,
  given: (Given | undefined)[],
  input: Values,
  key: string,
): void {
  const { place, fields, whole } = section;
  const target: Target = { place, values: {}, path: AT_SECTION };
  let readable = true;
  for (let slot = 0; slot < fields.length; slot++) {
    const field = fields[slot] as TextField;
    const { name, leaf } = field;
    const text = given[slot];
    const value = text === undefined || (typeof text === "string" && !field.list) ? text : toValue(field, text);
    if (typeof value === "object" && !Array.isArray(value)) {
      readable = false;
      check.refuse(target, name, value);
      if (leaf) check.observe(leaf, target, name, text, undefined);
    } else if (leaf) {
      check.leaf(leaf, value, target, name);
    } else if (value !== undefined) {
      target.values[name] = value;
    }
  }
  if (!whole) input[key] = target.values;
  else if (readable) check.leaf(whole, target.values, { place, values: input, path: undefined }, key);
}
