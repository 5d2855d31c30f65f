import {
  DATABASE_NAMES,
  exportEnums,
  FORMAT_NAMES,
  fail,
  formatLock,
  migrateEnums,
  readLock,
  toDatabase,
  toFormat,
} from "../../codegen/index.ts";
import { ENUM_MODULE, loadEnums } from "../modules/enum-module.ts";
import { command } from "./command.ts";
import { deliver, OUTPUT_FLAGS } from "./output.ts";

const exportCommand = command({
  operand: "MODULE",
  summary: "Write a module's enums as SQL, GraphQL, protobuf or JSON Schema",
  details: `${ENUM_MODULE}\nThe SQL only creates. For a database that exists, use \`enumux migrate\`.`,
  flags: {
    format: { value: "FORMAT", help: FORMAT_NAMES },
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
    const options = { lock: values.lock && formatLock(readLock(values.lock)), package: values.package };
    return deliver(module, values, async () => exportEnums(await loadEnums(module), format, options));
  },
});

const migrateCommand = command({
  operand: "MODULE",
  summary: "Write SQL that brings a database up to a module's enums",
  details: `${ENUM_MODULE}\nThe SQL can run any number of times, is all or nothing, and drops no member.`,
  flags: {
    format: { value: "FORMAT", help: DATABASE_NAMES },
    rename: { help: "postgres: rename a stored name that is an alias, which breaks processes that still use it" },
    ...OUTPUT_FLAGS,
  },
  examples: ["migrate src/enums.ts --format postgres", "migrate src/enums.ts --format sqlite --out db/enums.sql"],
  run(module, values) {
    const format = toDatabase(values.format ?? fail("invalid_option", `migrate needs --format: ${DATABASE_NAMES}.`));
    return deliver(module, values, async () =>
      migrateEnums(await loadEnums(module), format, { rename: values.rename }),
    );
  },
});

export const exportCommands = { export: exportCommand, migrate: migrateCommand };
