import {
  CodegenError,
  checkEnums,
  fail,
  formatLock,
  isFile,
  locate,
  lockEnums,
  parseLock,
  readLock,
  renamesOf,
  toLock,
  writeText,
} from "../../codegen/index.ts";
import type { AnyEnum } from "../../schema/index.ts";
import { ENUM_MODULE, loadEnums } from "../modules/enum-module.ts";
import { MUX_FLAG } from "../modules/mux-module.ts";
import { checkClients } from "./check-clients.ts";
import { command } from "./command.ts";

const LOCK_FILE = "enums.lock.json";
const FILE_FLAG = { value: "FILE", help: `the lock file (default: ${LOCK_FILE})` } as const;

const lockTextOf = (file: string) => (isFile(file) ? formatLock(readLock(file)) : undefined);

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
  details: `${ENUM_MODULE}\nCommit the lock file, and run \`enumux check\` in CI.`,
  flags: { file: FILE_FLAG, "accept-breaking": { help: "record breaking changes too; freed ids stay as retired" } },
  examples: ["lock src/enums.ts", "lock src/enums.ts --accept-breaking"],
  async run(module, { file = LOCK_FILE, "accept-breaking": acceptBreaking }) {
    const lock = lockTextOf(file);
    const { enums, next } = await nextLock(module, file, lock, acceptBreaking);
    if (next === lock) return `${file} is up to date.\n`;
    writeText(file, next);
    // Once the rename is locked, `check` can no longer see it.
    const notes = lock ? renameNotes(enums, lock) : "";
    const accepted = lock ? checkEnums(enums, lock) : [];
    return `${accepted.map(({ message }) => `Accepted: ${message}\n`).join("")}Wrote ${file}.\n${notes}`;
  },
});

/** The lock file guards ids and names in code. A rename also reaches what has stored or compiled the old name. */
function renameNotes(enums: readonly AnyEnum[], lock: string): string {
  const renames = renamesOf(parseLock(lock), toLock(enums));
  if (!renames.length) return "";
  return `${renames.join("\n")}
The old name is still read, but from here on the new one is stored and sent. Before you deploy:
  - a database that holds names needs the new one: run \`enumux migrate\`
  - deployed clients may not know it: run \`enumux check --clients\` with their OpenAPI document
The steps are in enumux's docs/changing-an-enum.md.
`;
}

const checkCommand = command({
  operand: "MODULE",
  summary: "Fail if a change would break stored ids, or deployed clients",
  details: `${ENUM_MODULE}
It fails if an id moved or was reused, or a name went with no alias.
Additions pass, and so does a rename that keeps the old name as an alias.
With --clients, MODULE exports a ServeMux, and it fails if a request that the
clients may send is now rejected, or a response no longer fits their document.`,
  flags: {
    file: FILE_FLAG,
    clients: { value: "FILE", help: "compare with the clients' OpenAPI document, not the lock file" },
    "enums-only": { help: "with --clients, compare only the names of enums" },
    format: { value: "FORMAT", help: "with --clients, text (the default) or json" },
    ...MUX_FLAG,
  },
  examples: [
    "check src/enums.ts",
    "check dist/enums.js --file db/enums.lock.json",
    "check src/app.ts --clients deployed/openapi.json",
  ],
  async run(module, { file: given, clients, ...flags }, warn) {
    if (clients !== undefined) {
      if (given !== undefined) fail("invalid_option", "--file and --clients are two checks. Run one at a time.");
      return checkClients(module, clients, flags, warn);
    }
    const [misplaced] = Object.keys(flags);
    if (misplaced) fail("invalid_option", `--${misplaced} needs --clients.`);
    const file = given ?? LOCK_FILE;
    const lock = lockTextOf(file) ?? fail("file_error", "There is no lock file. Make it with `enumux lock`.", { file });
    const { enums, next } = await nextLock(module, file, lock);
    if (next !== lock) warn(locate("Some additions are not locked yet. Run `enumux lock` to guard them.", { file }));
    return `No breaking changes.\n${renameNotes(enums, lock)}`;
  },
});

export const lockCommands = { lock: lockCommand, check: checkCommand };
