import {
  BOOLEAN,
  EnumError,
  Field,
  type Flat,
  fail,
  type Input,
  isSchema,
  type ObjectSpec,
  type Output,
  objectSpec,
  type Sendable,
  type StandardSchema,
  toSpec,
  unknownKey,
} from "../schema/index.ts";
import { checkFieldOptions, NAME, type NamedOptions } from "./options.ts";

/** An enum, a field, another Standard Schema, an object of shapes, or `[shape]` for a list. */
export type FieldShape = StandardSchema | readonly FieldShape[] | Fields;

/** Shapes by name. */
export type Fields = { readonly [name: string]: FieldShape };

export interface ObjectOptions extends NamedOptions {
  /** Makes an undeclared key in a request a validation error. Otherwise it is dropped. */
  readonly strict?: boolean | undefined;
}

/** The field that `partial()` makes of a shape. */
type Omitted<S> = Field<Output<S> | undefined, Input<S> | undefined, Sendable<S> | null | undefined>;

/** In `S`, an optional property stands for a field that `partial()` has made optional. */
type ShapeOf<S> = {
  readonly [Name in keyof S]-?: undefined extends S[Name] ? Omitted<NonNullable<S[Name]>> : S[Name];
};

/** The spec of fields by name, which is all that `where` takes. */
export function toObjectSpec(shape: unknown, where: string): ObjectSpec {
  const spec = toSpec(shape, where);
  if (spec.kind !== "object" || spec.optional || spec.nullable || spec.default !== undefined) {
    fail(`${where} takes fields by name, such as { id: integer() }. Any other shape can be one of those fields.`);
  }
  return spec;
}

/** The same shape, but an absent value stays absent. */
function omissible(shape: unknown): unknown {
  const spec = { ...toSpec(shape, "partial"), optional: true, default: undefined };
  if (spec.kind !== "foreign") return new Field(spec);
  const standard = spec.foreign["~standard"];
  const validate = (value: unknown) => (value === undefined ? { value } : standard.validate(value));
  return { "~standard": { ...standard, vendor: "enumux", validate }, spec };
}

/** The shapes that an object was declared with. A field of an earlier release has only their specs. */
function shapesOf(given: unknown, { fields }: ObjectSpec): Record<string, unknown> {
  if (!isSchema(given)) return { ...Object(given) };
  return (
    Reflect.get(given, "shape") ??
    Object.fromEntries(fields.map(({ name, spec }) => [name, spec.kind === "foreign" ? spec.foreign : new Field(spec)]))
  );
}

/** What `object()` makes. An object that is derived from it is as strict, and has no name and no description. */
export class ObjectField<S> extends Field<Output<S>, Input<S>, Sendable<S>> {
  /** Its fields, by name. */
  readonly shape: ShapeOf<S>;
  /** @internal */
  declare readonly spec: ObjectSpec;

  /** @internal */
  constructor(given: unknown, { name, description, strict }: ObjectOptions) {
    const spec = toObjectSpec(given, "object");
    super(objectSpec(spec.fields, { name, description, strict: strict ?? spec.strict }));
    // `S` is the type of these shapes, which each caller's signature states.
    this.shape = Object.freeze(shapesOf(given, spec)) as ShapeOf<S>;
  }

  #derive<Derived>(entries: [string, unknown][]): ObjectField<Derived> {
    return new ObjectField(Object.fromEntries(entries), { strict: this.spec.strict });
  }

  #subset<Derived>(method: "pick" | "omit", names: readonly string[]): ObjectField<Derived> {
    const known = Object.keys(this.shape);
    for (const name of names) {
      if (known.includes(name)) continue;
      const issue = unknownKey(known, `${name}`);
      throw new EnumError({ ...issue, code: "invalid_definition", message: `${method}: ${issue.message}` });
    }
    return this.#derive(Object.entries(this.shape).filter(([name]) => names.includes(name) === (method === "pick")));
  }

  /** An object with only these fields. */
  pick<Name extends keyof S & string>(...names: Name[]): ObjectField<Flat<Pick<S, Name>>> {
    return this.#subset("pick", names);
  }

  /** An object with all but these fields. */
  omit<Name extends keyof S & string>(...names: Name[]): ObjectField<Flat<Omit<S, Name>>> {
    return this.#subset("omit", names);
  }

  /** An object with more fields. One that has the name of a present field replaces it. */
  extend<const More extends Fields>(shape: More | ObjectField<More>): ObjectField<Flat<Omit<S, keyof More> & More>> {
    const more = shapesOf(shape, toObjectSpec(shape, "extend"));
    return this.#derive([...Object.entries(this.shape), ...Object.entries(more)]);
  }

  /** For a PATCH: each top-level field is optional and has no default, so the value holds only what was sent. */
  partial(): ObjectField<{ [Name in keyof S]?: S[Name] }> {
    return this.#derive(Object.entries(this.shape).map(([name, shape]) => [name, omissible(shape)]));
  }
}

/**
 * An object with these fields, which can be made optional, nullable or a list. Any other key is dropped.
 * Given another object, it has that one's fields: `object(Ticket.partial(), { name: "TicketPatch" })`.
 */
export function object<const S extends Fields>(shape: S | ObjectField<S>, options: ObjectOptions = {}): ObjectField<S> {
  checkFieldOptions("object", options, { name: NAME, strict: BOOLEAN });
  return new ObjectField(shape, options);
}
