// A library writes `{}`, which takes anything, both for a part that does and for one that it cannot describe: a date, a
// class, the result of a transform. A filter must know which is which, so each library's own hooks mark them here.

import { isRecord, type JsonSchema, type StandardSchema } from "../../schema/index.ts";

/** The value is a `Date`. */
export const DATE = "x-enumux-date";
/** The value is made from a scalar by a transform, so no key in it is declared. */
export const KEYLESS = "x-enumux-keyless";
/** The schema changes the value, perhaps to hide a part of it, so what the handler gave cannot stand in for it. */
export const CHANGED = "x-enumux-changed";
/** The library checks more than the JSON Schema says. */
export const PARTIAL = "x-enumux-partial";

/** What a schema gives, and whether the library has already dropped the keys that the matching branch does not name. */
interface Described {
  readonly root: JsonSchema;
  readonly strips: boolean;
}

/** Says why a schema cannot be filtered, and what to do. */
export class Uncertain extends Error {}

const untoldResult = (wayOut: string) =>
  new Uncertain(`it transforms an object or a list and does not say into what. State the result: ${wayOut}`);

const noJsonForm = (what: string) =>
  new Uncertain(`it holds ${what}, which has no JSON Schema. Declare the fields to send, or convert the value first`);

type Convert = (side: "input" | "output", libraryOptions?: Record<string, unknown>) => JsonSchema;

interface ZodDefinition {
  readonly type: string;
  readonly in?: ZodPart;
  readonly out?: ZodPart;
  readonly checks?: readonly { readonly _zod: { readonly def: { readonly check: string } } }[];
}

interface ZodPart {
  readonly _zod: { readonly def: ZodDefinition };
}

function fromZod(convert: Convert): Described {
  function override({ zodSchema, jsonSchema }: { zodSchema: ZodPart; jsonSchema: JsonSchema }): void {
    const { type, in: from, out: to, checks = [] } = zodSchema._zod.def;
    const has = (check: string) => checks.some(({ _zod }) => _zod.def.check === check);
    if (type === "pipe" || type === "transform" || has("overwrite")) jsonSchema[CHANGED] = true;
    if (has("custom")) jsonSchema[PARTIAL] = true;
    if (type === "date") jsonSchema[DATE] = true;
    else if (type === "undefined" || type === "void") jsonSchema.not = {};
    else if (/^(custom|map|set|bigint|symbol|function|nan|file)$/.test(type))
      throw noJsonForm(`z.${type}() or its like`);
    else if (type === "transform") jsonSchema[KEYLESS] = true;
    else if (to?._zod.def.type === "transform") {
      if (/^(object|record|array|tuple|intersection)$/.test(`${from?._zod.def.type}`)) {
        throw untoldResult(".transform(...).pipe(z.object({ ... }))");
      }
      jsonSchema[KEYLESS] = true;
    }
  }
  return { root: convert("output", { unrepresentable: "any", override }), strips: true };
}

interface ValibotPart {
  readonly kind: string;
  readonly type: string;
}

interface ValibotStep {
  readonly jsonSchema: JsonSchema;
  /** Set if the step has no JSON Schema. */
  readonly errors: readonly string[] | undefined;
}

/** The actions after which a value may be of any type. */
const RETYPING =
  /^((raw_)?transform|(find|map|reduce)_items?|(parse|stringify)_json|parse_boolean|to_(bigint|boolean|date|number|string))$/;

function fromValibot(convert: Convert): Described {
  let strips = true;
  // The output side starts at the last schema of a pipe. That steps came before shows only in that the input lacks it.
  const inputs = new Set<ValibotPart>();
  convert("input", {
    errorMode: "ignore",
    overrideSchema: ({ valibotSchema }: { valibotSchema: ValibotPart }) => void inputs.add(valibotSchema),
  });
  function overrideSchema({ valibotSchema, jsonSchema, errors }: ValibotStep & { valibotSchema: ValibotPart }) {
    const { type } = valibotSchema;
    if (type.startsWith("loose_")) strips = false;
    if (!inputs.has(valibotSchema)) jsonSchema[CHANGED] = true;
    if (!errors) return undefined;
    if (type === "date") return { ...jsonSchema, [DATE]: true };
    if (type === "undefined" || type === "void") return { not: {} };
    if (jsonSchema.type === undefined) throw noJsonForm(`v.${type}()`);
    return { ...jsonSchema, [PARTIAL]: true };
  }
  function overrideAction({ valibotAction, jsonSchema, errors }: ValibotStep & { valibotAction: ValibotPart }) {
    const { kind, type } = valibotAction;
    if (kind === "transformation" && !/^(brand|flavor|readonly)$/.test(type)) jsonSchema[CHANGED] = true;
    if (!RETYPING.test(type)) {
      if (!errors) return undefined;
      // A pattern that has lost its flags would reject what Valibot took.
      return { ...jsonSchema, pattern: undefined, [PARTIAL]: true };
    }
    if (holdsKeys(jsonSchema)) throw untoldResult("v.pipe(..., v.transform(...), v.object({ ... }))");
    return { [KEYLESS]: true, [CHANGED]: true };
  }
  const root = convert("output", { errorMode: "ignore", overrideSchema, overrideAction });
  return { root, strips };
}

