// Every field has this type, so a user's declaration files have to name it.
export type { Field, Infer } from "../schema/index.ts";
export { type BigintOptions, bigint } from "./bigint.ts";
export { boolean } from "./boolean.ts";
export { dateTime } from "./date-time.ts";
export { type FileOptions, file } from "./file.ts";
export { lazy } from "./lazy.ts";
export { integer, type NumberOptions, number } from "./number.ts";
export { type ObjectField, type ObjectOptions, object } from "./object.ts";
export type { FieldOptions, NamedOptions } from "./options.ts";
export { record } from "./record.ts";
export { type StringOptions, string } from "./string.ts";
export { variants } from "./variants.ts";
