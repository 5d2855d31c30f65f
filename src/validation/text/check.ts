// Checks one section of text: finds what was given for each field, reads it as a value, and hands that to the walk.

import { excerpt, type Report, type Spec, unknownKey, type Walk } from "../../schema/index.ts";
import { cameAsJson } from "./content.ts";
import { converting } from "./convert.ts";
import { type Section, type TextField, type TextSection, widen } from "./section.ts";
import { type Given, type Slots, type Source, withoutIndex } from "./sources.ts";
import { Unreadable } from "./unreadable.ts";
import { emptyOf, type Mode, readValue } from "./values.ts";

export type Values = Record<PropertyKey, unknown>;

function reject(walk: Walk, { name, spec }: TextField, { issue, keys }: Unreadable, whole: Spec | undefined): void {
  if (spec?.kind === "enum") {
    // This goes by way of `put`, so that telemetry hears of it as of any other rejected enum value.
    walk.put({ ...spec, read: (_: unknown, report: Report) => report.refuse(issue) }, "", {}, name);
    return;
  }
  // Text that was sent to one of our other fields is never sent back.
  const echoes = (spec ?? whole)?.kind === "foreign";
  walk.refuse(echoes ? issue : { ...issue, received: undefined }, name, ...keys);
}

function rejectUndeclared(walk: Walk, section: Section, slots: Slots, keys: readonly string[]): void {
  // A browser adds `_charset_` for the form's reader, not for its fields.
  const undeclared = keys.filter((key) => !slots.declares(key) && key !== "_charset_");
  for (const name of new Set(undeclared.map(withoutIndex))) {
    if (walk.full) return;
    walk.refuse(unknownKey(slots.names, name), section, `${excerpt(name)}`);
  }
}

/** Checks a value whose Standard Schemas, at any depth, are given text. */
function putConverting(walk: Walk, spec: Spec, value: unknown, target: Values, key: string): void {
  const isJson = cameAsJson(value) || (Array.isArray(value) && value.some(cameAsJson));
  walk.adapt = isJson ? undefined : converting;
  walk.put(spec, value, target, key);
  walk.adapt = undefined;
}

/** The section as it is for this request: with the other names that it has, or as the variant that its tag names. */
function fitted<From>(section: TextSection, source: Source<From>, from: From, mode: Mode): TextSection {
  if (section.others) return widen(section, section.others, source.names(from));
  if (!section.variantFor) return section;
  const [given] = source.find(from, section.slots);
  const tag = given && readValue((section.fields[0] as TextField).outline, given, mode);
  return (typeof tag === "string" && section.variantFor(tag)) || section;
}

function isAbsent({ outline }: TextField, given: Given | undefined, mode: Mode): boolean {
  if (given === undefined) return true;
  if (mode === "exact") return readValue(outline, given, mode) === undefined;
  return typeof given === "string" ? given === "" : given.every(({ value }) => value === "");
}

const isAllAbsent = (fields: readonly TextField[], given: readonly (Given | undefined)[], mode: Mode) =>
  fields.every((field, slot) => isAbsent(field, given[slot], mode));

/** Checks a section and puts its values in `input`, under the section's name. */
export function checkText<From>(
  walk: Walk,
  declared: TextSection,
  source: Source<From>,
  from: From,
  mode: Mode,
  input: Values,
): void {
  const { name: key, fields, slots, whole, strict, omissible } = fitted(declared, source, from, mode);
  const given = source.find(from, slots);
  if (strict) rejectUndeclared(walk, key, slots, source.names(from));
  if (omissible && isAllAbsent(fields, given, mode)) {
    walk.put(omissible, undefined, input, key);
    return;
  }
  const values: Values = {};
  const before = walk.refusals;
  walk.enter(key);
  for (let slot = 0; slot < fields.length; slot++) {
    const field = fields[slot] as TextField;
    const { name, spec, outline } = field;
    const text = given[slot];
    let value = text === undefined ? undefined : readValue(outline, text, mode);
    if (value === undefined && field.emptyIfAbsent) value = emptyOf(outline);
    if (value instanceof Unreadable) reject(walk, field, value, whole);
    else if (spec && field.holdsParts) putConverting(walk, spec, value, values, name);
    else if (spec) walk.put(spec, value, values, name);
    else if (value !== undefined) values[name] = value;
  }
  walk.path.pop();
  if (!whole) input[key] = values;
  else if (walk.refusals === before) putConverting(walk, whole, values, input, key);
}
