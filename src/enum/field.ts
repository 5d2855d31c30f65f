import { EnumError, type EnumIssue, excerpt, fail, MAX_ISSUES, type Result, show } from "./issue.ts";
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

interface JsonSchemaOptions {
  readonly target: string;
  /** `enumSchema(source)` may give the schema of an enum's names, such as a `$ref`. */
  readonly libraryOptions?: Record<string, unknown> | undefined;
}

/** The Standard Schema and Standard JSON Schema properties, version 1. */
interface Standard<Output, Input> {
  readonly version: 1;
  readonly vendor: "enumux";
  readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  readonly validate: (value: unknown) => Result<Output>;
  readonly jsonSchema: Record<"input" | "output", (options: JsonSchemaOptions) => JsonSchema>;
}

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

export const MAX_ITEMS = 1000;

function check(spec: FieldSpec, given: unknown): Result<unknown> {
  const value = given === undefined ? spec.default : given;
  if (value === undefined ? spec.optional : value === null && spec.nullable) return { value };
  const { source, item } = spec;
  if (!item || value === undefined) return source.table.check(value);

  const { min = 0, max = Math.max(min, MAX_ITEMS) } = spec;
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
    const result = check(item, value[i]);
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
  return values.flatMap((value) =>
    typeof value !== "string" || spec?.source.table.find(value)
      ? [value]
      : value.split(spec?.canonical ? /[,|]/ : ",").flatMap((part) => part.trim() || []),
  );
}

function toJsonSchema(spec: FieldSpec, options: JsonSchemaOptions): JsonSchema {
  const { source, item, min, unique } = spec;
  const enumSchema = options.libraryOptions?.enumSchema as ((source: AnyEnum) => JsonSchema) | undefined;
  // JSON Schema has no empty `enum`, and a cache starts empty.
  let schema: JsonSchema = item
    ? {
        type: "array",
        items: toJsonSchema(item, options),
        ...(min && { minItems: min }),
        maxItems: spec.max ?? Math.max(min ?? 0, MAX_ITEMS),
        ...(unique && { uniqueItems: true }),
      }
    : (enumSchema?.(source) ?? {
        type: "string",
        ...(source.names.length ? { enum: [...source.names] } : { not: {} }),
      });
  if (spec.nullable) {
    schema = {
      anyOf: [schema, options.target === "openapi-3.0" ? { nullable: true, enum: [null] } : { type: "null" }],
    };
  }
  return spec.default === undefined ? schema : { ...schema, default: spec.default };
}

/** A value to check: one member or a list of them, perhaps optional. Every enum is a field, and every field a Standard Schema. */
export class Field<Output, Input = Output> {
  readonly #spec: FieldSpec;
  readonly "~standard": Standard<Output, Input>;

  /** @internal */
  constructor(spec: (self: AnyEnum) => FieldSpec) {
    const own = spec(this as unknown as AnyEnum);
    const convert = (options: JsonSchemaOptions) => toJsonSchema(own, options);
    this.#spec = own;
    this["~standard"] = {
      version: 1,
      vendor: "enumux",
      validate: (value) => check(own, value) as Result<Output>,
      jsonSchema: { input: convert, output: convert },
    };
  }

  /** @internal */
  get spec(): FieldSpec {
    return this.#spec;
  }

  #read(value: unknown): Result<unknown> {
    const spec = this.#spec;
    if (value === "" && (spec.optional || spec.default !== undefined)) return check(spec, undefined);
    return check(spec, spec.item && value != null ? splitItems([value].flat(), spec) : value);
  }

  /** The canonical value, or an `EnumError`. It reads text too: `a,b` as a list, and `""` as absent where that is allowed. */
  readonly parse = (value: unknown): Output => {
    const result = this.#read(value);
    if (result.issues) throw new EnumError(result.issues[0] as EnumIssue);
    return result.value as Output;
  };

  /** Like `parse`, with `undefined` for a refusal. */
  readonly tryParse = (value: unknown): Output | undefined => (this.#read(value) as { value?: Output }).value;

  #with<O, I>(change: Partial<FieldSpec>): Field<O, I> {
    return new Field(() => ({ ...this.#spec, ...change }));
  }

  /** The value may be absent. */
  optional(): Field<Output | undefined, Input | undefined> {
    return this.#with({ optional: true });
  }

  /** The value may be `null`. */
  nullable(): Field<Output | null, Input | null> {
    return this.#with({ nullable: true });
  }

  /** An absent value becomes this one. */
  default(value: Readonly<Exclude<Output, undefined>>): Field<Exclude<Output, undefined>, Input | undefined> {
    // A cache may be filled after its fields are declared, so its default is checked on each use only.
    return this.#with({ default: this.#spec.source.kind === "cache" ? value : this.parse(value) });
  }

  /** A list of this field. */
  list(options: ListOptions = {}): Field<Output[], Input[]> {
    const { min = 0, max, unique } = options;
    if (!(min >= 0 && min <= (max ?? min))) fail("invalid_definition", `No list has from ${min} to ${max} items.`);
    return new Field(() => ({ source: this.#spec.source, item: this.#spec, min, max, unique }));
  }
}
