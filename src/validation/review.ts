// Mistakes that make a route fail good requests. They are warnings and not errors, since the rest of the service still works.

import { isRecord, isRequired, isSchema, partsOf, requiredFields, type Spec } from "../schema/index.ts";
import type { TextSection } from "./text/section.ts";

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
  const parts = PARTS.map((key): unknown => definition[key]);
  return parts
    .flatMap((part) => (isRecord(part) && !isSchema(part) ? Object.values(part) : part))
    .some((part) => holdsOurs(part, seen));
}

/** A sentence for each zod or Valibot schema within a spec that holds one of our fields. */
export function misplacedFields(spec: Spec, where: string): string[] {
  if (spec.kind === "object")
    return spec.fields.flatMap((field) => misplacedFields(field.spec, `${where}.${field.name}`));
  if (spec.kind !== "foreign") return partsOf(spec).flatMap((part) => misplacedFields(part, where));
  const { vendor } = spec.foreign["~standard"];
  if (vendor === "enumux" || !holdsOurs(spec.foreign, new Set())) return [];
  const choice = vendor === "zod" ? "z.enum" : "v.picklist";
  return [
    `validate(): ${where} is a ${vendor} schema with an enumux enum or field inside, which ${vendor} cannot run. ` +
      `Write a plain shape, such as { status: Status, title: schema }, or put ${choice}(Status.names) inside.`,
  ];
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
  if (spec.kind !== "file") return partsOf(spec).flatMap((part) => oversizedFiles(part, bodyLimit));
  const { maxBytes = Infinity } = spec;
  if (maxBytes <= bodyLimit || maxBytes === Infinity) return [];
  return [
    `validate(): a file() takes ${maxBytes} bytes, but a body over ${bodyLimit} gets 413. Give validate() a larger bodyLimit.`,
  ];
}
