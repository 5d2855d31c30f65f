export type { Codec } from "./base.ts";
export { EnumCache } from "./cache.ts";
export { defineEnum, type Enum } from "./enum.ts";
export type { Field, Infer, ListOptions } from "./field.ts";
export { defineFlags, type Flags } from "./flags.ts";
export { EnumError, type EnumIssue } from "./issue.ts";
export type { Member, MemberOptions } from "./member.ts";
export { type AnyEnum, EnumRegistry, type EnumSnapshot } from "./registry.ts";
export type { EnumOptions } from "./table.ts";
