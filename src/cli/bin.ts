#!/usr/bin/env node
import { CodegenError } from "../codegen/index.ts";
import { FailedCheck } from "./commands/command.ts";
import { helpCall, main } from "./main.ts";

const args = process.argv.slice(2);
const { stdout, stderr } = process;
const writeOut = stdout.write.bind(stdout);
const writeError = stderr.write.bind(stderr);
let finished = false;

/** Exits once all is written, because a user's module may hold a server or a timer open. */
function finish(status: number, output: string, message = ""): void {
  if (finished) return;
  finished = true;
  writeOut(output, (error) => {
    // A reader that has seen enough, such as `head`, closes the pipe.
    const lost = error && (error as NodeJS.ErrnoException).code !== "EPIPE";
    const text = lost ? `enumux: Cannot write the output: ${error.message}\n` : message;
    writeError(text, () => process.exit(lost ? 1 : status));
  });
}

function report(error: unknown): void {
  if (error instanceof FailedCheck) finish(1, error.output);
  else if (!(error instanceof CodegenError)) finish(1, "", `enumux: ${error instanceof Error ? error.stack : error}\n`);
  else if (error.code !== "invalid_option") finish(1, "", `enumux: ${error.message}\n`);
  else finish(2, "", `enumux: ${error.message}\nSee \`${helpCall(args)}\`.\n`);
}

// What a user's module prints must not end up in the SQL that is being piped somewhere.
stdout.write = writeError;
// The callback in `finish` receives the same error.
stdout.on("error", () => {});
process.on("exit", () => {
  if (finished) return;
  // Otherwise a module that calls process.exit(0) would pass every check.
  writeError("enumux: The module ended the process, or waited for ever, before its exports could be read.\n");
  process.exitCode = 1;
});

main(args, (warning) => writeError(`enumux: warning: ${warning}\n`)).then((output) => finish(0, output), report);
