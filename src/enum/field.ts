import { EnumError, type EnumIssue, excerpt, type Result, reject, show } from "./issue.ts";
import { MAX_ISSUES, MAX_ITEMS } from "./limits.ts";
import type { AnyEnum } from "./registry.ts";

/** Limits on a list field. */
export interface ListOptions {
  readonly min?: number;
  /** 1,000 unless given. */
  readonly max?: number;
  /** Refuse a member that is given twice. */
  readonly unique?: boolean;
}

/** The type of value that an enum, a field or any Standard Schema gives. */
export type Infer<S extends { readonly "~standard": { readonly types?: { readonly output: unknown } | undefined } }> =
  NonNullable<S["~standard"]["types"]>["output"];

type JsonSchema = Record<string, unknown>;

type JsonSchemaOptions = {
  readonly target: string;
  /** `enumSchema(source)` may give the schema of an enum's names, such as a `$ref`. */
  readonly libraryOptions?: Record<string, unknown> | undefined;
};

/** The Standard Schema and Standard JSON Schema properties, version 1. */
type Standard<Output, Input> = {
  readonly version: 1;
  readonly vendor: "enumux";
  readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  // `Result`, spelt out so that a user's declaration file can name it.
  readonly validate: (
    value: unknown,
  ) => { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly EnumIssue[] };
  readonly jsonSchema: Record<"input" | "output", (options: JsonSchemaOptions) => JsonSchema>;
};

/** All that tells one field from another. */
export interface FieldSpec extends ListOptions {
  readonly source: AnyEnum;
  /** What a list holds. Without it the field is one member. */
  readonly item?: FieldSpec;
  /** Set on flags: a list whose names are brought to canonical form. */
  readonly canonical?: (names: string[]) => string[];
  readonly optional?: boolean;
  readonly nullable?: boolean;
  readonly default?: unknown;
}

function check(spec: FieldSpec, given: unknown): Result<unknown> {
  const value = given === undefined ? spec.default : given;
  if (value === undefined ? spec.optional : value === null && spec.nullable) return { value };
  return spec.item && value !== undefined ? checkList(spec, value) : spec.source.table.check(value);
}

function checkList(spec: FieldSpec, value: unknown): Result<unknown> {
  const { source, item, min = 0, max = MAX_ITEMS } = spec;
  const refuse = (code: EnumIssue["code"], got: string, expected = "") => ({
    issues: [
      { code, received: excerpt(value), message: `Expected a list of ${expected}${source.typeName}, got ${got}.` },
    ],
  });
  if (!Array.isArray(value)) return refuse("invalid_type", show(value));
  if (value.length < min) return refuse("too_few", `${value.length}`, `at least ${min} `);
  if (value.length > max) return refuse("too_many", `${value.length}`, `at most ${max} `);

  const items: unknown[] = [];
  const issues: EnumIssue[] = [];
  const seen = spec.unique ? new Set() : undefined;
  for (let i = 0; i < value.length && issues.length < MAX_ISSUES; i++) {
    const result = check(item as FieldSpec, value[i]);
    if (result.issues) {
      for (const issue of result.issues) issues.push({ ...issue, path: [i, ...(issue.path ?? [])] });
    } else if (seen?.has(`${result.value}`)) {
      issues.push({
        code: "repeated",
        received: excerpt(value[i]),
        message: `${show(result.value)} is repeated.`,
        path: [i],
      });
    } else {
      items.push(result.value);
      seen?.add(`${result.value}`);
    }
  }
  return issues.length ? { issues } : { value: spec.canonical?.(items as string[]) ?? items };
}

/** Splits text such as `a, b` into list items. A name that itself holds a separator stays whole. */
export function splitItems(values: readonly unknown[], spec?: FieldSpec): unknown[] {
  const items: unknown[] = [];
  for (const value of values) {
    if (typeof value !== "string" || spec?.source.table.find(value)) items.push(value);
    else for (const part of value.split(spec?.canonical ? /[,|]/ : ",")) if (part.trim()) items.push(part.trim());
  }
  return items;
}

