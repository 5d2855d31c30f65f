// The outline of one of our own fields.

import {
  enumSpec,
  isRequired,
  type ListSpec,
  type ObjectSpec,
  type OwnSpec,
  QUIET,
  type ScalarSpec,
  type Spec,
  trimSpaces,
  type VariantsSpec,
} from "../../schema/index.ts";
import { type Keys, type Outline, toOutline, VALUE_FORMATS } from "./outline.ts";
import { outlineOfSchema } from "./outline-of-schema.ts";

export const asTyped = (text: string): string => text;
const trimAll = (text: string) => text.trim();

const NO_KEYS: Keys = { fields: new Map(), required: [], others: undefined, strict: false, variantFor: undefined };

function ofScalar(spec: ScalarSpec): Partial<Outline> {
  if (spec.kind === "file") return { file: true };
  if (spec.kind !== "string") return { text: "value", trim: trimAll, convert: spec.convert };
  const takesEmpty = spec.read("", QUIET) !== undefined;
  const text = VALUE_FORMATS.test(spec.format ?? "") ? "value" : "free";
  return { text, trim: spec.trim ? trimSpaces : asTyped, takesEmpty };
}

function ofList(spec: ListSpec): Partial<Outline> {
  const item = outlineOfSpec(spec.item);
  return { list: true, item, trim: item.trim, splitting: spec.item.kind === "foreign" ? undefined : spec };
}

/** A Standard Schema has to be run to tell whether it is required, so only one that may be an object is asked. */
export const isRequiredField = (spec: Spec, { known, keys }: Outline): boolean =>
  (spec.kind !== "foreign" || (known && !!keys)) && isRequired(spec, "input");

function keysOfFields(declared: ObjectSpec["fields"], strict = false): Keys {
  const fields = new Map<string, Outline>();
  const required: string[] = [];
  for (const { name, spec } of declared) {
    const outline = outlineOfSpec(spec);
    fields.set(name, outline);
    if (isRequiredField(spec, outline)) required.push(name);
  }
  return { ...NO_KEYS, fields, required, strict };
}

function keysOfVariants({ tag, source, variants }: VariantsSpec): Keys {
  const tagField = { name: tag, spec: enumSpec(source) };
  const byName = new Map<string | undefined, Keys>();
  for (const [name, { fields, strict }] of variants) byName.set(name, keysOfFields([tagField, ...fields], strict));
  return { ...keysOfFields([tagField]), variantFor: (text) => byName.get(source.table.find(text)?.name) };
}

function factsOf(spec: OwnSpec): Partial<Outline> {
  switch (spec.kind) {
    case "enum":
      return { text: "enum", trim: trimAll };
    case "list":
      return ofList(spec);
    case "object":
      return { keys: keysOfFields(spec.fields, spec.strict) };
    case "variants":
      return { keys: keysOfVariants(spec) };
    case "record":
      return { keys: { ...NO_KEYS, others: outlineOfSpec(spec.value) } };
    case "lazy":
      return { ...factsOf(spec.target()), nullable: !!(spec.nullable || spec.target().nullable) };
    default:
      return ofScalar(spec);
  }
}

const outlines = new WeakMap<Spec, Outline>();

export function outlineOfSpec(spec: Spec): Outline {
  if (spec.kind === "foreign") return outlineOfSchema(spec.foreign);
  const known = outlines.get(spec);
  if (known) return known;
  // It is kept before it is filled, so that a recursive shape finds it.
  const outline = toOutline({ nullable: !!spec.nullable });
  outlines.set(spec, outline);
  return Object.assign(outline, factsOf(spec));
}
