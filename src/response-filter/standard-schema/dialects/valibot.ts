import { isRecord, type JsonSchema } from "../../../schema/index.ts";
import { CHANGED, type Convert, DATE, type Described, KEYLESS, noJsonForm, PARTIAL, untoldResult } from "./marks.ts";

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

/** A schema, and each branch of its unions and intersections. */
function branchesOf(schema: unknown): JsonSchema[] {
  if (Array.isArray(schema)) return schema.flatMap(branchesOf);
  return isRecord(schema) ? [schema, ...branchesOf([schema.anyOf, schema.oneOf, schema.allOf])] : [];
}

const isObject = ({ type, $ref }: JsonSchema) => type === "object" || $ref !== undefined;

const isListOfObjects = ({ items, prefixItems }: JsonSchema): boolean =>
  branchesOf([items, prefixItems]).some((item) => isObject(item) || isListOfObjects(item));

export function fromValibot(convert: Convert): Described {
  let strips = true;
  let transformsObject = false;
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
    const given = branchesOf(jsonSchema);
    if (jsonSchema.type === "object" || jsonSchema.type === "array" || given.some(isListOfObjects)) {
      throw untoldResult("v.pipe(..., v.transform(...), v.object({ ... }))");
    }
    transformsObject ||= given.some(isObject);
    return { [KEYLESS]: true, [CHANGED]: true };
  }
  const root = convert("output", { errorMode: "ignore", overrideSchema, overrideAction });
  return { root, strips, transformsObject };
}
