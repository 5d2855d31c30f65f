// `EnumId`, `KnownMember` and `NamesByKey` show in inferred types, which a user's declaration files have to name.
export type { Codec } from "./base.ts";
export { EnumCache } from "./cache.ts";
export { type ByKey as NamesByKey, defineEnum, type Enum } from "./enum.ts";
export type { Field, Infer, ListOptions } from "./field.ts";
export { defineFlags, type Flags } from "./flags.ts";
export { EnumError, type EnumIssue } from "./issue.ts";
export type { Id as EnumId, Known as KnownMember, Member, MemberOptions } from "./member.ts";
export { type AnyEnum, EnumRegistry, type EnumSnapshot } from "./registry.ts";
export type { EnumOptions } from "./table.ts";
