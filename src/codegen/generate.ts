import { extname } from "node:path";
import { settle } from "./draft.ts";
import { emit } from "./emit.ts";
import { fail, show } from "./error.ts";
import { notATransform } from "./naming.ts";
import type { GenerateOptions } from "./options.ts";
import { readTable } from "./table/read.ts";
import { readTypeScript } from "./typescript/read.ts";

const SOURCES = [
  {
    kind: "a table",
    extensions: [".csv", ".tsv", ".txt"],
    flags: { nameColumn: "--name-column", idColumn: "--id-column", labelColumns: "--label-column" },
    read: readTable,
  },
  {
    kind: "TypeScript",
    extensions: [".ts", ".mts", ".cts", ".tsx"],
    flags: { fields: "--fields", exclude: "--exclude", lineComment: "--line-comment" },
    read: readTypeScript,
  },
];

const OPTIONS = [
  ...SOURCES.flatMap(({ flags }) => Object.keys(flags)),
  ...["type", "encoding", "transform", "trimPrefix", "addPrefix", "ignoreCase", "flags", "onWarning"],
];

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
  try {
    return emit(source.read(file, options).map(settle));
  } catch (error) {
    // The engine ran out of stack, or of room in one string.
    if (!(error instanceof RangeError)) throw error;
    return fail("too_large", "A cell or an expression in the file is too long or too deeply nested.", { file });
  }
}