function toJsonSchema(spec: FieldSpec, options: JsonSchemaOptions): JsonSchema {
  const { source, item, min, max = MAX_ITEMS, unique } = spec;
  const enumSchema = options.libraryOptions?.enumSchema as ((source: AnyEnum) => JsonSchema) | undefined;
  // JSON Schema has no empty `enum`, and a cache starts empty.
  let schema: JsonSchema = item
    ? {
        type: "array",
        items: toJsonSchema(item, options),
        ...(min && { minItems: min }),
        ...(max < Infinity && { maxItems: max }),
        ...(unique && { uniqueItems: true }),
      }
    : (enumSchema?.(source) ?? {
        type: "string",
        ...(source.names.length ? { enum: [...source.names] } : { not: {} }),
      });
  if (spec.nullable) {
    schema = {
      anyOf: [
        schema,
        options.target === "openapi-3.0" ? { type: "string", nullable: true, enum: [null] } : { type: "null" },
      ],
    };
  }
  return spec.default === undefined ? schema : { ...schema, default: spec.default };
}

function unwrap(result: Result<unknown>): unknown {
  if (result.issues) throw new EnumError(result.issues[0] as EnumIssue);
  return result.value;
}

/** `check` for a value that may be text from a command line or the environment. */
function checkText(spec: FieldSpec, value: unknown): Result<unknown> {
  if (value === "" && (spec.optional || spec.default !== undefined)) return check(spec, undefined);
  return check(spec, spec.item && value != null ? splitItems(Array.isArray(value) ? value : [value], spec) : value);
}

const derive = <Output, Input>(spec: FieldSpec) => new Field<Output, Input>(() => spec);

/** A value to check: one member or a list of them, perhaps optional. Every enum is a field, and every field a Standard Schema. */
export class Field<Output, Input = Output> {
  /** @internal */
  declare readonly spec: FieldSpec;
  declare readonly "~standard": Standard<Output, Input>;
  /** The canonical value, or an `EnumError`. It reads text too: `a,b` as a list, and `""` as absent where that is allowed. */
  declare readonly parse: (value: unknown) => Output;
  /** Like `parse`, with `undefined` for a refusal. */
  declare readonly tryParse: (value: unknown) => Output | undefined;

  /** @internal An enum is the source of its own field, so the spec is made from `this`. */
  constructor(specOf: (self: AnyEnum) => FieldSpec) {
    const spec = specOf(this as unknown as AnyEnum);
    const { source, item } = spec;
    const convert = (options: JsonSchemaOptions) => toJsonSchema(spec, options);
    this.spec = spec;
    this["~standard"] = {
      version: 1,
      vendor: "enumux",
      validate: (value) => check(spec, value) as Result<Output>,
      jsonSchema: { input: convert, output: convert },
    };
    // One member is looked up directly: a hit needs no result object, and a miss no issue. Absence takes the long way.
    this.tryParse = (value) =>
      (item || !value
        ? (checkText(spec, value) as { value?: unknown }).value
        : source.table.find(value)?.name) as Output;
    this.parse = (value) => ((!item && source.table.find(value)?.name) || unwrap(checkText(spec, value))) as Output;
  }

  /** The value may be absent. */
  optional(): Field<Output | undefined, Input | undefined> {
    return derive({ ...this.spec, optional: true });
  }

  /** The value may be `null`. */
  nullable(): Field<Output | null, Input | null> {
    return derive({ ...this.spec, nullable: true });
  }

  /** An absent value becomes this one. */
  default(value: Readonly<Exclude<Output, undefined>>): Field<Exclude<Output, undefined>, Input | undefined> {
    // A cache may be filled after its fields are declared, so its default is checked on each use only.
    return derive({ ...this.spec, default: this.spec.source.kind === "cache" ? value : this.parse(value) });
  }

  /** A list of this field. */
  list({ min = 0, max = Math.max(min, MAX_ITEMS), unique }: ListOptions = {}): Field<Output[], Input[]> {
    if (!(min >= 0 && min <= max)) reject("list", min, `a min from 0 to ${max}`);
    return derive({ source: this.spec.source, item: this.spec, min, max, unique });
  }
}
