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

/** A part, and each that may give its value: what it wraps, its branches, and the end of a pipe. */
function branchesOf(part: ZodPart): ZodPart[] {
  const found = new Set([part]);
  for (const branch of found) {
    const { in: from, out } = branch._zod.def;
    for (const inner of [...wrappedBy(branch), isTransform(out) ? from : out]) if (inner) found.add(inner);
  }
  return [...found];
}

const isObject = ({ _zod: { def } }: ZodPart) => def.type === "object" || def.type === "record";

const isList = ({ _zod: { def } }: ZodPart) => def.type === "array" || def.type === "tuple";

const isListOfObjects = (part: ZodPart) => isList(part) && zodPartsOf(part).some(isObject);

/** What a part transforms, if it does so and does not state the result. */
const transformedBy = ({ _zod: { def } }: ZodPart) => (isTransform(def.out) ? def.in : undefined);

/** Throws if a transform of this part is taken to give an object or a list, whose keys nothing declares. */
function checkTransformOf(part: ZodPart): void {
  if (
    isObject(part) ||
    isList(part) ||
    part._zod.def.type === "intersection" ||
    branchesOf(part).some(isListOfObjects)
  ) {
    throw untoldResult(".transform(...).pipe(z.object({ ... }))");
  }
}

function mark(part: ZodPart, json: JsonSchema): void {
  const { type, enumux, out, checks = [] } = part._zod.def;
  const has = (check: string) => checks.some(({ _zod }) => _zod.def.check === check);
  if (type === "pipe" || type === "transform" || has("overwrite")) json[CHANGED] = true;
  if (has("custom")) json[PARTIAL] = true;
  if (enumux) return;
  if (/^(custom|map|set|bigint|symbol|function|nan|file)$/.test(type)) throw noJsonForm(`z.${type}() or its like`);
  if (type === "date") json[DATE] = true;
  if (type === "undefined" || type === "void") json.not = {};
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
  let transformsObject = false;
  const override = enums.addTo(({ zodSchema, jsonSchema }: { zodSchema: ZodPart; jsonSchema: JsonSchema }) => {
    mark(zodSchema, jsonSchema);
    if (encode) requireDefaults(zodSchema, jsonSchema);
    const given = transformedBy(zodSchema);
    if (!given) return;
    checkTransformOf(given);
    transformsObject ||= branchesOf(given).some(isObject);
  });
  const root = convert(encode ? "input" : "output", { unrepresentable: "any", override });
  return { root, strips: true, enums, transformsObject };
}
