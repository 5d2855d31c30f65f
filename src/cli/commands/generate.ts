import { fail, generate, show, TRANSFORMS, type Transform } from "../../codegen/index.ts";
import { command } from "./command.ts";
import { deliver, OUTPUT_FLAGS } from "./output.ts";

function toLabelColumn(text: string): [locale: string, column: string] {
  const [, locale, column] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (locale && column) return [locale, column];
  return fail("invalid_option", `--label-column takes LOCALE=COLUMN, such as de=German, not ${show(text)}.`);
}

export const generateCommand = command({
  operand: "FILE",
  summary: "Write typed enums from a CSV, TSV or TypeScript file",
  details: `A table has the columns name, id, aliases, description and label:LOCALE. Only name is needed.
From TypeScript come the exported enums and string unions. The file is parsed, never run.`,
  flags: {
    ...OUTPUT_FLAGS,
    type: { value: "NAME", help: "name the enum of a table or of --fields; else pick one export" },
    encoding: { value: "NAME", help: "for a file that is neither Unicode nor Windows-1252" },
    lock: { value: "FILE", help: "take the ids that the source does not state from this lock file" },
    exclude: { value: "A,B", multiple: true, help: "members or fields to leave out" },
    "name-column": { value: "COLUMN", help: "table: the column of names" },
    "id-column": { value: "COLUMN", help: "table: the column of ids" },
    "label-column": { value: "LOCALE=COLUMN", multiple: true, help: "table: a column of labels; may be repeated" },
    "skip-invalid": { help: "table: skip rows with no name or no usable id" },
    fields: { value: "TYPE", help: "TypeScript: list the fields of this interface, class or type" },
    "prefer-live": { help: "TypeScript: of two keys for one value, name the one that is not deprecated" },
    "line-comment": { help: "TypeScript: a trailing // comment is the member's name" },
    transform: { value: "CASE", help: Object.keys(TRANSFORMS).join(", ") },
    "trim-prefix": { value: "TEXT", help: "take this off each name, before --transform" },
    "add-prefix": { value: "TEXT", help: "put this before each name, after --transform" },
    "ignore-case": { help: "the enum accepts names in any case" },
    flags: { help: "write defineFlags: ids are bits" },
  },
  examples: [
    "generate status.csv --out src/status.generated.ts",
    "generate countries.csv --type Country --name-column Code --label-column fr=French",
    "generate src/legacy.ts --transform snake --out src/enums.generated.ts --check",
    "generate src/upstream.ts --lock enums.lock.json --out src/enums.generated.ts",
    "generate src/user.ts --fields User --exclude passwordHash",
  ],
  run: (file, values, onWarning) =>
    deliver(file, values, () =>
      generate(file, {
        type: values.type,
        encoding: values.encoding,
        lock: values.lock,
        nameColumn: values["name-column"],
        idColumn: values["id-column"],
        labelColumns: values["label-column"] && Object.fromEntries(values["label-column"].map(toLabelColumn)),
        skipInvalid: values["skip-invalid"],
        preferLive: values["prefer-live"],
        fields: values.fields,
        exclude: values.exclude?.flatMap((list) => list.split(",").flatMap((key) => key.trim() || [])),
        lineComment: values["line-comment"],
        transform: values.transform as Transform | undefined,
        trimPrefix: values["trim-prefix"],
        addPrefix: values["add-prefix"],
        ignoreCase: values["ignore-case"],
        flags: values.flags,
        onWarning,
      }),
    ),
});
