import {
  DATABASE_NAMES,
  exportEnums,
  FORMAT_NAMES,
  fail,
  formatLock,
  migrateEnums,
  readLock,
  show,
  toDatabase,
  toFormat,
} from "../../codegen/index.ts";
import { ENUM_MODULE, loadEnums } from "../modules/enum-module.ts";
import { command } from "./command.ts";
import { deliver, OUTPUT_FLAGS } from "./output.ts";

const NAME_FLAG = {
  value: "ENUM=TYPE",
  multiple: true,
  help: "postgres: the enum's type, such as Status=shop.status; may be repeated",
} as const;

function toNames(pairs: readonly string[] | undefined): Record<string, string> | undefined {
  if (!pairs) return undefined;
  const names = new Map<string, string>();
  for (const pair of pairs) {
    const [, typeName, name] = /^([^=]+)=(.+)$/s.exec(pair) ?? [];
    if (!typeName || !name) {
      fail("invalid_option", `--name takes ENUM=TYPE, such as Status=shop.status, not ${show(pair)}.`);
    }
    if (names.has(typeName)) fail("invalid_option", `--name is given twice for ${show(typeName)}.`);
    names.set(typeName, name);
  }
  return Object.fromEntries(names);
}

/** The text of a lock file. It is parsed here, so that an error names the file. */
const lockText = (file: string | undefined) => file && formatLock(readLock(file));

const exportCommand = command({
  operand: "MODULE",
  summary: "Write a module's enums as SQL, GraphQL, protobuf or JSON Schema",
  details: `${ENUM_MODULE}\nThe SQL only creates. For a database that exists, use \`enumux migrate\`.`,
  flags: {
    format: { value: "FORMAT", help: FORMAT_NAMES },
    name: NAME_FLAG,
    lock: { value: "FILE", help: "proto: reserve the ids and names that this lock file has and the module lacks" },
    package: { value: "NAME", help: "proto: the package of the file, such as shop.v1" },
    ...OUTPUT_FLAGS,
  },
  examples: [
    "export src/enums.ts --format postgres",
    "export src/enums.ts --format proto --lock enums.lock.json --package shop.v1 --out enums.proto",
  ],
  run(module, values) {
    const format = toFormat(values.format ?? fail("invalid_option", `export needs --format: ${FORMAT_NAMES}.`));
    const options = { lock: lockText(values.lock), package: values.package, names: toNames(values.name) };
    return deliver(module, values, async () => exportEnums(await loadEnums(module), format, options));
  },
});

const migrateCommand = command({
  operand: "MODULE",
  summary: "Write SQL that brings a database up to a module's enums",
  details: `${ENUM_MODULE}\nThe SQL can run any number of times, is all or nothing, and drops no member.`,
  flags: {
    format: { value: "FORMAT", help: DATABASE_NAMES },
    lock: { value: "FILE", help: "postgres: give a new type the old names in this lock file, for older migrations" },
    name: NAME_FLAG,
    rename: { help: "postgres: rename a stored name that is an alias, which breaks processes that still use it" },
    ...OUTPUT_FLAGS,
  },
  examples: [
    "migrate src/enums.ts --format postgres --lock enums.lock.json",
    "migrate src/enums.ts --format postgres --name Status=shop.status",
    "migrate src/enums.ts --format sqlite --out db/enums.sql",
  ],
  run(module, values) {
    const format = toDatabase(values.format ?? fail("invalid_option", `migrate needs --format: ${DATABASE_NAMES}.`));
    const options = { rename: values.rename, lock: lockText(values.lock), names: toNames(values.name) };
    return deliver(module, values, async () => migrateEnums(await loadEnums(module), format, options));
  },
});

export const exportCommands = { export: exportCommand, migrate: migrateCommand };
