import type { Reply } from "../http/index.ts";
import type { EnumRegistry, Sendable } from "../schema/index.ts";

/** The enums that a registry's type knows. */
type EnumsOf<Registry> = Registry extends EnumRegistry<infer Enums> ? Enums : never;

/** Under a status with no shape, a handler may return nothing, or text if it has a description. An error is a problem. */
// biome-ignore lint/suspicious/noConfusingVoidType: it is what a handler with no `return` gives.
type Unshaped<Status, Text> = `${Status & (string | number)}` extends `${2 | 3}${string}` ? void | Text : never;

type ValueFor<Status, Given, Enums> = Given extends null | undefined
  ? Unshaped<Status, never>
  : Given extends string
    ? [Extract<Enums, { typeName: Given }>] extends [never]
      ? Unshaped<Status, string>
      : Sendable<Given, Enums>
    : Sendable<Given, Enums>;

/** What a handler may return under each status of a `responses` object. */
export type Replies<Given, Registry> = {
  [Status in keyof Given]-?: Reply<Status, ValueFor<Status, Given[Status], EnumsOf<Registry>>>;
}[keyof Given];
