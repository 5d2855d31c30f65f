// A schema class of our own, made with zod's means for library authors. A `z.preprocess` into a `z.enum` would not do:
// it cannot be encoded, it hides a default from the JSON Schema, and it would not follow a cache.

import * as z from "zod";
import {
  type AnyEnum,
  fail,
  type Infer,
  isEnum,
  type MarkingOverride,
  type OwnSpec,
  reject,
  type Spec,
  schemaOf,
  toSpec,
  Walk,
  wholeOf,
} from "../schema/index.ts";

// The peer range also admits the versions that lack what is used here, so that they do not keep enumux from being installed.
if (z.core?.version.major !== 4 || z.core.version.minor < 2)
  fail("enumux/zod needs zod 4.2 or later. Run: npm install zod@4");

interface Definition extends z.core.$ZodTypeDef {
  readonly type: "custom";
  /** Where enumux finds the enum again, within any zod schema. */
  readonly enumux: OwnSpec;
}

/**
 * The zod schema that `zodEnum` gives. `$partial` makes the compiler see that a record with it as the key may lack
 * names, as it may at run time.
 */
export type ZodEnumOf<Value> = z.ZodType<Value, Value, z.core.$ZodTypeInternals<Value, Value>> & z.core.$partial;

function parse(spec: OwnSpec, payload: z.core.ParsePayload): z.core.ParsePayload {
  const input = payload.value;
  const walk = new Walk();
  const value = walk.read(spec, input);
  if (!walk.issues) payload.value = value;
  for (const issue of walk.issues ?? []) {
    const { message, allowed = [], path = [] } = issue;
    // zod adds to a path in place, so it gets a copy.
    payload.issues.push({
      code: "invalid_value",
      values: [...allowed],
      message,
      path: [...path],
      input,
      enumux: issue,
    });
  }
  return payload;
}

/**
 * zod reads `values` to find the branch of a discriminated union. But it also requires each of them as a key of a record,
 * and takes no other. So only a subset of one member, which is a tag and hardly a record's key, has them.
 */
function tagsOf(spec: OwnSpec): Set<string> | undefined {
  const [only, second] = spec.kind === "enum" && wholeOf(spec.source) !== spec.source ? spec.source.members : [];
  return only && !second ? new Set([only.name, ...only.aliases]) : undefined;
}

/** `init` is an assertion, which the compiler calls only through a name with a stated type. */
const base: z.core.$constructor<z.ZodType> = z.ZodType;

const EnumSchema = z.core.$constructor<z.ZodType, Definition>("EnumuxEnum", (schema, definition) => {
  base.init(schema, definition);
  const spec = definition.enumux;
  schema._zod.values = tagsOf(spec);
  // The same in both directions, so `z.encode` gives the canonical name too.
  schema._zod.parse = (payload) => parse(spec, payload);
  schema._zod.processJSONSchema = ({ io, target, override }, json) => {
    const { markEnum } = override as MarkingOverride;
    const bare = markEnum && ((part: Spec, build: () => Record<string, unknown>) => markEnum(part, build()));
    Object.assign(json, schemaOf(spec, { side: io, target, bare }));
  };
});

/**
 * An enum, a subset, flags or a cache as a zod schema. It takes aliases and gives the canonical name, and on a route it
 * has the enum's own validation errors, telemetry and OpenAPI component.
 */
export function zodEnum<E extends AnyEnum>(source: E): ZodEnumOf<Infer<E>> {
  const spec = isEnum(source) ? toSpec(source, "zodEnum") : undefined;
  if (!spec || spec.kind === "foreign") {
    reject("zodEnum", source, "an enum, flags or a cache. Add optional(), default() and array() to the zod schema");
  }
  // A spec has no type parameters. This is where its values take on the type of the enum.
  return new EnumSchema({ type: "custom", enumux: spec }) as ZodEnumOf<Infer<E>>;
}
