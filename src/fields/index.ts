// Every field has this type, so a user's declaration files have to name it.
export type { Field, Infer } from "../schema/index.ts";
export { boolean } from "./boolean.ts";
export { dateTime } from "./date-time.ts";
export { type FileOptions, file } from "./file.ts";
export { integer, type NumberOptions, number } from "./number.ts";
export { object } from "./object.ts";
export type { FieldOptions } from "./options.ts";
export { record } from "./record.ts";
export { type StringOptions, string } from "./string.ts";
export { variants } from "./variants.ts";
