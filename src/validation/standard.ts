// The part of Standard Schema and Standard JSON Schema (https://standardschema.dev) that is used here.

export type JsonSchema = Record<string, unknown>;

export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type StandardResult =
  { readonly value: unknown; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };

/** An enum, one of its fields, or a schema from zod, Valibot, ArkType and the like. */
export interface StandardSchema {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => StandardResult | Promise<StandardResult>;
    readonly types?: { readonly output: unknown } | undefined;
  };
}

type Convert = (options: { target: string; libraryOptions?: Record<string, unknown> }) => JsonSchema;

/** By vendor, the options that turn a part with no JSON form, such as a date, into "anything" and not into an error. */
const LENIENT: Record<string, Record<string, unknown>> = {
  zod: { unrepresentable: "any" },
  valibot: { errorMode: "ignore" },
  arktype: { fallback: ({ base }: { base: unknown }) => base },
};

export const isSchema = (value: unknown): value is StandardSchema =>
  typeof (value as StandardSchema | undefined)?.["~standard"]?.validate === "function";

/** What a schema takes or gives, as JSON Schema 2020-12, or `undefined` if it cannot say. */
export function jsonSchemaOf(
  schema: StandardSchema,
  side: "input" | "output",
  libraryOptions?: Record<string, unknown>,
): JsonSchema | undefined {
  const standard = schema["~standard"] as { vendor: string; jsonSchema?: Record<typeof side, Convert> };
  try {
    return standard.jsonSchema?.[side]({
      target: "draft-2020-12",
      libraryOptions: { ...LENIENT[standard.vendor], ...libraryOptions },
    });
  } catch {
    return undefined;
  }
}
