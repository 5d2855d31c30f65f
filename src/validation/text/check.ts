// Turns a section's text into the value that each field declares, one or a list. From there on it is checked as JSON is.

import { type EnumIssue, excerpt, type Report, splitItems, type Walk } from "../../schema/index.ts";
import { type TextField, type TextSection, widen } from "./section.ts";
import type { Given, Item, Source } from "./sources.ts";

export type Values = Record<PropertyKey, unknown>;

/** Text that is not what its field takes: one value, or a list of some length. */
class WrongCount {
  readonly issue: EnumIssue;

  constructor(issue: EnumIssue) {
    this.issue = issue;
  }
}

const orderOf = ({ index }: Item) => (index ? Number(index) : -1);

function toOne({ convert }: TextField, text: string): unknown {
  if (text === "") return undefined;
  return convert?.(text) ?? text;
}

function notOne({ spec }: TextField, values: readonly (string | File)[]): WrongCount {
  // Only enums and other libraries' schemas send text back.
  const echoes =
    (!spec || spec.kind === "foreign" || spec.kind === "enum") && values.every((v) => typeof v === "string");
  const received = echoes ? excerpt(values.join()) : undefined;
  return new WrongCount(
    values.length > 1
      ? { code: "repeated", received, message: `Expected one value, got ${values.length}.` }
      : { code: "invalid_type", received, message: "Expected one value, got a list." },
  );
}

function toList({ spec, list, maxItems }: TextField, values: (string | File)[]): unknown {
  const items = list ? splitItems(values, spec?.kind === "list" ? spec : undefined) : values;
  if (items.length <= maxItems) return items.length > 0 ? items : undefined;
  return new WrongCount({
    code: "too_many",
    message: `Expected a list of at most ${maxItems} items, got ${items.length}.`,
  });
}

/** The value that some text stands for, or a `WrongCount`. Blank text is absent. */
function toValue(field: TextField, given: Given): unknown {
  if (typeof given === "string")
    return field.list ? toList(field, [field.trim(given)]) : toOne(field, field.trim(given));
  const items = given
    .map(({ value, index }) => ({ value: typeof value === "string" ? field.trim(value) : value, index }))
    .filter(({ value }) => value !== "")
    .sort((a, b) => orderOf(a) - orderOf(b));
  const [first] = items;
  if (!first) return undefined;
  if (!field.list && items.length === 1 && first.index === undefined) {
    return typeof first.value === "string" ? toOne(field, first.value) : first.value;
  }
  const values = items.map(({ value }) => value);
  return field.list === false ? notOne(field, values) : toList(field, values);
}

function refuse(walk: Walk, { name, spec }: TextField, issue: EnumIssue): void {
  // An enum is refused by way of `put`, so that telemetry hears of it as of any other refusal.
  if (spec?.kind === "enum")
    walk.put({ ...spec, read: (_: unknown, report: Report) => report.refuse(issue) }, "", {}, name);
  else walk.refuse(issue, name);
}

/** The section as it is for this request: with the other names that it has, or as the variant that its tag names. */
function fitted<From>(section: TextSection, source: Source<From>, from: From): TextSection {
  if (section.open) return widen(section, source.names(from));
  if (!section.variantFor) return section;
  const [given] = source.find(from, section.slots);
  const tag = given && toValue(section.fields[0] as TextField, given);
  return (typeof tag === "string" && section.variantFor(tag)) || section;
}

/** Checks a section and puts its values in `input`, under the section's name. */
export function checkText<From>(
  walk: Walk,
  declared: TextSection,
  source: Source<From>,
  from: From,
  input: Values,
): void {
  const { name: key, fields, slots, whole, omissible } = fitted(declared, source, from);
  const given = source.find(from, slots);
  if (omissible && !given.some(Boolean)) {
    walk.put(omissible, undefined, input, key);
    return;
  }
  const values: Values = {};
  const before = walk.refusals;
  walk.enter(key);
  for (let slot = 0; slot < fields.length; slot++) {
    const field = fields[slot] as TextField;
    const { name, spec } = field;
    const text = given[slot];
    const value = text === undefined ? undefined : toValue(field, text);
    if (value instanceof WrongCount) refuse(walk, field, value.issue);
    else if (spec) walk.put(spec, value, values, name);
    else if (value !== undefined) values[name] = value;
  }
  walk.path.pop();
  if (!whole) input[key] = values;
  else if (walk.refusals === before) walk.put(whole, values, input, key);
}
