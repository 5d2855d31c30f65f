// What the command may use. `public.ts` is the part that users get as `enumux/codegen`.

export { clientModule } from "./client/module.ts";
export { type ClientReport, checkContract } from "./client-check/compare.ts";
export type { BreakCode } from "./client-check/findings.ts";
export { CodegenError, fail, locate, type Place, show, showAll, type Warn } from "./error.ts";
export { type ExportFormat, exportEnums, FORMAT_NAMES, toFormat } from "./export/formats.ts";
export type { ExportOptions } from "./export/shared.ts";
export { holds, isFile, isSameFile, readText, writeText } from "./files/files.ts";
export type { GenerateOptions } from "./generate/draft/options.ts";
export { generate } from "./generate/generate.ts";
export { type BreakingChange, renamesOf, toLock } from "./lock/compare.ts";
export { formatLock, parseLock, readLock } from "./lock/file.ts";
export { checkEnums, type LockOptions, listChanges, lockEnums } from "./lock/lock.ts";
export {
  DATABASE_NAMES,
  type MigrateFormat,
  type MigrateOptions,
  migrateEnums,
  toDatabase,
} from "./migrate/formats.ts";
export { TRANSFORMS, type Transform } from "./naming.ts";
export { findPeer, missingPeer } from "./peer.ts";
export { ascending } from "./text.ts";
