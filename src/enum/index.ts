// What the other folders may use. `public.ts` picks the part that users get as `enumux/enum`.
export type { Codec } from "./base.ts";
export { EnumCache } from "./cache.ts";
export { type ByKey, defineEnum, type Enum } from "./enum.ts";
export { type Field, type FieldSpec, type Infer, type ListOptions, splitItems } from "./field.ts";
export { defineFlags, type Flags } from "./flags.ts";
export { EnumError, type EnumIssue, excerpt, type IssueCode } from "./issue.ts";
export { MAX_ISSUES, MAX_ITEMS } from "./limits.ts";
export type { Id, Known, Member, MemberOptions } from "./member.ts";
export { type AnyEnum, EnumRegistry, type EnumSnapshot, type Registered } from "./registry.ts";
export { type EnumOptions, fold } from "./table.ts";
