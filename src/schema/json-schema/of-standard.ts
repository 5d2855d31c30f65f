import type { JsonSchema, JsonSchemaOptions, Side, StandardSchema } from "../standard.ts";

/** By vendor, the options that turn a part with no JSON form, such as a date, into "anything" and not into an error. */
const LENIENT: Record<string, Record<string, unknown>> = {
  zod: { unrepresentable: "any" },
  valibot: { errorMode: "ignore" },
  arktype: { fallback: ({ base }: { base: unknown }) => base },
};

/** What a schema takes or gives, as JSON Schema, or `undefined` if it cannot say. */
export function jsonSchemaOf(
  schema: StandardSchema,
  side: Side,
  libraryOptions?: Record<string, unknown>,
  target = "draft-2020-12",
): JsonSchema | undefined {
  const standard: { vendor: string; jsonSchema?: Record<typeof side, (options: JsonSchemaOptions) => JsonSchema> } =
    schema["~standard"];
  try {
    return standard.jsonSchema?.[side]({ target, libraryOptions: { ...LENIENT[standard.vendor], ...libraryOptions } });
  } catch {
    return undefined;
  }
}
