import { extname } from "node:path";
import { fail, show } from "../error.ts";
import { isFile } from "../files/files.ts";
import { type Lock, readLock } from "../lock/file.ts";
import { notATransform } from "../naming.ts";
import { Exclusions } from "./draft/exclude.ts";
import type { GenerateOptions } from "./draft/options.ts";
import { emit } from "./emit.ts";
import { readTable } from "./table/read.ts";
import { readTypeScript } from "./typescript/read.ts";

const SOURCES = [
  {
    kind: "a table",
    extensions: [".csv", ".tsv", ".txt"],
    flags: {
      nameColumn: "--name-column",
      idColumn: "--id-column",
      labelColumns: "--label-column",
      skipInvalid: "--skip-invalid",
    },
    read: readTable,
  },
  {
    kind: "TypeScript",
    extensions: [".ts", ".mts", ".cts", ".tsx"],
    flags: { fields: "--fields", lineComment: "--line-comment", preferLive: "--prefer-live" },
    read: readTypeScript,
  },
];

const OPTIONS = [
  ...SOURCES.flatMap(({ flags }) => Object.keys(flags)),
  ...[
    "type",
    "encoding",
    "exclude",
    "lock",
    "transform",
    "trimPrefix",
    "addPrefix",
    "ignoreCase",
    "flags",
    "onWarning",
  ],
];

/** A missing file is an error: treating a misspelt path as an empty lock would move the ids that the lock protects. */
function requireLock(file: string): Lock {
  if (isFile(file)) return readLock(file);
  const advice = "Generate once without --lock, and run `enumux lock` on the result.";
  return fail("file_error", `There is no lock file. ${advice}`, { file });
}

/** Reads a table or a TypeScript file, which is never run, and returns the source of a module that defines its enums. */
export function generate(file: string, options: GenerateOptions = {}): string {
  const unknown = Object.keys(options).find((option) => !OPTIONS.includes(option));
  if (unknown) fail("invalid_option", `${show(unknown)} is not one of ${OPTIONS.join(", ")}.`);
  const source = SOURCES.find(({ extensions }) => extensions.includes(extname(file).toLowerCase()));
  if (!source) {
    const known = SOURCES.flatMap(({ extensions }) => extensions).join(", ");
    fail("invalid_source", `A source ends in one of ${known}. Save a spreadsheet as CSV.`, { file });
  }
  for (const other of SOURCES.filter((other) => other !== source)) {
    for (const [option, flag] of Object.entries(other.flags)) {
      if (options[option as keyof GenerateOptions]) {
        fail("invalid_option", `${flag} is for ${other.kind}, and ${file} is ${source.kind}.`);
      }
    }
  }
  const mistake = options.transform !== undefined && notATransform(options.transform);
  if (mistake) fail("invalid_option", mistake);
  if (options.exclude !== undefined && !Array.isArray(options.exclude)) {
    fail("invalid_option", 'The option "exclude" takes an array of names.');
  }
  const locked = options.lock === undefined ? undefined : requireLock(options.lock);
  try {
    return emit(source.read(file, { ...options, locked, exclusions: new Exclusions(options.exclude) }));
  } catch (error) {
    // The engine ran out of stack, or of room in one string.
    if (!(error instanceof RangeError)) throw error;
    return fail("too_large", "A cell or an expression in the file is too long or too deeply nested.", { file });
  }
}