const holdsKeys = ({ type }: JsonSchema) => type === "object" || type === "array";

const takesAnything = (schema: JsonSchema) =>
  Object.keys(schema).every((keyword) => /^(\$schema|title|description|default|examples|deprecated)$/.test(keyword));

/** Every part of a JSON Schema, by the place of its value. The branches of a union share one place. */
function placesOf(schema: unknown, place = "", places = new Map<string, JsonSchema[]>()): Map<string, JsonSchema[]> {
  if (!isRecord(schema)) return places;
  const parts = places.get(place) ?? [];
  parts.push(schema);
  places.set(place, parts);
  for (const [keyword, held] of Object.entries(schema)) {
    if (/^(any|one|all)Of$/.test(keyword)) {
      for (const branch of held as unknown[]) placesOf(branch, place, places);
    } else if (keyword === "items" || keyword === "additionalProperties") {
      placesOf(held, `${place}/${keyword}`, places);
    } else if (/^(properties|patternProperties|prefixItems|\$defs)$/.test(keyword)) {
      for (const [name, part] of Object.entries(held as object)) placesOf(part, `${place}/${keyword}/${name}`, places);
    }
  }
  return places;
}

function fromArkType(convert: Convert, schema: StandardSchema & { select?(kind: "morph"): unknown[] }): Described {
  const lenient = ({ code, base }: { code: string; base?: JsonSchema }) =>
    code === "defaultValue" ? undefined : { ...base, [code === "date" ? DATE : PARTIAL]: true };
  function fallback(part: { code: string; base?: JsonSchema }): JsonSchema | undefined {
    if (/^(date|defaultValue|predicate|pattern\w+|symbolKey|arrayObject)$/.test(part.code)) return lenient(part);
    throw noJsonForm(`a part of the kind "${part.code}"`);
  }
  const root = convert("output", { fallback });
  // No hook tells of a morph. It shows as a place that gives anything although it does not take anything.
  const inputs = placesOf(convert("input", { fallback: lenient }));
  for (const [place, parts] of placesOf(root)) {
    const untold = parts.filter(takesAnything);
    const taken = inputs.get(place) ?? [];
    if (untold.length <= taken.filter(takesAnything).length) continue;
    if (taken.some((part) => holdsKeys(part) || "$ref" in part)) throw untoldResult(".pipe(...).to({ ... })");
    for (const part of untold) part[KEYLESS] = true;
  }
  // Where a morph with a stated result stands cannot be told, so any morph marks the whole.
  if (schema.select?.("morph").length) root[CHANGED] = true;
  return { root, strips: false };
}

const DIALECTS = new Map<string, (convert: Convert, schema: StandardSchema) => Described>([
  ["zod", fromZod],
  ["valibot", fromValibot],
  ["arktype", fromArkType],
]);

type Converters = Record<"input" | "output", (options: { target: string; libraryOptions?: object }) => JsonSchema>;

/** The marked JSON Schema of what a schema gives. Throws `Uncertain` if there is none. */
export function describeOutput(schema: StandardSchema): Described {
  const { vendor, jsonSchema }: { vendor: string; jsonSchema?: Converters } = schema["~standard"];
  if (!jsonSchema) {
    const wayOut =
      vendor === "valibot"
        ? "Wrap it in toStandardJsonSchema() from @valibot/to-json-schema"
        : "Use a schema with the Standard JSON Schema interface, such as one of zod 4.2 or later (not zod/mini), or enumux/fields";
    throw new Uncertain(`it has no JSON Schema to name its keys. ${wayOut}`);
  }
  const convert: Convert = (side, libraryOptions) => jsonSchema[side]({ target: "draft-2020-12", libraryOptions });
  try {
    return DIALECTS.get(vendor)?.(convert, schema) ?? { root: convert("output"), strips: false };
  } catch (error) {
    if (error instanceof Uncertain) throw error;
    throw new Uncertain(`its JSON Schema could not be made (${error}). Declare that part with enumux/fields`);
  }
}
