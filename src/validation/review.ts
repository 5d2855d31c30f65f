// Mistakes that make a route fail good requests. They are warnings and not errors, since the rest of the service still works.

import {
  isRecord,
  isRequired,
  isSchema,
  partsOf,
  requiredFields,
  type Spec,
  type StandardSchema,
  specsIn,
} from "../schema/index.ts";
import { nests, type Outline, outlinesIn } from "./text/outline.ts";
import { outlineOfSchema } from "./text/outline-of-schema.ts";
import type { Section, TextSection } from "./text/section.ts";

/** The properties under which zod and Valibot keep the parts of a schema: each holds one, a list or a record of them. */
const PARTS = [
  "shape",
  "entries",
  "element",
  "item",
  "items",
  "options",
  "innerType",
  "wrapped",
  "keyType",
  "key",
  "catchall",
  "rest",
  "valueType",
  "value",
  "in",
  "out",
  "left",
  "right",
  "pipe",
];

/** Whether a schema holds an enum or a field of ours, which these libraries cannot run. */
function holdsOurs(schema: unknown, seen: Set<unknown>): boolean {
  // A recursive schema may make its parts anew at each look.
  if (!isSchema(schema) || seen.has(schema) || seen.size > 1000) return false;
  seen.add(schema);
  const { vendor } = schema["~standard"];
  if (vendor !== "zod" && vendor !== "valibot") return vendor === "enumux";
  const definition = Reflect.get(schema, "def") ?? schema;
  // `z.record` and `z.tuple` take a last argument that is not zod's for their options, and copy it into the definition.
  if (definition["~standard"]?.vendor === "enumux") return true;
  const parts = PARTS.map((key): unknown => definition[key]);
  if (definition.type === "lazy" && definition.getter?.length === 0) parts.push(definition.getter());
  return parts
    .flatMap((part) => (isRecord(part) && !isSchema(part) ? Object.values(part) : part))
    .some((part) => holdsOurs(part, seen));
}

/** Each Standard Schema within a spec, with the place that it first stands in. */
function standardSchemasIn(spec: Spec, where: string, seen = new Set<Spec>()): [StandardSchema, where: string][] {
  if (spec.kind === "foreign") return [[spec.foreign, where]];
  if (seen.has(spec)) return [];
  seen.add(spec);
  if (spec.kind === "object")
    return spec.fields.flatMap((field) => standardSchemasIn(field.spec, `${where}.${field.name}`, seen));
  return (spec.kind === "lazy" ? [spec.target()] : partsOf(spec)).flatMap((part) =>
    standardSchemasIn(part, where, seen),
  );
}

/** A sentence for each zod or Valibot schema within a spec that holds one of our fields. */
export function misplacedFields(spec: Spec, section: string): string[] {
  return standardSchemasIn(spec, section).flatMap(([schema, where]) => {
    const { vendor } = schema["~standard"];
    if (vendor === "enumux" || !holdsOurs(schema, new Set())) return [];
    const choice = vendor === "zod" ? "zodEnum(Status), from enumux/zod, or z.enum" : "v.picklist";
    return (
      `validate(): ${where} is a ${vendor} schema with an enumux enum or field inside, which ${vendor} cannot run. ` +
      `Write a plain shape, such as { status: Status, title: schema }, or put ${choice}(Status.names) inside.`
    );
  });
}

/** What a Standard Schema takes that its section cannot hold, if anything. `isWhole` if it checks the whole section. */
function impossibleIn(outline: Outline, section: Section, isWhole: boolean): string | undefined {
  const parts = outlinesIn(outline, (part) => !part.preprocessed).filter((part) => !part.preprocessed);
  const type = parts.find((part) => part.unsendable)?.unsendable;
  if (type)
    return `takes a ${type}, which neither text nor JSON can hold. Convert it from a string, as z.coerce.date() does.`;
  const hasFile = parts.some((part) => part.file);
  if (hasFile && section !== "body") return "takes a file. Files come in the body, as a multipart form.";
  if (isWhole && !outline.keys && !outline.preprocessed && (hasFile || section !== "body")) {
    return "does not take fields by name, which is all that text can give. Put it in an object.";
  }
  if (section === "query" || section === "body" || outline.preprocessed) return undefined;
  const fields = isWhole ? [...(outline.keys?.fields.values() ?? [])] : [outline];
  const isNested = (field: Outline) => !field.preprocessed && nests(field) && (field.item ?? field).text === "none";
  return fields.some(isNested) ? "takes a nested value, which only a query or a body can hold." : undefined;
}

/** A sentence for each Standard Schema within a spec that takes what no request can give. */
export function impossibleFields(spec: Spec, section: Section): string[] {
  return standardSchemasIn(spec, section).flatMap(([schema, where]) => {
    const why = impossibleIn(outlineOfSchema(schema), section, spec.kind === "foreign");
    return why ? `validate(): ${where} ${why}` : [];
  });
}

function isNeeded({ whole }: TextSection, name: string, spec: Spec | undefined): boolean {
  if (whole?.kind === "foreign") return requiredFields(whole.foreign).includes(name);
  return !!spec && isRequired(spec, "input");
}

/** A sentence for each required param that is not among a route's wildcards. A group may share an optional one. */
export function missingParams(section: TextSection, wildcards: readonly string[]): string[] {
  const has = wildcards.length > 0 ? `Name one that it has (${wildcards.join(", ")}), add` : "Add";
  return section.fields
    .filter(({ name, spec }) => !section.omissible && !wildcards.includes(name) && isNeeded(section, name, spec))
    .map(
      ({ name }) =>
        `validate() requires the param "${name}", but the route has no such wildcard. ` +
        `${has} {${name}} to its pattern, or make the field optional.`,
    );
}

/** A sentence for each file that may be larger than the body that has to carry it. */
export function oversizedFiles(spec: Spec, bodyLimit: number): string[] {
  return [...specsIn(spec)].flatMap((part) => {
    const maxBytes = (part.kind === "file" && part.maxBytes) || Infinity;
    if (maxBytes <= bodyLimit || maxBytes === Infinity) return [];
    return `validate(): a file() takes ${maxBytes} bytes, but a body over ${bodyLimit} gets 413. Give validate() a larger bodyLimit.`;
  });
}
