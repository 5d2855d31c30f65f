import type { AnyEnum, EnumRegistry, FieldSpec, Infer, Registered } from "../enum/index.ts";
import { type Rule, SetupError, shown } from "../http/index.ts";
import { isSchema, type StandardSchema } from "./standard.ts";

/** One value: an enum, a field of one, any other Standard Schema, or the type name of an enum in the registry. */
type FieldShape = StandardSchema | string;

/** The fields of a path, a query or the headers, or one schema for them all. */
export type TextShape = StandardSchema | { readonly [name: string]: FieldShape };

/** A JSON value: a field, an object of shapes, or `[shape]` for a list. */
export type Shape = FieldShape | readonly [Shape] | { readonly [name: string]: Shape };

/** The type of value that a shape gives. `E` is the enums that the registry's type knows. */
export type Output<S, E> = S extends StandardSchema
  ? Infer<S>
  : S extends string
    ? Registered<E, S, undefined> extends infer Known extends StandardSchema
      ? Infer<Known>
      : string
    : S extends readonly [infer Item]
      ? Output<Item, E>[]
      : { -readonly [Name in keyof S]: Output<S[Name], E> };

/** Every field is checked as a Standard Schema. `spec` is there for an enum's own, to tell of its members. */
export interface Leaf {
  readonly kind: "leaf";
  readonly schema: StandardSchema;
  readonly standard: StandardSchema["~standard"];
  readonly spec: FieldSpec | undefined;
}

/** A shape with its names looked up and its mistakes ruled out. */
export type Node =
  | Leaf
  | { readonly kind: "object"; readonly fields: readonly { readonly name: string; readonly node: Node }[] }
  | { readonly kind: "list"; readonly item: Node };

export type Registry = Pick<EnumRegistry<AnyEnum>, "get" | "has">;

export const REGISTRY: Rule = ["an EnumRegistry", (value) => typeof (value as Registry | null)?.has === "function"];

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** `where` names the shape in errors: `query.status`. */
export function toNode(shape: unknown, where: string, registry?: Registry): Node {
  const refuse = (why: string) => new SetupError("invalid_field", `${where} ${why}.`);
  if (typeof shape === "string") {
    if (!registry) throw refuse(`names the enum "${shape}", but no registry was given`);
    if (!registry.has(shape)) throw refuse(`names the enum "${shape}", which is not in the registry`);
    return toNode(registry.get(shape), where);
  }
  if (isSchema(shape)) {
    const standard = shape["~standard"];
    const spec = standard.vendor === "enumux" ? (shape as { spec?: FieldSpec }).spec : undefined;
    return { kind: "leaf", schema: shape, standard, spec };
  }
  if (Array.isArray(shape)) {
    if (shape.length !== 1) throw refuse(`is a list of ${shape.length}. Write [shape], or defineEnum() for a choice`);
    return { kind: "list", item: toNode(shape[0], `${where}[]`, registry) };
  }
  if (typeof shape !== "object" || !shape || ![Object.prototype, null].includes(Object.getPrototypeOf(shape))) {
    throw refuse(`is ${shown(shape)}, not an enum, a Standard Schema, a type name or a shape of those`);
  }
  if (Object.hasOwn(shape, "__proto__")) throw refuse('cannot have a field named "__proto__"');
  const fields = Object.entries(shape).map(([name, field]) => ({
    name,
    node: toNode(field, `${where}.${name}`, registry),
  }));
  return { kind: "object", fields };
}
