// Works out, at set-up, how to read a section that is text: the path, the query, the headers or a form.

import { SetupError } from "../../http/index.ts";
import { enumSpec, type ObjectSpec, type Spec, type VariantsSpec } from "../../schema/index.ts";
import { converting } from "./convert.ts";
import { nests, type Outline, toOutline, UNDECLARED } from "./outline.ts";
import { asTyped, isRequiredField, outlineOfSpec } from "./outline-of-spec.ts";
import { rootOf, Slots, withoutIndex } from "./sources.ts";
import { emptyOf } from "./values.ts";

/** A part of a request, by its name in the options and in `c.input`. */
export type Section = "params" | "query" | "headers" | "body";

export interface TextField {
  readonly name: string;
  /** `undefined` if one schema checks the whole section. */
  readonly spec: Spec | undefined;
  readonly outline: Outline;
  /** Whether it is a shape of ours that may hold Standard Schemas, which have to be told that they get text. */
  readonly holdsParts: boolean;
  /** Whether it is a required object that may be empty, and is so when none of its names is given. */
  readonly emptyIfAbsent: boolean;
}

export interface TextSection {
  readonly name: Section;
  readonly fields: readonly TextField[];
  readonly slots: Slots;
  /** What checks all the fields at once: a Standard Schema or a record. */
  readonly whole: Spec | undefined;
  /** How to read the names that `whole` does not declare, if it is to see them. */
  readonly others: Outline | undefined;
  /** Whether a name that is not declared is an error. */
  readonly strict: boolean;
  /** A section that may be absent as a whole, and is when none of its fields is given. */
  readonly omissible: Spec | undefined;
  /** Where the only field is a tag: the section that goes with it. */
  readonly variantFor: ((tag: string) => TextSection | undefined) | undefined;
}

/** Whether a section's names can have brackets. */
const takesNested = (section: Section) => section === "query" || section === "body";

/** Whether one of our shapes can be written in a path or a header: as one value, or as a list of such. */
export function isFlat(spec: Spec): boolean {
  if (spec.kind === "list") return !!spec.source || "trim" in spec.item;
  return spec.kind === "foreign" || !nests(outlineOfSpec(spec));
}

function toField(section: Section, name: string, declared: Outline, required: boolean, spec?: Spec): TextField {
  // Only our own strings and numbers are trimmed in a path.
  const isTrimmed = section !== "params" || (spec && "trim" in (spec.kind === "list" ? spec.item : spec));
  return {
    name,
    spec: spec?.kind === "foreign" ? converting(spec) : spec,
    outline: isTrimmed ? declared : toOutline({ ...declared, trim: asTyped }),
    holdsParts: !!spec && spec.kind !== "foreign" && !isFlat(spec),
    emptyIfAbsent: required && takesNested(section) && !!emptyOf(declared),
  };
}

function toSection(name: Section, fields: readonly TextField[], more?: Partial<TextSection>): TextSection {
  const slots = new Slots(
    fields.map((field) => (name === "headers" ? field.name.toLowerCase() : field.name)),
    fields.filter((field) => nests(field.outline)).map((field) => field.name),
  );
  if (slots.names.some((key, slot) => slots.of(key) !== slot)) {
    throw new SetupError("invalid_field", "headers names one header twice, in two cases.");
  }
  const plain = { whole: undefined, others: undefined, strict: false, omissible: undefined, variantFor: undefined };
  return { name, fields, slots, ...plain, ...more };
}

function ofFields(
  name: Section,
  object: Pick<ObjectSpec, "fields" | "strict">,
  more?: Partial<TextSection>,
): TextSection | undefined {
  const declared = object.fields;
  if (!takesNested(name) && !declared.every(({ spec }) => isFlat(spec))) return undefined;
  const fields = declared.map(({ name: own, spec }) => {
    const outline = outlineOfSpec(spec);
    return toField(name, own, outline, isRequiredField(spec, outline), spec);
  });
  // Every request has headers that no shape declares, and a path has only what its route gives.
  return toSection(name, fields, { strict: !!object.strict && takesNested(name), ...more });
}

function ofVariants(name: Section, spec: VariantsSpec, omissible: Spec | undefined): TextSection | undefined {
  const tag = { name: spec.tag, spec: enumSpec(spec.source) };
  const sections = new Map<string | undefined, TextSection>();
  for (const [member, { fields, strict }] of spec.variants) {
    const section = ofFields(name, { fields: [tag, ...fields], strict });
    if (!section) return undefined;
    sections.set(member, section);
  }
  return ofFields(
    name,
    { fields: [tag] },
    { omissible, variantFor: (text) => sections.get(spec.source.table.find(text)?.name) },
  );
}

/** A section whose fields are all read first, and then checked as one object. */
function ofWhole(name: Section, whole: Spec, { keys }: Outline, omissible?: Spec): TextSection {
  const fields = Array.from(keys?.fields ?? [], ([key, outline]) =>
    toField(name, key, outline, !!keys?.required.includes(key)),
  );
  // Every request has headers that no schema declares.
  const seesOthers = !keys || keys.others || (keys.strict && name !== "headers");
  const others = keys?.others?.known ? keys.others : UNDECLARED;
  return toSection(name, fields, { whole, omissible, others: seesOthers ? others : undefined });
}

/** `undefined` if the shape is no set of fields, or is nested where the section cannot be. */
export function toTextSection(name: Section, declared: Spec): TextSection | undefined {
  const spec = declared.kind === "lazy" ? declared.target() : declared;
  const omissible = [declared, spec].find((one) => one.optional || one.default !== undefined);
  if (spec.kind === "object") return ofFields(name, spec, { omissible });
  if (spec.kind === "variants") return ofVariants(name, spec, omissible);
  const outline = outlineOfSpec(spec);
  if (spec.kind === "foreign") return outline.list ? undefined : ofWhole(name, spec, outline);
  return outline.keys && takesNested(name) ? ofWhole(name, spec, outline, omissible) : undefined;
}

/** A section that takes other names, with a field for each of those that this request has. */
export function widen(section: TextSection, others: Outline, keys: readonly string[]): TextSection {
  const { name, slots, fields, whole, omissible } = section;
  const names = keys.filter((key) => !slots.declares(key)).map(nests(others) ? rootOf : withoutIndex);
  const added = [...new Set(names)]
    .filter((own) => slots.of(own) < 0 && own !== "__proto__" && !(nests(others) && own.includes("[")))
    .map((own) => toField(name, own, others, false));
  return toSection(name, [...fields, ...added], { whole, omissible });
}
