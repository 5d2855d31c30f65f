import {
  EnumMarks,
  type JsonSchema,
  type StandardSchema,
  wrappedBy,
  type ZodPart,
  zodPartsOf,
} from "../../../schema/index.ts";
import {
  CHANGED,
  type Convert,
  DATE,
  type Described,
  KEYLESS,
  noJsonForm,
  PARTIAL,
  Uncertain,
  untoldResult,
} from "./marks.ts";

const isTransform = (part: ZodPart | undefined) => part?._zod.def.type === "transform";

/** Whether what a part gives may have keys, at any depth. A list of scalars has none. */
function mayHoldKeys(part: ZodPart, seen = new Set<ZodPart>()): boolean {
  if (seen.has(part)) return false;
  seen.add(part);
  const { type, element, items = [], rest, in: from, out } = part._zod.def;
  const inner = [...wrappedBy(part), ...items, element, rest, isTransform(out) ? from : out];
  return type === "object" || type === "record" || inner.some((held) => !!held && mayHoldKeys(held, seen));
}

/** Throws if a transform of this part is taken to give an object or a list, whose keys nothing declares. */
function checkTransformOf(part: ZodPart): void {
  if (/^(array|tuple|intersection)$/.test(part._zod.def.type) || mayHoldKeys(part)) {
    throw untoldResult(".transform(...).pipe(z.object({ ... }))");
  }
}

function mark(part: ZodPart, json: JsonSchema): void {
  const { type, enumux, in: from, out, checks = [] } = part._zod.def;
  const has = (check: string) => checks.some(({ _zod }) => _zod.def.check === check);
  if (type === "pipe" || type === "transform" || has("overwrite")) json[CHANGED] = true;
  if (has("custom")) json[PARTIAL] = true;
  if (enumux) return;
  if (/^(custom|map|set|bigint|symbol|function|nan|file)$/.test(type)) throw noJsonForm(`z.${type}() or its like`);
  if (type === "date") json[DATE] = true;
  if (type === "undefined" || type === "void") json.not = {};
  if (from && isTransform(out)) checkTransformOf(from);
  if (isTransform(part) || isTransform(out)) json[KEYLESS] = true;
}

/** zod's input side lets a field with a default be absent, but an encoded object always has it. */
function requireDefaults({ _zod: { def } }: ZodPart, json: JsonSchema): void {
  const required = Object.entries(def.shape ?? {}).filter(([, field]) => field._zod.optout !== "optional");
  if (required.length > 0 && json.properties) json.required = required.map(([name]) => name);
}

/** With `encode` the schema runs backwards, and so gives what it otherwise takes. */
export function fromZod(convert: Convert, schema: StandardSchema, encode: boolean): Described {
  if (encode && zodPartsOf(schema).some(isTransform)) {
    throw new Uncertain("it has a transform or a preprocess, which encode cannot run backwards. Use z.codec()");
  }
  const enums = new EnumMarks();
  const override = enums.addTo(({ zodSchema, jsonSchema }: { zodSchema: ZodPart; jsonSchema: JsonSchema }) => {
    mark(zodSchema, jsonSchema);
    if (encode) requireDefaults(zodSchema, jsonSchema);
  });
  return { root: convert(encode ? "input" : "output", { unrepresentable: "any", override }), strips: true, enums };
}
