import { chmodSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { withoutMark } from "../../encoding/index.ts";
import { fail } from "../error.ts";
import { type DecodeOptions, decode } from "./decode.ts";

const MAX_MEBIBYTES = 32;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a part of its path is not a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

/** Runs a file operation, and turns the system's error into one for people. */
function attempt<T>(verb: string, file: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    return fail("file_error", `Cannot ${verb} it: ${CAUSES[code] ?? message}.`, { file });
  }
}

const statOf = (file: string) => attempt("read", file, () => statSync(file, { throwIfNoEntry: false }));

export const isFile = (file: string) => statOf(file)?.isFile() ?? false;

/** Whether two paths lead to one file, through links too. */
export function isSameFile(a: string, b: string): boolean {
  return isFile(a) && isFile(b) && realpathSync.native(a) === realpathSync.native(b);
}

export function readText(file: string, options: DecodeOptions = {}): string {
  const bytes = attempt("read", file, () => readFileSync(file));
  return decode(bytes, file, options);
}

/** Reads a file that enums are generated from, unless it is past the size limit. */
export function readSource(file: string, options: DecodeOptions): string {
  if ((statOf(file)?.size ?? 0) > MAX_MEBIBYTES * 2 ** 20) {
    fail("too_large", `The file is over ${MAX_MEBIBYTES} MiB. Load a table of this size into an EnumCache.`, { file });
  }
  return readText(file, options);
}

/** Whether a file holds this text, whatever a checkout or an editor did to its line ends and byte-order mark. */
export function holds(file: string, text: string): boolean {
  const present = isFile(file) ? attempt("read", file, () => readFileSync(file, "utf8")) : undefined;
  return present !== undefined && withoutMark(present).replaceAll("\r\n", "\n") === text;
}

/** Replaces a file whole or not at all. One that is already right is left alone, so that no watcher wakes. */
export function writeText(file: string, text: string): void {
  if (holds(file, text)) return;
  const present = statOf(file);
  attempt("write", file, () => {
    // A rename would put a plain file in the place of a pipe or a device.
    if (present && !present.isFile()) return writeFileSync(file, text);
    const target = present ? realpathSync(file) : file;
    const temporary = `${target}.${process.pid}.tmp`;
    mkdirSync(dirname(target), { recursive: true });
    try {
      writeFileSync(temporary, text);
      if (present) chmodSync(temporary, present.mode);
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
