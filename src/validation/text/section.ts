// Works out, at set-up, how to read a section that is text: the path, the query, the headers or a form.

import { SetupError } from "../../http/index.ts";
import {
  enumSpec,
  MAX_ITEMS,
  type ObjectSpec,
  type ScalarSpec,
  type Spec,
  standardSpec,
  trimSpaces,
  type VariantsSpec,
} from "../../schema/index.ts";
import { convertingField, convertingSection } from "./convert.ts";
import { type Outline, outlineOf } from "./outline.ts";
import { Slots } from "./sources.ts";

/** A part of a request, by its name in the options and in `c.input`. */
export type Section = "params" | "query" | "headers" | "body";

export interface TextField {
  readonly name: string;
  /** `undefined` if one schema checks the whole section. */
  readonly spec: Spec | undefined;
  /** `undefined` if it takes both a list and one value, or does not say. */
  readonly list: boolean | undefined;
  /** The most items to hand to another library. Our own lists have their own limit. */
  readonly maxItems: number;
  readonly trim: (text: string) => string;
  /** The value that one trimmed text stands for, if that is no string. */
  readonly convert: ScalarSpec["convert"];
}

export interface TextSection {
  readonly name: Section;
  readonly fields: readonly TextField[];
  readonly slots: Slots;
  /** Another library's schema, which checks all the fields at once. */
  readonly whole: Spec | undefined;
  /** Whether `whole` is to see the names that it does not declare as well. */
  readonly open: boolean;
  /** A section that may be absent as a whole, and is when none of its fields is given. */
  readonly omissible: Spec | undefined;
  /** Where the only field is a tag: the section that goes with it. */
  readonly variantFor: ((tag: string) => TextSection | undefined) | undefined;
}

const asTyped = (text: string) => text;
const trimAll = (text: string) => text.trim();

function foreignField(section: Section, name: string, outline: Outline, spec?: Spec): TextField {
  const maxItems = Math.max(outline.maxItems ?? 0, MAX_ITEMS);
  return {
    name,
    spec,
    list: outline.list,
    maxItems,
    trim: section === "params" ? asTyped : trimSpaces,
    convert: undefined,
  };
}

/** `undefined` if the field is nested, and so cannot be written as text. */
export function toField(section: Section, name: string, spec: Spec): TextField | undefined {
  if (spec.kind === "foreign") {
    const outline = outlineOf(spec.foreign);
    const checker = section === "body" ? spec : standardSpec(convertingField(spec.foreign, outline));
    return foreignField(section, name, outline, checker);
  }
  const list = spec.kind === "list";
  const item = list ? spec.item : spec;
  let trim: TextField["trim"];
  if (list ? spec.source : item.kind === "enum") trim = section === "params" ? asTyped : trimAll;
  else if (item.kind === "string") trim = item.trim ? trimSpaces : asTyped;
  else if ("trim" in item) trim = trimAll;
  else return undefined;
  return { name, spec, list, maxItems: Infinity, trim, convert: "convert" in spec ? spec.convert : undefined };
}

function toSection(name: Section, fields: readonly TextField[], more?: Partial<TextSection>): TextSection {
  const slots = new Slots(fields.map((field) => (name === "headers" ? field.name.toLowerCase() : field.name)));
  if (slots.names.some((key, slot) => slots.of(key) !== slot)) {
    throw new SetupError("invalid_field", "headers names one header twice, in two cases.");
  }
  return { name, fields, slots, whole: undefined, open: false, omissible: undefined, variantFor: undefined, ...more };
}

function ofFields(name: Section, declared: ObjectSpec["fields"], more?: Partial<TextSection>): TextSection | undefined {
  const fields = declared.map((field) => toField(name, field.name, field.spec));
  return fields.every((field) => field !== undefined) ? toSection(name, fields, more) : undefined;
}

function ofVariants(name: Section, spec: VariantsSpec, omissible: Spec | undefined): TextSection | undefined {
  const tag = { name: spec.tag, spec: enumSpec(spec.source) };
  const sections = new Map<string | undefined, TextSection>();
  for (const [member, { fields }] of spec.variants) {
    const section = ofFields(name, [tag, ...fields]);
    if (!section) return undefined;
    sections.set(member, section);
  }
  return ofFields(name, [tag], { omissible, variantFor: (text) => sections.get(spec.source.table.find(text)?.name) });
}

/** `undefined` if the shape is nested, or is no set of fields at all, and so cannot be written as text. */
export function toTextSection(name: Section, spec: Spec): TextSection | undefined {
  const omissible = spec.optional || spec.default !== undefined ? spec : undefined;
  if (spec.kind === "object") return ofFields(name, spec.fields, { omissible });
  if (spec.kind === "variants") return ofVariants(name, spec, omissible);
  if (spec.kind !== "foreign") return undefined;
  const outline = outlineOf(spec.foreign);
  if (outline.list) return undefined;
  const { fields, others } = outline;
  return toSection(
    name,
    Object.entries(fields ?? {}).map(([key, field]) => foreignField(name, key, field)),
    {
      whole: name === "body" ? spec : standardSpec(convertingSection(spec.foreign, outline)),
      // Every request has headers that no schema declares.
      open: !fields || others === "kept" || (others === "refused" && name !== "headers"),
    },
  );
}

/** An open section, with a field for each other name that this request has. */
export function widen(section: TextSection, names: readonly string[]): TextSection {
  const others = [...new Set(names)]
    .filter((name) => section.slots.of(name) < 0 && name !== "__proto__")
    .map((name) => foreignField(section.name, name, { list: undefined }));
  return toSection(section.name, [...section.fields, ...others], { whole: section.whole });
}
