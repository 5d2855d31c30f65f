// The part of Standard Schema and Standard JSON Schema (https://standardschema.dev) that is used here.

import type { EnumIssue } from "./issue.ts";

export type JsonSchema = Record<string, unknown>;

/** What a schema takes, or what it gives. */
export type Side = "input" | "output";

export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type StandardResult =
  { readonly value: unknown; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };

/** An enum, a field, or a schema from zod, Valibot, ArkType and the like. */
export interface StandardSchema {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => StandardResult | Promise<StandardResult>;
    readonly types?: { readonly output: unknown } | undefined;
  };
}

/** The type of value that an enum, a field or any Standard Schema gives. */
export type Infer<S extends { readonly "~standard": { readonly types?: { readonly output: unknown } | undefined } }> =
  NonNullable<S["~standard"]["types"]>["output"];

/** The `~standard` property of an enum or a field. Its parts are spelt out, so that a user's declaration file can name them. */
export type Standard<Output, Input> = {
  readonly version: 1;
  readonly vendor: "enumux";
  readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  readonly validate: (
    value: unknown,
  ) => { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly EnumIssue[] };
  /** `libraryOptions.enumSchema(source)` may give the schema of an enum's names, such as a `$ref`. */
  readonly jsonSchema: Record<
    "input" | "output",
    (options: {
      readonly target: string;
      readonly libraryOptions?: Record<string, unknown> | undefined;
    }) => Record<string, unknown>
  >;
};

export type JsonSchemaOptions = Parameters<Standard<unknown, unknown>["jsonSchema"]["input"]>[0];

export function isSchema(value: unknown): value is StandardSchema {
  return typeof (value as Partial<StandardSchema> | undefined)?.["~standard"]?.validate === "function";
}

/** The keys that lead to an issue's value. A library may give each bare, or inside an object. */
export const keysOf = ({ path }: StandardIssue): PropertyKey[] =>
  Array.from(path ?? [], (step) => (typeof step === "object" ? step.key : step));

export function isPromise(result: StandardResult | PromiseLike<StandardResult>): result is PromiseLike<StandardResult> {
  return "then" in result && typeof result.then === "function";
}
