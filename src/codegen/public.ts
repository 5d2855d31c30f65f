export { CodegenError } from "./error.ts";
export { type ExportFormat, exportEnums } from "./export/formats.ts";
export type { ExportOptions } from "./export/shared.ts";
export type { GenerateOptions } from "./generate/draft/options.ts";
export { generate } from "./generate/generate.ts";
export type { BreakingChange } from "./lock/compare.ts";
export { checkEnums, type LockOptions, lockEnums } from "./lock/lock.ts";
export { type MigrateFormat, type MigrateOptions, migrateEnums } from "./migrate/formats.ts";
