import { EnumError, fail, show } from "../issue.ts";
import type { AnyEnum } from "../members/source.ts";
import type { JsonSchema, JsonSchemaOptions, Standard, StandardResult } from "../standard.ts";
import { type ListOptions, listSpec } from "./list.ts";
import { holds, type OwnSpec, ownEnumOf, type SchemaContext, sourceOf } from "./spec.ts";
import { fromText, splitItems } from "./text.ts";
import { schemaOf } from "./to-json-schema.ts";
import { Walk } from "./walk.ts";

/** The method by which an object tells Node's `console.log` how to show it. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

function resultOf({ issues }: Walk, value: unknown): StandardResult {
  return issues ? { issues } : { value };
}

function validate(spec: OwnSpec, given: unknown): StandardResult | Promise<StandardResult> {
  const walk = new Walk();
  const value = walk.read(spec, given);
  if (walk.pending) return walk.pending.settle().then(() => resultOf(walk, value));
  return resultOf(walk, value);
}

/** The value, or else `undefined` with the issues in `walk`. */
function readNow(spec: OwnSpec, given: unknown, walk: Walk): unknown {
  const value = walk.read(spec, given);
  if (walk.pending) fail('This field holds an async schema. Await its ["~standard"].validate(value).');
  return walk.issues ? undefined : value;
}

function readOrThrow(spec: OwnSpec, given: unknown): unknown {
  const walk = new Walk();
  const value = readNow(spec, given, walk);
  const issue = walk.issues?.[0];
  if (!issue) return value;
  const { path = [], message } = issue;
  if (path.every((key) => typeof key === "number")) throw new EnumError(issue);
  // Within an object, "Expected a string." is of little use without the place. A key may be anyone's text.
  const steps = path.map((key) => (/^\w+$/.test(String(key)) ? key : show(key)));
  throw new EnumError({ ...issue, message: `${steps.join(".")}: ${message}` });
}

/** What to check for a value that may be text from a command line or the environment. */
function loosen(spec: OwnSpec, value: unknown): unknown {
  if (value === "" && (spec.optional || spec.default !== undefined)) return undefined;
  if (value === undefined || value === null) return value;
  if (spec.kind === "list") return splitItems(Array.isArray(value) ? value : [value], spec);
  return typeof value === "string" ? fromText(spec, value) : value;
}

/** Checks a default, and gives the form to keep it in. It is read again on each use. */
function toDefault(spec: OwnSpec, value: unknown): unknown {
  // A cache may be filled, and a lazy shape declared, only after this field is.
  if (holds(spec, (part) => part.kind === "lazy" || ownEnumOf(part)?.kind === "cache")) return value;
  const checked = readOrThrow(spec, sourceOf(spec) ? loosen(spec, value) : value);
  // Another library's schema may transform, and must not be given its own output.
  return holds(spec, ({ kind }) => kind === "foreign") ? value : checked;
}

function toJsonSchema(spec: OwnSpec, side: SchemaContext["side"], options: JsonSchemaOptions): JsonSchema {
  const enumSchema = options.libraryOptions?.enumSchema;
  return schemaOf(spec, {
    side,
    target: options.target,
    bare: (part, build) =>
      (part.kind === "enum" && typeof enumSchema === "function" ? enumSchema(part.source) : undefined) ?? build(),
  });
}

/**
 * A value to check, perhaps optional or a list. Every enum is a field, and every field a Standard Schema.
 * `Output` is what it gives, `Input` what it takes, and `Sent` what a handler may return.
 */
export class Field<Output, Input = Output, Sent = unknown> {
  /** @internal */
  readonly spec: OwnSpec;
  readonly "~standard": Standard<Output, Input>;
  /** For the type checker only. */
  declare readonly "~answer"?: { readonly sent: Sent };
  /** The canonical value, or an `EnumError`. It reads text too: `a,b` as a list, and `""` as absent where that is allowed. */
  readonly parse: (value: unknown) => Output;
  /** Like `parse`, with `undefined` for an invalid value. */
  readonly tryParse: (value: unknown) => Output | undefined;

  /** @internal An enum is the source of its own field, so it gives a function that makes the spec from itself. */
  constructor(given: OwnSpec | ((self: AnyEnum) => OwnSpec)) {
    const spec = typeof given === "function" ? given(this as unknown as AnyEnum) : given;
    this.spec = spec;
    // A spec has no type parameters. These casts are where its values take on the types of the field.
    this["~standard"] = {
      version: 1,
      vendor: "enumux",
      validate: (value) => validate(spec, value),
      jsonSchema: {
        input: (options) => toJsonSchema(spec, "input", options),
        output: (options) => toJsonSchema(spec, "output", options),
      },
    } as Standard<Output, Input>;
    // One member is looked up directly: a hit needs no walk, and a miss no issue.
    const source = spec.kind === "enum" && spec.fallback === undefined ? spec.source : undefined;
    this.parse = (value) => (source?.table.find(value)?.name ?? readOrThrow(spec, loosen(spec, value))) as Output;
    this.tryParse = (value) => {
      if (source && value) return source.table.find(value)?.name as Output | undefined;
      return readNow(spec, loosen(spec, value), new Walk()) as Output | undefined;
    };
  }

  /** The value may be absent. */
  optional(): Field<Output | undefined, Input | undefined, Sent | null | undefined> {
    return new Field({ ...this.spec, optional: true });
  }

  /** The value may be `null`. */
  nullable(): Field<Output | null, Input | null, Sent | null> {
    return new Field({ ...this.spec, nullable: true });
  }

  /** An absent value becomes this one. */
  default(
    value: Readonly<Exclude<Output, undefined>>,
  ): Field<Exclude<Output, undefined>, Input | undefined, Sent | null | undefined> {
    return new Field({ ...this.spec, default: toDefault(this.spec, value) });
  }

  /** A list of this field. */
  list(options?: ListOptions): Field<Output[], Input[], readonly Exclude<Sent, undefined>[]> {
    return new Field(listSpec(this.spec, options, sourceOf(this.spec)));
  }

  /** What `JSON.stringify` writes: for a field, the JSON Schema of what it takes. */
  toJSON(): Record<string, unknown> {
    return toJsonSchema(this.spec, "input", { target: "draft-2020-12" });
  }

  /** @internal */
  [INSPECT](): string {
    return `Field ${JSON.stringify(this)}`;
  }
}
