// What the other folders may use. `public.ts` is the part that users get as `enumux/enum`.
export { Field as EnumField, type FieldSpec, MAX_ITEMS, splitItems } from "./field.ts";
export { excerpt, type IssueCode, MAX_ISSUES, show } from "./issue.ts";
export * from "./public.ts";
export type { Registered } from "./registry.ts";
export { fold } from "./table.ts";
