import type { Reply } from "../http/index.ts";
import type { EnumRegistry, Infer, Lent, Omissible, Sendable, StandardSchema } from "../schema/index.ts";
import type { Media } from "./media.ts";

/** The enums that a registry's type knows. */
type EnumsOf<Registry> = Registry extends EnumRegistry<infer Enums> ? Enums : never;

/** Under a status with no shape, a handler may return nothing, or text if it has a description. An error is a problem. */
// biome-ignore lint/suspicious/noConfusingVoidType: it is what a handler with no `return` gives.
type Unshaped<Status, Text> = `${Status & (string | number)}` extends `${2 | 3}${string}` ? void | Text : never;

/** An object or a list of ours knows only what its zod parts take. If they give another type, its own output stands in. */
type EncodableField<S extends StandardSchema> = [Infer<S>] extends [Sendable<S>] ? Sendable<S> : Lent<Infer<S>>;

/** What a handler may return for a shape under `encode`: for each zod schema, the value in code. */
type Encodable<S, Enums> = S extends StandardSchema
  ? S extends { readonly _zod: unknown }
    ? Lent<Infer<S>> | (undefined extends Infer<S> ? null : never)
    : S["~standard"]["vendor"] extends "enumux"
      ? S extends { readonly shape: infer Fields }
        ? Encodable<Fields, Enums>
        : EncodableField<S>
      : Sendable<S>
  : S extends string
    ? Sendable<S, Enums>
    : S extends readonly (infer Item)[]
      ? readonly Encodable<Item, Enums>[]
      : Omissible<{ -readonly [Name in keyof S]: Encodable<S[Name], Enums> }>;

type ValueFor<Status, Given, Enums, Encode> = Given extends null | undefined
  ? Unshaped<Status, never>
  : Given extends string
    ? [Extract<Enums, { typeName: Given }>] extends [never]
      ? Unshaped<Status, string>
      : Sendable<Given, Enums>
    : Given extends Media
      ? string
      : Encode extends true
        ? Encodable<Given, Enums>
        : Sendable<Given, Enums>;

/** What a handler may return under each status of a `responses` object. It may always return bytes or a stream. */
export type Replies<Given, Registry, Encode = false> = {
  [Status in keyof Given]-?: Reply<Status, ValueFor<Status, Given[Status], EnumsOf<Registry>, Encode>>;
}[keyof Given];
