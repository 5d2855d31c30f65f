// What a Standard Schema takes, as JSON Schema. The standard has no call that every library implements, so this is the
// library's own JSON Schema or, failing that, a sketch from the plain data that Valibot and zod Mini schemas are made
// of. Either way, it is marked with what JSON Schema cannot say.

import {
  type EnumMarks,
  isRecord,
  isSchema,
  type JsonSchema,
  jsonSchemaOf,
  type StandardSchema,
} from "../../schema/index.ts";

/** Marks a schema that changes its value before it checks it. */
export const PREPROCESSED = "x-preprocessed";
/** Marks a schema with the name of the type that it takes, where no request can hold that type. */
export const UNSENDABLE = "x-unsendable";

/** A recursive schema may make its parts anew at each look. */
const MAX_SKETCHED = 2000;

const FILE = { type: "string", format: "binary" };
const CLASSES = new Map([
  ["date", "Date"],
  ["bigint", "bigint"],
  ["map", "Map"],
  ["set", "Set"],
]);

/** JSON Schema's formats, by their names in zod and Valibot. */
const FORMATS = new Map([
  ["uuid", "uuid"],
  ["email", "email"],
  ["date", "date"],
  ["iso_date", "date"],
  ["datetime", "date-time"],
  ["iso_timestamp", "date-time"],
]);

/** A zod schema's `_zod`. */
interface ZodInternals {
  readonly def: Definition;
  readonly bag?: { readonly Class?: unknown };
  readonly parent?: Definition;
}

/** The members of a Valibot schema, or of a zod schema's `def`, that say what it takes. */
interface Definition {
  readonly _zod?: ZodInternals;
  readonly type?: string;
  readonly coerce?: boolean;
  readonly class?: unknown;
  readonly getter?: (input: undefined) => unknown;
  readonly in?: Definition;
  readonly pipe?: readonly { readonly type?: string; readonly requirement?: unknown }[];
  readonly checks?: readonly Definition[];
  readonly [member: string]: unknown;
}

const definitionOf = (schema: Definition): Definition => schema._zod?.def ?? schema;

/** A refinement of `z.instanceof` leaves the class with the schema that it refines. */
const classIn = ({ _zod, class: own }: Definition): unknown =>
  own ?? _zod?.bag?.Class ?? (_zod?.parent && classIn(_zod.parent));

const isFileClass = (value: unknown) => value === File || value === Blob;

/** What a schema takes, where that is no JSON type. */
function marksOf(schema: Definition): JsonSchema | undefined {
  const { type = "", coerce, in: first } = definitionOf(schema);
  if (type === "file" || type === "blob" || isFileClass(classIn(schema))) return FILE;
  if (first && definitionOf(first).type === "transform") return { [PREPROCESSED]: true };
  if (!CLASSES.has(type)) return undefined;
  return coerce ? { type: "string", format: type } : { [UNSENDABLE]: CLASSES.get(type) };
}

/** The options that put those marks in a library's own JSON Schema, and for zod the marks of `zodEnum` too. */
function markingOptions(vendor: string, enums: EnumMarks): Record<string, unknown> | undefined {
  type ZodPart = { zodSchema: Definition; jsonSchema: JsonSchema };
  type ArkTypePart = { base: JsonSchema; code: string; domain?: string; proto?: unknown };
  switch (vendor) {
    case "zod":
      return { override: enums.addTo((part: ZodPart) => Object.assign(part.jsonSchema, marksOf(part.zodSchema))) };
    case "valibot":
      return { overrideSchema: (part: { valibotSchema: Definition }) => marksOf(part.valibotSchema) };
    case "arktype":
      return {
        fallback: ({ base, code, domain, proto }: ArkTypePart) => ({
          ...base,
          ...marksOf({ type: domain ?? code, class: proto }),
        }),
      };
    default:
      return undefined;
  }
}

/** Whether the checks of a string schema rule out `""`. */
function rejectsEmpty(definition: Definition): boolean {
  const inValibot = (definition.pipe ?? []).some(({ type, requirement }) => {
    if (requirement instanceof RegExp) return !requirement.test("");
    return type === "non_empty" || type === "url" || (/^(min_)?length$/.test(`${type}`) && requirement !== 0);
  });
  const inZod = [definition, ...(definition.checks ?? []).map(definitionOf)].some(({ pattern, format, minimum }) =>
    pattern instanceof RegExp ? "".search(pattern) < 0 : !!(format ?? minimum),
  );
  return inValibot || inZod;
}

