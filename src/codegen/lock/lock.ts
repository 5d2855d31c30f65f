import type { AnyEnum } from "../../schema/index.ts";
import { fail } from "../error.ts";
import { type BreakingChange, breakingChanges, merge, toLock } from "./compare.ts";
import { formatLock, parseLock } from "./file.ts";

const MAX_LISTED = 50;

/** The options of `lockEnums`. */
export interface LockOptions {
  /** Record breaking changes instead of throwing. Ids that fall free are kept as retired. */
  readonly acceptBreaking?: boolean | undefined;
}

/** Breaking changes as one message: their number, and the first of them line by line. */
export function listChanges(changes: readonly string[]): string {
  const lines = changes.slice(0, MAX_LISTED).map((change) => `  ${change}`);
  if (changes.length > MAX_LISTED) lines.push(`  and ${changes.length - MAX_LISTED} more`);
  return `${changes.length} breaking change${changes.length > 1 ? "s" : ""}:\n${lines.join("\n")}`;
}

/** Compares enums, or a registry of them, with the text of a lock file. Additions are not breaking. */
export function checkEnums(enums: Iterable<AnyEnum>, lock: string): BreakingChange[] {
  return breakingChanges(parseLock(lock), toLock(enums));
}

/** The text of the lock file for these enums, given that of the present one, if any. Throws on a breaking change. */
export function lockEnums(enums: Iterable<AnyEnum>, lock?: string, options: LockOptions = {}): string {
  const before = lock === undefined ? new Map() : parseLock(lock);
  const now = toLock(enums);
  const changes = options.acceptBreaking ? [] : breakingChanges(before, now);
  if (changes.length) fail("breaking_change", listChanges(changes.map(({ message }) => message)));
  return formatLock(merge(before, now));
}
