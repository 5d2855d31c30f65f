import { EnumError, show } from "../issue.ts";
import type { AnyEnum, Registered, Registry } from "../members/source.ts";
import { type Infer, isSchema, type StandardSchema } from "../standard.ts";
import { isRecord } from "../values.ts";
import { enumSpec } from "./enum.ts";
import { type ListOptions, listSpec } from "./list.ts";
import { objectSpec } from "./object.ts";
import type { ListSpec, Spec } from "./spec.ts";
import { standardSpec } from "./standard-schema.ts";

/**
 * A JSON value: an enum, a field, another Standard Schema, the type name of an enum in the registry, an object of
 * shapes, or `[shape]` for a list.
 */
export type Shape =
  | StandardSchema
  | string
  | readonly [Shape]
  // What `[shape]` is to the compiler when it stands in a variable.
  | readonly (StandardSchema | { readonly [name: string]: Shape })[]
  | { readonly [name: string]: Shape };

/** The type of value that a shape gives. `E` is the enums that the registry's type knows. */
export type Output<S, E = never> = S extends StandardSchema
  ? Infer<S>
  : S extends string
    ? Registered<E, S, undefined> extends infer Known extends StandardSchema
      ? Infer<Known>
      : string
    : S extends readonly (infer Item)[]
      ? Output<Item, E>[]
      : { -readonly [Name in keyof S]: Output<S[Name], E> };

type InputOf<S extends StandardSchema> =
  NonNullable<S["~standard"]["types"]> extends { readonly input: infer Taken } ? Taken : unknown;

/** The same type with read-only lists allowed, at every depth. A tuple keeps its items as they are. */
export type Lent<T> = T extends readonly (infer Item)[]
  ? Item[] extends T
    ? readonly Lent<Item>[]
    : Readonly<T>
  : T extends Record<string, unknown>
    ? { [Name in keyof T]: Lent<T[Name]> }
    : T;

/** A response is only read, and `null` in it counts as absent. */
type StandardSent<Taken> = Lent<Taken> | (undefined extends Taken ? null : never);

type SentOf<S extends StandardSchema> = S extends { readonly "~answer"?: { readonly sent: infer Sent } }
  ? unknown extends Sent
    ? StandardSent<InputOf<S>>
    : Sent
  : StandardSent<InputOf<S>>;

/** One object type for an intersection. The `& {}` makes the compiler's messages show its properties. */
export type Flat<T> = { [Name in keyof T]: T[Name] } & {};

/** An object type in which a property that may be `undefined` may be left out. One with none costs the checker little. */
export type Omissible<T> = undefined extends T[keyof T]
  ? Flat<
      { [Name in keyof T as undefined extends T[Name] ? never : Name]: T[Name] } & {
        [Name in keyof T as undefined extends T[Name] ? Name : never]?: T[Name];
      }
    >
  : T;

/** The type of value that a shape takes. */
export type Input<S> = S extends StandardSchema
  ? InputOf<S>
  : S extends readonly (infer Item)[]
    ? Input<Item>[]
    : Omissible<{ -readonly [Name in keyof S]: Input<S[Name]> }>;

/** The type of value that a handler may return for a shape. */
export type Sendable<S, E = never> = S extends StandardSchema
  ? SentOf<S>
  : S extends string
    ? Registered<E, S, undefined> extends infer Known extends StandardSchema
      ? SentOf<Known>
      : string
    : S extends readonly (infer Item)[]
      ? readonly Sendable<Item, E>[]
      : Omissible<{ -readonly [Name in keyof S]: Sendable<S[Name], E> }>;

interface ShapeOptions {
  /** Where a type name is looked up. */
  readonly registry?: Registry | undefined;
  /** Makes the error for a mistake. It is an `EnumError` unless given. */
  readonly toError?: (message: string) => Error;
}

/** A spec as enumux 0.1 writes it. A package of shared enums may still bring that version. */
interface EarlySpec extends ListOptions, Pick<Spec, "optional" | "nullable" | "default">, Pick<ListSpec, "canonical"> {
  readonly source: AnyEnum;
  readonly item?: EarlySpec;
}

function fromEarly({ source, item, canonical, min, max, unique, ...modifiers }: EarlySpec): Spec {
  const spec = item ? listSpec(fromEarly(item), { min, max, unique }, source, canonical) : enumSpec(source);
  return { ...spec, ...modifiers };
}

/** Goes by shape, so that a field from a second installed copy of enumux counts. */
function specOf(schema: StandardSchema & { readonly spec?: Spec | EarlySpec }): Spec {
  const spec = schema["~standard"].vendor === "enumux" ? schema.spec : undefined;
  if (!spec) return standardSpec(schema);
  return "kind" in spec ? spec : fromEarly(spec);
}

/** Whether an object is a literal, of this realm or another. */
function isLiteral(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

const USE_LAZY = "For a recursive shape, give the object a name, and refer to it by lazy(() => shape).";

/** The objects of shapes that are being read. A getter in one may call `object()`, so this outlasts a single call. */
const underWay = new Set<object>();

/** What `get` gives, unless it names a constant whose own declaration has not finished. */
export function declared<T>(get: () => T, tooEarly: (why: string) => Error): T {
  try {
    return get();
  } catch (error) {
    throw error instanceof ReferenceError ? tooEarly(error.message) : error;
  }
}

/** A shape with its names looked up and its mistakes ruled out. `where` names it in errors: `query.status`. */
export function toSpec(shape: unknown, where: string, options: ShapeOptions = {}): Spec {
  const { registry, toError = (message) => new EnumError({ code: "invalid_definition", message }) } = options;
  if (isSchema(shape)) return specOf(shape);
  if (typeof shape === "string") {
    if (!registry) throw toError(`${where} names the enum "${shape}", but no registry was given.`);
    if (!registry.has(shape)) throw toError(`${where} names the enum "${shape}", which is not in the registry.`);
    return toSpec(registry.get(shape), where, options);
  }
  if (Array.isArray(shape)) {
    if (shape.length !== 1) {
      throw toError(`${where} is a list of ${shape.length}. Write [shape], or defineEnum() for a choice.`);
    }
    return listSpec(toSpec(shape[0], `${where}[]`, options), { max: Infinity });
  }
  if (!isLiteral(shape)) {
    const given = typeof shape === "function" ? `the function ${shape.name || "(anonymous)"}` : show(shape);
    const advice = typeof shape === "function" ? " If it makes a field, call it." : "";
    throw toError(`${where} is ${given}, not an enum, a Standard Schema, a type name or a shape of those.${advice}`);
  }
  if (Object.hasOwn(shape, "__proto__")) throw toError(`${where} cannot have a field named "__proto__".`);
  if (underWay.has(shape)) throw toError(`${where} holds itself. ${USE_LAZY}`);
  underWay.add(shape);
  try {
    return objectSpec(
      Object.keys(shape).map((name) => {
        const place = `${where}.${name}`;
        const field = declared(
          () => shape[name],
          (why) => toError(`${place} is not declared yet (${why}). ${USE_LAZY}`),
        );
        return { name, spec: toSpec(field, place, options) };
      }),
    );
  } finally {
    underWay.delete(shape);
  }
}