/** The format of a string schema, by its name in JSON Schema. */
function formatOf({ format, pipe = [] }: Definition): string | undefined {
  const names = [format, ...pipe.map(({ type }) => type)];
  return names.map((name) => FORMATS.get(`${name}`)).find(Boolean);
}

const MAY_BE_ABSENT = /optional|nullish|default|prefault|catch/;

/** The sketch of a recursive schema holds itself, and has no `$ref`. */
function sketchOf(root: StandardSchema, enums: EnumMarks): JsonSchema {
  const sketches = new Map<unknown, JsonSchema>();

  function sketch(schema: unknown): JsonSchema {
    if (!isRecord(schema) || sketches.size > MAX_SKETCHED) return {};
    const known = sketches.get(schema);
    if (known) return known;
    const made: JsonSchema = {};
    sketches.set(schema, made);
    const definition = definitionOf(schema);
    // A `zodEnum` has a JSON Schema, even within a zod Mini schema that has none.
    const own = definition.enumux && isSchema(schema) ? ownSchemaOf(schema, enums) : undefined;
    return Object.assign(made, own ?? marksOf(schema) ?? keywordsOf(definition));
  }

  const sketchAll = (parts: unknown) => [parts ?? []].flat().map(sketch);

  function ofObject({ type, entries, shape, rest, catchall }: Definition): JsonSchema {
    const fields: [string, Definition][] = Object.entries(entries ?? shape ?? {});
    const others = (rest ?? catchall) as Definition | undefined;
    const strict = type === "strict_object" || (others && definitionOf(others).type === "never");
    return {
      type: "object",
      properties: Object.fromEntries(fields.map(([name, field]) => [name, sketch(field)])),
      required: fields.filter(([, field]) => !MAY_BE_ABSENT.test(`${definitionOf(field).type}`)).map(([name]) => name),
      additionalProperties: strict ? false : others ? sketch(others) : type === "loose_object" || undefined,
    };
  }

  function keywordsOf(definition: Definition): JsonSchema {
    const { type = "", options, item, element, items, rest } = definition;
    const inner = definition.wrapped ?? definition.innerType ?? definition.in;
    if (inner) return { anyOf: /^null(able|ish)$/.test(type) ? [sketch(inner), { type: "null" }] : [sketch(inner)] };
    if (type === "lazy") return { anyOf: [sketchOfLazy(definition)] };
    if (type === "union" || type === "variant") return { anyOf: sketchAll(options) };
    if (/^intersect/.test(type)) return { allOf: sketchAll(options ?? [definition.left, definition.right]) };
    if (/^(literal|picklist|enum)$/.test(type)) {
      return {
        enum: [definition.literal ?? definition.values ?? options ?? Object.values(definition.entries ?? {})].flat(),
      };
    }
    if (type === "array") return { type, items: sketch(item ?? element) };
    if (type.includes("tuple")) return { type: "array", prefixItems: sketchAll(items), items: !!rest && sketch(rest) };
    if (type.includes("object")) return ofObject(definition);
    if (type === "record")
      return { type: "object", additionalProperties: sketch(definition.value ?? definition.valueType) };
    if (type === "string") return { type, minLength: rejectsEmpty(definition) ? 1 : 0, format: formatOf(definition) };
    if (/^(undefined|never|void)$/.test(type)) return { not: {} };
    return /^(number|boolean|null)$/.test(type) ? { type } : {};
  }

  /** Valibot gives a getter the input, and one that needs it cannot be asked at set-up. */
  function sketchOfLazy({ getter }: Definition): JsonSchema {
    return getter?.length === 0 ? sketch(getter(undefined)) : {};
  }

  return sketch(root);
}

const ownSchemaOf = (schema: StandardSchema, enums: EnumMarks) =>
  jsonSchemaOf(schema, "input", markingOptions(schema["~standard"].vendor, enums));

/** `enums` gains a mark for each `zodEnum` within the schema. */
export const inputSchemaOf = (schema: StandardSchema, enums: EnumMarks): JsonSchema =>
  ownSchemaOf(schema, enums) ?? sketchOf(schema, enums);
