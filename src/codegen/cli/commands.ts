import { CodegenError, fail, locate, show } from "../error.ts";
import { exportEnums, FORMAT_NAMES, toFormat } from "../export/formats.ts";
import { isFile, readText, writeText } from "../files.ts";
import { generate } from "../generate.ts";
import { formatLock, parseLock } from "../lock/file.ts";
import { checkEnums, lockEnums } from "../lock/lock.ts";
import { TRANSFORMS, type Transform } from "../naming.ts";
import { ascending } from "../text.ts";
import { type Command, columns, command } from "./command.ts";
import { findEnums, findRoutes, type Route } from "./discover.ts";
import { loadModule } from "./load.ts";
import { deliver, OUTPUT_FLAGS } from "./output.ts";

const LOCK_FILE = "enums.lock.json";
const FILE_FLAG = { value: "FILE", help: `the lock file (default: ${LOCK_FILE})` } as const;
const MODULE = "MODULE is a JavaScript or TypeScript file that exports enums or a registry. It is run.";

const loadEnums = async (module: string) => findEnums(await loadModule(module), module);

function toLabelColumn(text: string): [locale: string, column: string] {
  const [, locale, column] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (locale && column) return [locale, column];
  return fail("invalid_option", `--label-column takes LOCALE=COLUMN, such as de=German, not ${show(text)}.`);
}

const generateCommand = command({
  operand: "FILE",
  summary: "Write typed enums from a CSV, TSV or TypeScript file",
  details: `A table has the columns name, id, aliases, description and label:LOCALE. Only name is needed.
From TypeScript come the exported enums and string unions. The file is parsed, never run.`,
  flags: {
    ...OUTPUT_FLAGS,
    type: { value: "NAME", help: "name the enum of a table or of --fields; else pick one export" },
    encoding: { value: "NAME", help: "for a file that is neither Unicode nor Windows-1252" },
    "name-column": { value: "COLUMN", help: "table: the column of names" },
    "id-column": { value: "COLUMN", help: "table: the column of ids" },
    "label-column": { value: "LOCALE=COLUMN", multiple: true, help: "table: a column of labels; may be repeated" },
    fields: { value: "TYPE", help: "TypeScript: list the fields of this interface, class or type" },
    exclude: { value: "A,B", multiple: true, help: "TypeScript: fields to leave out" },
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
    "generate src/user.ts --fields User --exclude passwordHash",
  ],
  run: (file, values, onWarning) =>
    deliver(file, values, () =>
      generate(file, {
        type: values.type,
        encoding: values.encoding,
        nameColumn: values["name-column"],
        idColumn: values["id-column"],
        labelColumns: values["label-column"] && Object.fromEntries(values["label-column"].map(toLabelColumn)),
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

const exportCommand = command({
  operand: "MODULE",
  summary: "Write a module's enums as SQL, GraphQL, protobuf or JSON Schema",
  details: MODULE,
  flags: { format: { value: "FORMAT", help: FORMAT_NAMES }, ...OUTPUT_FLAGS },
  examples: ["export src/enums.ts --format postgres", "export src/enums.ts --format proto --out enums.proto"],
  run(module, values) {
    const format = toFormat(values.format ?? fail("invalid_option", `export needs --format: ${FORMAT_NAMES}.`));
    return deliver(module, values, async () => exportEnums(await loadEnums(module), format));
  },
});

/** The text of a lock file, parsed here first so that a fault in it is reported with the file's name. */
const readLock = (file: string) => (isFile(file) ? formatLock(parseLock(readText(file), file)) : undefined);

/** Loads the module and works out the next lock file. */
async function nextLock(module: string, file: string, lock: string | undefined, acceptBreaking?: boolean) {
  const enums = await loadEnums(module);
  if (enums.every(({ kind }) => kind === "cache")) {
    fail("invalid_module", "The module exports only caches, and those are not locked.", { file: module });
  }
  try {
    return { enums, next: lockEnums(enums, lock, { acceptBreaking }) };
  } catch (error) {
    if (!(error instanceof CodegenError && error.code === "breaking_change")) throw error;
    const advice = "If stored data and clients are ready for this, run `enumux lock` with --accept-breaking.";
    return fail(error.code, `${error.message}\n${advice}`, { file });
  }
}

const lockCommand = command({
  operand: "MODULE",
  summary: `Record every id and name in ${LOCK_FILE}`,
  details: `${MODULE}\nCommit the lock file, and run \`enumux check\` in CI.`,
  flags: { file: FILE_FLAG, "accept-breaking": { help: "record breaking changes too; freed ids stay as retired" } },
  examples: ["lock src/enums.ts", "lock src/enums.ts --accept-breaking"],
  async run(module, { file = LOCK_FILE, "accept-breaking": acceptBreaking }) {
    const lock = readLock(file);
    const { enums, next } = await nextLock(module, file, lock, acceptBreaking);
    if (next === lock) return `${file} is up to date.\n`;
    writeText(file, next);
    const accepted = lock ? checkEnums(enums, lock) : [];
    return `${accepted.map(({ message }) => `Accepted: ${message}\n`).join("")}Wrote ${file}.\n`;
  },
});

const checkCommand = command({
  operand: "MODULE",
  summary: "Fail if an id moved or was reused, or a name went with no alias",
  details: `${MODULE}\nAdditions pass, and so does a rename that keeps the old name as an alias.`,
  flags: { file: FILE_FLAG },
  examples: ["check src/enums.ts", "check dist/enums.js --file db/enums.lock.json"],
  async run(module, { file = LOCK_FILE }, warn) {
    const lock = readLock(file) ?? fail("file_error", "There is no lock file. Make it with `enumux lock`.", { file });
    const { next } = await nextLock(module, file, lock);
    if (next !== lock) warn(locate("Some additions are not locked yet. Run `enumux lock` to guard them.", { file }));
    return "No breaking changes.\n";
  },
});

function routeTable(routes: readonly Route[]): string {
  const rows = routes.map(({ method, host = "", path }) => [method, host + path] as const);
  return columns(rows.sort((a, b) => ascending(a[1], b[1]) || ascending(a[0], b[0]))) || "No routes.\n";
}

const routesCommand = command({
  operand: "MODULE",
  summary: "Print the route table of an exported mux",
  details: "MODULE is a JavaScript or TypeScript file that exports a ServeMux. It is run.",
  flags: {},
  examples: ["routes src/app.ts"],
  async run(module) {
    const tables = findRoutes(await loadModule(module), module);
    return tables.map(([name, routes]) => (tables.length > 1 ? `${name}:\n` : "") + routeTable(routes)).join("\n");
  },
});

export const COMMANDS: ReadonlyMap<string, Command> = new Map([
  ["generate", generateCommand],
  ["export", exportCommand],
  ["lock", lockCommand],
  ["check", checkCommand],
  ["routes", routesCommand],
]);
